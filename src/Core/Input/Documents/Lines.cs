namespace OptCluster.Input.Documents;

internal static class Lines
{
    /// <summary>The index at which a line starts, counting lines from one; the text's length if it has no such line.</summary>
    public static int StartOf(string text, long number)
    {
        foreach (var line in text.AsSpan().Split('\n'))
        {
            if (--number == 0)
            {
                return line.Start.Value;
            }
        }

        return text.Length;
    }

    public static string At(string text, long number) => text[StartOf(text, number)..].Split('\n', 2)[0];

    /// <summary>The place that follows this text, if it starts at the given one.</summary>
    public static Place Advance(Place start, ReadOnlySpan<char> text) => text.LastIndexOf('\n') is >= 0 and var lastBreak
        ? start with { Line = start.Line + text.Count('\n'), Column = text.Length - lastBreak }
        : start with { Column = start.Column + text.Length };
}
