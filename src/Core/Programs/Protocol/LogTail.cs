using System.Text;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Protocol;

/// <summary>The end of what a program has logged, which is where it says why it failed.</summary>
internal sealed class LogTail
{
    public const int KeptBytes = 1_000;

    private const int QuotedBytes = 200;

    private readonly byte[] kept = new byte[KeptBytes];
    private int length;
    private bool isCut;

    /// <summary>Whether the log has zero bytes, as text in UTF-16 does.</summary>
    public bool LooksLikeUtf16 => kept.AsSpan(0, length).Contains((byte)0);

    /// <summary>The start of a program's text, fit to quote.</summary>
    public static string Printable(ReadOnlySpan<byte> text) =>
        text.Length > QuotedBytes ? OneLine(text[..QuotedBytes]) + "…" : OneLine(text);

    public void Append(ReadOnlySpan<byte> text)
    {
        isCut |= length + text.Length > KeptBytes;
        text = text[Math.Max(0, text.Length - KeptBytes)..];
        var staying = Math.Min(length, KeptBytes - text.Length);
        kept.AsSpan(length - staying, staying).CopyTo(kept);
        text.CopyTo(kept.AsSpan(staying));
        length = staying + text.Length;
    }

    public void Clear()
    {
        length = 0;
        isCut = false;
    }

    /// <summary>A failure with the given cause, followed by the log if there is any.</summary>
    public Outcome Fail(string cause)
    {
        var log = OneLine(kept.AsSpan(0, length));
        var ellipsis = isCut ? "…" : "";
        return Outcome.Failed(log.Length > 0 ? $"{cause} (its log: {ellipsis}{log})" : cause);
    }

    /// <summary>Joins the lines, and blanks out the control characters with which a program could drive the terminal.</summary>
    private static string OneLine(ReadOnlySpan<byte> text)
    {
        var lines = Encoding.UTF8.GetString(text)
            .Split(['\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return string.Concat(string.Join(" | ", lines).Select(letter => char.IsControl(letter) ? ' ' : letter));
    }
}
