namespace OptCluster.Input.Documents;

/// <summary>Finds lines and places in a text whose lines end in <c>\n</c>.</summary>
internal static class Lines
{
    /// <summary>The index at which a line starts, counting lines from one; the text's length if it has no such line.</summary>
    public static int StartOf(string text, long number)
    {
        var current = 0L;
        foreach (var line in text.AsSpan().Split('\n'))
        {
            current++;
            if (current == number)
            {
                return line.Start.Value;
            }
        }

        return text.Length;
    }

    public static string At(string text, long number) => text[StartOf(text, number)..].Split('\n', 2)[0];

    /// <summary>The place that follows this text, if it starts at the given one.</summary>
    public static Place Advance(Place start, ReadOnlySpan<char> text)
    {
        var lastBreak = text.LastIndexOf('\n');
        return lastBreak >= 0
            ? start with { Line = start.Line + text.Count('\n'), Column = text.Length - lastBreak }
            : start with { Column = start.Column + text.Length };
    }
}
