namespace OptCluster.Jobs.Documents;

internal static class Lines
{
    /// <summary>The line of a text with this number, counting from one; empty if there is none.</summary>
    public static string At(string text, long number)
    {
        foreach (var line in text.AsSpan().Split('\n'))
        {
            if (--number == 0)
            {
                return text[line];
            }
        }

        return "";
    }

    /// <summary>The place that follows this text, if it starts at the given one.</summary>
    public static Place Advance(Place start, ReadOnlySpan<char> text) => text.LastIndexOf('\n') is >= 0 and var lastBreak
        ? start with { Line = start.Line + text.Count('\n'), Column = text.Length - lastBreak }
        : start with { Column = start.Column + text.Length };
}
