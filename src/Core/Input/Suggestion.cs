namespace OptCluster.Input;

/// <summary>Finds the known word that a mistyped one was probably meant to be.</summary>
internal static class Suggestion
{
    private const int LongestWord = 64;
    private const int ShortestStem = 3;

    /// <summary>A sentence to append to an error, with its leading space; empty if no word is near.</summary>
    public static string Hint(string word, IEnumerable<string> known) =>
        Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>
    /// The known word that is fewest edits away, or else one that the given word abbreviates or lengthens. Case is ignored.
    /// </summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        string[] candidates = [.. known.Where(candidate => candidate.Length <= LongestWord)];
        var mostEdits = Math.Max(1, word.Length / 3);
        var closest = candidates
            .Select(candidate => (Word: candidate, Edits: EditDistance(word, candidate)))
            .Where(near => near.Edits <= mostEdits && near.Edits < Math.Max(word.Length, near.Word.Length))
            .OrderBy(near => near.Edits)
            .Select(near => near.Word)
            .FirstOrDefault();
        return closest ?? candidates.FirstOrDefault(candidate => SharesStem(word, candidate));
    }

    /// <summary>
    /// How many letters must be added, dropped, replaced or swapped with a neighbour: the optimal string alignment distance.
    /// </summary>
    public static int EditDistance(string one, string other)
    {
        one = one.ToUpperInvariant();
        other = other.ToUpperInvariant();

        // edits[i, j] is the distance between the first i letters of one word and the first j of the other.
        var edits = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var byAddingOrDropping = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                var byReplacing = edits[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byAddingOrDropping, byReplacing);

                var areSwapped = i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1];
                if (areSwapped)
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[one.Length, other.Length];
    }

    private static bool SharesStem(string word, string candidate)
    {
        if (Math.Min(word.Length, candidate.Length) < ShortestStem)
        {
            return false;
        }

        return candidate.StartsWith(word.TrimEnd('s'), StringComparison.OrdinalIgnoreCase)
            || word.Contains(candidate, StringComparison.OrdinalIgnoreCase);
    }
}
