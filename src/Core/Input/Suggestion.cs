namespace OptCluster.Input;

/// <summary>Finds the known word that a mistyped one was probably meant to be.</summary>
internal static class Suggestion
{
    private const int LongestWord = 64;
    private const int ShortestStem = 3;

    /// <summary>A sentence to append to an error, with its leading space; empty if no word is near.</summary>
    public static string Hint(string word, IEnumerable<string> known) => Nearest(word, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>The word that is fewest slips away, or else one that this word abbreviates or lengthens. Letter case is ignored.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        string[] candidates = [.. known.Where(candidate => candidate.Length <= LongestWord)];
        var mostSlips = Math.Max(1, word.Length / 3);
        return candidates.Select(candidate => (Word: candidate, Slips: Slips(word, candidate)))
            .Where(near => near.Slips <= mostSlips && near.Slips < Math.Max(word.Length, near.Word.Length))
            .OrderBy(near => near.Slips)
            .Select(near => near.Word)
            .FirstOrDefault() ?? candidates.FirstOrDefault(candidate => SharesStem(word, candidate));
    }

    /// <summary>How many letters must be added, dropped, replaced or swapped with a neighbour: the optimal string alignment distance.</summary>
    public static int Slips(string one, string other)
    {
        (one, other) = (one.ToUpperInvariant(), other.ToUpperInvariant());
        var slips = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                slips[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1, slips[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                {
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
                }
            }
        }

        return slips[one.Length, other.Length];
    }

    private static bool SharesStem(string word, string candidate) =>
        Math.Min(word.Length, candidate.Length) >= ShortestStem
        && (candidate.StartsWith(word.TrimEnd('s'), StringComparison.OrdinalIgnoreCase) || word.Contains(candidate, StringComparison.OrdinalIgnoreCase));
}
