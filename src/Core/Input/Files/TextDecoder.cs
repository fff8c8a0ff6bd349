using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace OptCluster.Input.Files;

/// <summary>Turns the bytes of any input file into text with <c>\n</c> line ends, however an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    private const int SniffedBytes = 4096;
    private const int BlockBytes = 4096;
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    // UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
    private static readonly Encoding[] Marked =
        [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <param name="bytes">The file's content.</param>
    /// <param name="name">The file's name, for an error.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        var decoded = WideEncodingOf(bytes) is { } wide ? wide.GetString(bytes)
            : Utf8.IsValid(bytes) ? DecodeNarrow(bytes, Encoding.UTF8)
            : LegacyText.IsMostlyUtf8(bytes) ? LegacyText.DecodeMixed(bytes)
            : DecodeNarrow(bytes, LegacyText.Western);
        var text = decoded.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile, '\0');
        return text.Contains('\0')
            ? throw new InputException($"{name}: this is not a text file. Save it as plain text, best in UTF-8.")
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>For a file whose texts reach the result, where a wrong guess at its code page would garble them.</summary>
    public static void RefuseUnknownCodePage(ReadOnlySpan<byte> bytes, string name)
    {
        if (WideEncodingOf(bytes) is null && !Utf8.IsValid(bytes) && !LegacyText.IsMostlyUtf8(bytes) && LegacyText.IndexOfOtherScript(bytes) is >= 0 and var at)
        {
            throw new InputException(
                new Place(name, bytes[..at].Count((byte)'\n') + 1), "this line has text in a code page that cannot be told from the file. Save it as UTF-8.");
        }
    }

    /// <summary>The text is twice the size of such a file, so CRLF is shortened on the way rather than in a second copy.</summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes, Encoding encoding) => !bytes.Contains((byte)'\r')
        ? encoding.GetString(bytes)
        : string.Create(encoding.GetCharCount(bytes) - CountCrLf(bytes), bytes, (unwritten, unread) =>
        {
            var (decoder, block) = (encoding.GetDecoder(), new byte[BlockBytes]);
            for (; !unread.IsEmpty; unread = unread[Math.Min(BlockBytes, unread.Length)..])
            {
                unwritten = unwritten[decoder.GetChars(ShortenLineEnds(unread, block), unwritten, flush: false)..];
            }
        });

    /// <summary>A search for each pair would take several times as long where the lines are short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountCrLf(ReadOnlySpan<byte> bytes)
    {
        var count = 0;
        for (var i = 1; i < bytes.Length; i++)
        {
            count += bytes[i - 1] == '\r' & bytes[i] == '\n' ? 1 : 0;
        }

        return count;
    }

    /// <summary>Copies the first block of the bytes, without the CR of any CRLF.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<byte> ShortenLineEnds(ReadOnlySpan<byte> bytes, Span<byte> block)
    {
        var kept = 0;
        for (var i = 0; i < block.Length && i < bytes.Length; i++)
        {
            block[kept] = bytes[i];
            kept += bytes[i] == '\r' && i + 1 < bytes.Length && bytes[i + 1] == '\n' ? 0 : 1;
        }

        return block[..kept];
    }

    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> bytes)
    {
        foreach (var encoding in Marked)
        {
            if (bytes.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return UnmarkedUtf16(bytes[..Math.Min(bytes.Length, SniffedBytes)]);
    }

    /// <summary>Digits, spaces and punctuation have a zero byte in UTF-16, always on the same side, whatever the script around them.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var (zerosFirst, zerosSecond) = (0, 0);
        for (var i = 0; i + 1 < bytes.Length; i += 2)
        {
            zerosFirst += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
            zerosSecond += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
        }

        var (more, fewer) = (Math.Max(zerosFirst, zerosSecond), Math.Min(zerosFirst, zerosSecond));
        return more * 10 <= bytes.Length || more < fewer * 4 ? null : zerosSecond > zerosFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
