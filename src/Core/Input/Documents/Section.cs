using System.Text.Json;
using System.Text.Json.Nodes;

namespace OptCluster.Input.Documents;

/// <summary>
/// Reads one map of a job. It learns the valid keys from what its reader asks for, so ask for every key, even one that
/// other settings make needless. It records each value, or its default, in <see cref="Resolved"/>.
/// </summary>
internal sealed class Section(MapNode map, string path, Reading? reading = null)
{
    private readonly OrderedDictionary<string, KeyShape> knownKeys = new(StringComparer.OrdinalIgnoreCase);

    public Place Place => map.Place;

    /// <summary>Shared by the sections of a job. A map that stands alone has the current edition.</summary>
    public Reading Reading { get; } = reading ?? new Reading(Edition.Current);

    public JsonObject Resolved { get; } = [];

    /// <summary>Every key asked for so far, with what it was read as.</summary>
    public IReadOnlyDictionary<string, KeyShape> KnownKeys => knownKeys;

    public string NameOf(string key) => path.Length == 0 ? key : $"{path}.{key}";

    /// <summary>A key's value, in any letter case; null if the key is absent, blank or null.</summary>
    public Node? Find(string key)
    {
        knownKeys.TryAdd(key, KeyShape.Any);
        MapEntry[] matches = [.. map.Entries.Where(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase))];
        return matches switch
        {
            [var first, var second, ..] => throw DocumentErrors.RepeatedKey(first.Key, second.Key),
            [{ Value.IsNull: false } only] => only.Value,
            _ => null,
        };
    }

    public bool Has(string key) => Find(key) is not null;

    public Node Require(string key) => Find(key) ?? throw Missing(key);

    public Section? Child(string key) =>
        Find(key) is { } node ? new Section(node.AsMap(NameOf(key)), NameOf(key), Reading) : null;

    public string? Text(string key)
    {
        var text = Find(key, new KeyShape(ValueKind.Text))?.AsText(NameOf(key)).Trim();
        return text is null ? null : Record(key, text, text);
    }

    public int Integer(string key, int fallback, int min, int max) => (int)Count(key, fallback, min, max);

    public long Count(string key, long fallback, long min, long max) =>
        OptionalCount(key, min, max) ?? Record(key, fallback, fallback);

    public long? OptionalCount(string key, long min, long max)
    {
        var given = Find(key, new KeyShape(ValueKind.Whole))?.AsWhole(NameOf(key), min, max);
        return given is { } count ? Record(key, count, count) : null;
    }

    public double Number(string key, double fallback, double min, double max) =>
        OptionalNumber(key, min, max) ?? Record(key, fallback, fallback);

    public double? OptionalNumber(string key, double min = double.MinValue, double max = double.MaxValue)
    {
        var given = Find(key, new KeyShape(ValueKind.Number))?.AsNumber(NameOf(key), min, max);
        return given is { } number ? Record(key, number, number) : null;
    }

    public TimeSpan? OptionalDuration(string key)
    {
        var given = Find(key, new KeyShape(ValueKind.Duration))?.AsDuration(NameOf(key));
        return given is { } duration ? Record(key, duration, Durations.Write(duration)) : null;
    }

    /// <summary>A list of numbers as long as the fallback, or one number that stands for them all.</summary>
    public double[] Numbers(string key, double[] fallback, double min, double max) =>
        Numbers(key, fallback, node => node.AsNumber(NameOf(key), min, max));

    /// <summary>The same, with the caller's way of reading one number.</summary>
    public double[] Numbers(string key, double[] fallback, Func<Node, double> read)
    {
        double[] numbers = Find(key, new KeyShape(ValueKind.Numbers)) switch
        {
            null => fallback,
            ListNode list when list.Items.Count == fallback.Length => [.. list.Items.Select(read)],
            ListNode list => throw Refuse(key, $"must have {fallback.Length} numbers, but has {list.Items.Count}."),
            var single => [.. Enumerable.Repeat(read(single), fallback.Length)],
        };
        return Record(key, numbers, new JsonArray([.. numbers.Select(number => (JsonNode)number)]));
    }

    public bool Flag(string key, bool fallback)
    {
        var flag = Find(key, new KeyShape(ValueKind.Flag))?.AsFlag(NameOf(key)) ?? fallback;
        return Record(key, flag, flag);
    }

    /// <summary>One of an enum's names, written in camel case.</summary>
    public T Keyword<T>(string key, T fallback)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>();
        string[] words = [.. values.Select(value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()))];
        var given = Find(key, new KeyShape(ValueKind.Keyword) { Keywords = words });
        var index = given?.AsKeyword(NameOf(key), words) ?? Array.IndexOf(values, fallback);
        return Record(key, values[index], words[index]);
    }

    /// <summary>
    /// An error at a key's value, or at the section if the key is absent. The message is the key's name and then the cause.
    /// </summary>
    public InputException Refuse(string key, string cause) => Find(key) is { } value
        ? new InputException(value.Place, $"{NameOf(key)} {cause}")
        : Mistyped() ?? new InputException(Place, $"{NameOf(key)} {cause}");

    /// <summary>The error for a key that must be there. The advice is a whole sentence.</summary>
    public InputException Missing(string key, string advice = "") => Refuse(key, $"is missing. {advice}".TrimEnd());

    public void RefuseUnknownKeys()
    {
        if (UnknownKeys().FirstOrDefault() is { } key)
        {
            throw Unknown(key);
        }
    }

    private Node? Find(string key, KeyShape shape)
    {
        knownKeys[key] = shape;
        return Find(key);
    }

    private IEnumerable<ScalarNode> UnknownKeys() =>
        map.Entries.Select(entry => entry.Key).Where(key => !knownKeys.ContainsKey(key.Text));

    /// <summary>
    /// The error for a key that looks mistyped, which helps more than "is missing" would. Only a one-letter slip or a colon
    /// without its space counts, since any other unknown key may be a valid one that has not been asked for yet.
    /// </summary>
    private InputException? Mistyped()
    {
        var mistyped = UnknownKeys().FirstOrDefault(key => key.Text.Contains(':') || IsOneEditAway(key.Text));
        return mistyped is null ? null : Unknown(mistyped);
    }

    private bool IsOneEditAway(string key) =>
        key.Length > 2 && Suggestion.Nearest(key, knownKeys.Keys) is { } near && Suggestion.EditDistance(key, near) == 1;

    private InputException Unknown(ScalarNode key)
    {
        var hint = key.Text.Contains(':') ? " Put a space after the colon." : Suggestion.Hint(key.Text, knownKeys.Keys);
        var unknown = NodeValues.Quote(key.Text) + (path.Length == 0 ? " is not a known key" : $" is not a known key of {path}");
        return new InputException(key.Place, $"{unknown}.{hint} The keys here are {string.Join(", ", knownKeys.Keys)}.");
    }

    private T Record<T>(string key, T value, JsonNode shown)
    {
        Resolved[key] = shown;
        return value;
    }
}
