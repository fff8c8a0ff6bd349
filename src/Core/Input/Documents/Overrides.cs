using System.Globalization;

namespace OptCluster.Input.Documents;

/// <summary>
/// Applies <c>--set key.path=value</c> to a document. The value is YAML; an empty one, or null, removes the key.
/// </summary>
internal static class Overrides
{
    public static Node Apply(Node root, IEnumerable<string> changes) => changes.Aggregate(root, Apply);

    /// <summary>The keys and list indexes that lead to what a change sets.</summary>
    public static string[] PathOf(string change)
    {
        var equals = change.IndexOf('=');
        var dottedKey = equals < 0 ? "" : change[..equals].Replace('[', '.').Replace("]", "");
        var path = dottedKey.Split('.', StringSplitOptions.TrimEntries);
        if (path.Length > Limits.DocumentDepth || path.Contains(""))
        {
            throw new InputException(
                $"--set takes KEY=VALUE, as in --set stop.evaluations=5000, but was given {NodeValues.Quote(change)}.");
        }

        return path;
    }

    private static Node Apply(Node root, string change)
    {
        var path = PathOf(change);
        var place = new Place($"--set {string.Join('.', path)}");
        var value = YamlReader.ReadArgument(change[(change.IndexOf('=') + 1)..], place.File);
        return Set(root, path, 0, value with { Place = place });
    }

    /// <summary>A copy of the node, with the value set at <c>path[depth..]</c>.</summary>
    private static Node Set(Node? node, string[] path, int depth, Node value) => node switch
    {
        _ when depth == path.Length => value,
        null or { IsNull: true } => SetKey(new MapNode(value.Place, []), path, depth, value),
        MapNode map => SetKey(map, path, depth, value),
        ListNode list => SetItem(list, path, depth, value),
        ScalarNode name when depth == 1 && path[0].Equals("algorithm", StringComparison.OrdinalIgnoreCase) =>
            SetKey(ExpandBareName(name), path, depth, value),
        _ => throw new InputException(
            value.Place,
            $"{string.Join('.', path[..depth])} is a single value, so it has no key {NodeValues.Quote(path[depth])}."),
    };

    /// <summary>An algorithm's bare name is short for <c>{name: …}</c>.</summary>
    private static MapNode ExpandBareName(ScalarNode name) =>
        new(name.Place, [new MapEntry(new ScalarNode(name.Place, "name"), name)]);

    private static MapNode SetKey(MapNode map, string[] path, int depth, Node value)
    {
        List<MapEntry> entries = [.. map.Entries];
        var index = entries.FindIndex(entry => entry.Key.Text == path[depth]);
        if (index < 0)
        {
            index = entries.FindIndex(entry => entry.Key.Text.Equals(path[depth], StringComparison.OrdinalIgnoreCase));
        }

        if (index < 0)
        {
            // Even a null is added, so that a mistyped key is refused rather than ignored.
            entries.Add(new MapEntry(new ScalarNode(value.Place, path[depth]), Set(null, path, depth + 1, value)));
        }
        else if (depth == path.Length - 1 && value.IsNull)
        {
            entries.RemoveAt(index);
        }
        else
        {
            entries[index] = entries[index] with { Value = Set(entries[index].Value, path, depth + 1, value) };
        }

        return map with { Entries = entries };
    }

    private static ListNode SetItem(ListNode list, string[] path, int depth, Node value)
    {
        List<Node> items = [.. list.Items];
        if (!int.TryParse(path[depth], NumberStyles.None, CultureInfo.InvariantCulture, out var index) || index > items.Count)
        {
            var name = string.Join('.', path[..depth]);
            throw new InputException(
                value.Place,
                $"{name} is a list of {items.Count}. Name an item by its index from 0, or add one as {name}.{items.Count}.");
        }

        var item = Set(items.ElementAtOrDefault(index), path, depth + 1, value);
        Node[] replacement = item.IsNull ? [] : [item];
        return list with { Items = [.. items.Take(index), .. replacement, .. items.Skip(index + 1)] };
    }
}
