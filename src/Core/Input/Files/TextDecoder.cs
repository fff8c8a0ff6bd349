using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace OptCluster.Input.Files;

/// <summary>
/// Turns the bytes of any input file into text with <c>\n</c> line ends, however an editor or a spreadsheet saved it.
/// </summary>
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
        if (bytes.StartsWith(Encoding.UTF8.Preamble))
        {
            bytes = bytes[Encoding.UTF8.Preamble.Length..];
        }

        var decoded = WideEncodingOf(bytes) is { } wide ? wide.GetString(bytes)
            : Utf8.IsValid(bytes) ? DecodeNarrow(bytes, Encoding.UTF8)
            : LegacyText.IsMostlyUtf8(bytes) ? LegacyText.DecodeMixed(bytes)
            : DecodeNarrow(bytes, LegacyText.Western);
        var text = decoded.TrimStart(ByteOrderMark).TrimEnd(DosEndOfFile, '\0');
        if (text.Contains('\0'))
        {
            throw new InputException($"{name}: this is not a text file. Save it as plain text, best in UTF-8.");
        }

        return text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>For a file whose texts reach the result, where a wrong guess at its code page would garble them.</summary>
    public static void RefuseUnknownCodePage(ReadOnlySpan<byte> bytes, string name)
    {
        if (WideEncodingOf(bytes) is not null || Utf8.IsValid(bytes) || LegacyText.IsMostlyUtf8(bytes))
        {
            return;
        }

        var index = LegacyText.IndexOfOtherScript(bytes);
        if (index >= 0)
        {
            var line = bytes[..index].Count((byte)'\n') + 1;
            throw new InputException(
                new Place(name, line), "this line has text in a code page that cannot be told from the file. Save it as UTF-8.");
        }
    }

    /// <summary>
    /// Decodes UTF-8 or a single-byte code page. The string takes twice the file's memory, so CRLF becomes LF during
    /// decoding rather than in a second copy.
    /// </summary>
    private static string DecodeNarrow(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        if (!bytes.Contains((byte)'\r'))
        {
            return encoding.GetString(bytes);
        }

        var length = encoding.GetCharCount(bytes) - CountCrLf(bytes);
        return string.Create(length, bytes, (unwritten, unread) =>
        {
            var decoder = encoding.GetDecoder();
            var block = new byte[BlockBytes];
            while (!unread.IsEmpty)
            {
                var written = decoder.GetChars(ShortenLineEnds(unread, block), unwritten, flush: false);
                unwritten = unwritten[written..];
                unread = unread[Math.Min(BlockBytes, unread.Length)..];
            }
        });
    }

    /// <summary>A plain loop, since searching for each CRLF takes several times as long where the lines are short.</summary>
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

    /// <summary>
    /// Recognises UTF-16 that has no byte-order mark. Digits, spaces and punctuation have a zero byte in UTF-16, always on
    /// the same side, whatever the script around them.
    /// </summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var (zerosFirst, zerosSecond) = (0, 0);
        for (var i = 0; i + 1 < bytes.Length; i += 2)
        {
            zerosFirst += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
            zerosSecond += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
        }

        var (more, fewer) = (Math.Max(zerosFirst, zerosSecond), Math.Min(zerosFirst, zerosSecond));
        var zerosAreCommon = more * 10 > bytes.Length;
        var zerosKeepToOneSide = more >= fewer * 4;
        if (!zerosAreCommon || !zerosKeepToOneSide)
        {
            return null;
        }

        return zerosSecond > zerosFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }
}
