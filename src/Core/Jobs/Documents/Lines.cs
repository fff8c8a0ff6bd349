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
}
