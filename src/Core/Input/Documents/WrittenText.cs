namespace OptCluster.Input.Documents;

/// <summary>Finds a scalar's characters in the file, where quotes, escapes and folded lines have moved them.</summary>
internal static class WrittenText
{
    /// <summary>The index in the written form of a character of the text, or of the text's end.</summary>
    public static int IndexOf(ReadOnlySpan<char> written, string text, int offset)
    {
        var index = written[0] switch
        {
            // The header of a block scalar takes its whole line.
            '|' or '>' => written.IndexOf('\n') + 1,
            '"' or '\'' => 1,
            _ => 0,
        };
        for (var i = 0; i <= offset && i < text.Length; i++)
        {
            if (char.IsWhiteSpace(text[i]))
            {
                continue;
            }

            // A character that was written as an escape is not there to be found.
            var found = written[index..].IndexOf(text[i]);
            if (found < 0 || i == offset)
            {
                return index + Math.Max(0, found);
            }

            index += found + 1;
        }

        return index;
    }
}
