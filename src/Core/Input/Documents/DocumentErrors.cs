using static System.FormattableString;

namespace OptCluster.Input.Documents;

/// <summary>The mistakes that YAML and JSON have in common.</summary>
internal static class DocumentErrors
{
    public static InputException RepeatedKey(ScalarNode first, ScalarNode second)
    {
        var earlier = first.Place.Line == 0 ? "" : Invariant($": it is also on line {first.Place.Line}");
        return new InputException(
            second.Place, $"the key {NodeValues.Quote(second.Text)} is repeated{earlier}. Keep one of the two.");
    }

    public static void RefuseRepeatedKeys(IReadOnlyList<MapEntry> entries)
    {
        Dictionary<string, ScalarNode> seen = new(entries.Count, StringComparer.Ordinal);
        foreach (var (key, _) in entries)
        {
            if (!seen.TryAdd(key.Text, key))
            {
                throw RepeatedKey(seen[key.Text], key);
            }
        }
    }

    public static InputException TooDeep(Place place) =>
        new(place, $"lists and maps are nested more than {Limits.DocumentDepth} deep, which is the limit.");

    public static InputException TooManyValues(Place place) => new(
        place,
        Invariant($"the file has more than {Limits.DocumentValues:N0} keys and values, which is the limit. ")
            + "Put long tables in a data file.");
}
