using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace OptCluster.Input.Files;

/// <summary>Guesses how to read bytes that are not valid Unicode. Nothing in them says which code page they are in.</summary>
internal static class LegacyText
{
    private const int WesternCodePage = 1252;

    /// <summary>Western words have accented letters singly or in pairs. In other scripts whole words lie outside ASCII.</summary>
    private const int LeastForeignRun = 4;

    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage) ?? Encoding.Latin1;

    /// <summary>
    /// Whether most characters outside ASCII are well-formed UTF-8, as when only a few were pasted in from an older file.
    /// </summary>
    public static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var majority = 0;
        while (bytes.IndexOfAnyExceptInRange<byte>(0, 0x7F) is >= 0 and var start)
        {
            var status = Rune.DecodeFromUtf8(bytes[start..], out _, out var length);
            majority += status == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(start + length)..];
        }

        return majority > 0;
    }

    /// <summary>UTF-8, with each stray byte read as a Western letter.</summary>
    public static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        var text = new char[bytes.Length];
        var length = 0;
        while (true)
        {
            var status = Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
            {
                return new string(text, 0, length);
            }

            length += Western.GetChars(bytes.Slice(read, 1), text.AsSpan(length));
            bytes = bytes[(read + 1)..];
        }
    }

    /// <summary>The index of the first word that cannot be in a Western script, or -1.</summary>
    public static int IndexOfOtherScript(ReadOnlySpan<byte> bytes)
    {
        var run = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            // No-break spaces come in runs too, as indentation.
            run = Ascii.IsValid(bytes[i]) || bytes[i] == '\u00A0' ? 0 : run + 1;
            if (run == LeastForeignRun)
            {
                return i + 1 - run;
            }
        }

        return -1;
    }
}
