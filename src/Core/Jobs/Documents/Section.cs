using System.Text.Json;
using System.Text.Json.Nodes;

namespace OptCluster.Jobs.Documents;

/// <summary>
/// Reads one map of a job. It learns the valid keys from what its reader asks for, so ask for every key, even one that other settings
/// make needless. It records each value with its default filled in.
/// </summary>
internal sealed class Section(MapNode map, string path)
{
    private readonly List<string> knownKeys = [];

    public Place Place => map.Place;

    public JsonObject Resolved { get; } = [];

    public string NameOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    public Node? Find(string key)
    {
        if (!knownKeys.Contains(key))
        {
            knownKeys.Add(key);
        }

        return map.Entries.FirstOrDefault(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase))?.Value;
    }

    public int Integer(string key, int fallback, int min, int max) => (int)Count(key, fallback, min, max);

    public long Count(string key, long fallback, long min, long max) => OptionalCount(key, min, max) ?? Record(key, fallback, fallback);

    public long? OptionalCount(string key, long min, long max) => Find(key)?.AsWhole(NameOf(key), min, max) is { } count ? Record(key, count, count) : null;

    public double Number(string key, double fallback, double min, double max) => OptionalNumber(key, min, max) ?? Record(key, fallback, fallback);

    public double? OptionalNumber(string key, double min = double.MinValue, double max = double.MaxValue) =>
        Find(key)?.AsNumber(NameOf(key), min, max) is { } number ? Record(key, number, number) : null;

    /// <summary>A list of numbers as long as the fallback, or one number that stands for them all.</summary>
    public double[] Numbers(string key, double[] fallback, double min, double max)
    {
        double[] numbers = Find(key) switch
        {
            null => fallback,
            ListNode list when list.Items.Count == fallback.Length => [.. list.Items.Select(item => item.AsNumber(NameOf(key), min, max))],
            ListNode list => throw Refuse(key, $"must have {fallback.Length} numbers, but has {list.Items.Count}."),
            var single => [.. Enumerable.Repeat(single.AsNumber(NameOf(key), min, max), fallback.Length)],
        };
        return Record(key, numbers, new JsonArray([.. numbers.Select(number => (JsonNode)number)]));
    }

    public bool Flag(string key, bool fallback)
    {
        var flag = Find(key)?.AsFlag(NameOf(key)) ?? fallback;
        return Record(key, flag, flag);
    }

    /// <summary>One of an enum's names, written in camel case.</summary>
    public T Keyword<T>(string key, T fallback)
        where T : struct, Enum
    {
        static string Spell(T value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

        if (Find(key) is not { } node)
        {
            return Record(key, fallback, Spell(fallback));
        }

        var values = Enum.GetValues<T>();
        var index = Array.FindIndex(values, value => Spell(value).Equals(node.AsText(NameOf(key)).Trim(), StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? Record(key, values[index], Spell(values[index]))
            : throw node.Mismatch(NameOf(key), $"one of {string.Join(", ", values.Select(Spell))}");
    }

    /// <summary>An error at a key's value, or at the section if the key is absent. The cause continues a sentence that starts with the key.</summary>
    public InputException Refuse(string key, string cause) => new(Find(key)?.Place ?? Place, $"{NameOf(key)} {cause}");

    public void RefuseUnknownKeys()
    {
        if (map.Entries.FirstOrDefault(entry => !knownKeys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase)) is { Key: var key })
        {
            throw new InputException(key.Place, $"{NameOf(key.Text)} is not a known key. The keys here are {string.Join(", ", knownKeys)}.");
        }
    }

    private T Record<T>(string key, T value, JsonNode shown)
    {
        Resolved[key] = shown;
        return value;
    }
}
