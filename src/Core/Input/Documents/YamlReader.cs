using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using static System.FormattableString;

namespace OptCluster.Input.Documents;

/// <summary>Reads YAML into nodes that know their places. Scalars stay as written, so <c>no</c> and <c>1.10</c> lose nothing.</summary>
internal sealed class YamlReader
{
    private const string StandardTag = "tag:yaml.org,2002:";

    private readonly string text;
    private readonly string file;
    private readonly bool hasLines;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, long Values, long Characters)> anchors = [];
    private (long Values, long Characters) size;
    private int aliases;
    private int countedUpTo;

    private YamlReader(string text, string file, bool hasLines) =>
        (this.text, this.file, this.hasLines, parser) = (text, file, hasLines, new Parser(new StringReader(text)));

    public static Node Read(string text, string file) => new YamlReader(text, file, hasLines: true).ReadExplaining();

    /// <summary>Reads a value from the command line, whose place is the option that gave it.</summary>
    public static Node ReadArgument(string text, string option) => new YamlReader(text, option, hasLines: false).ReadExplaining();

    private Node ReadExplaining()
    {
        try
        {
            return ReadDocument();
        }
        catch (YamlException error)
        {
            throw YamlMistakes.Explain(text, PlaceOf(error.Start), error.Start.Line, error.End.Line, error.Message);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or OverflowException or IndexOutOfRangeException)
        {
            // The scanner lets these out for some unclosed brackets and bad escapes.
            var last = parser.Current?.End ?? Mark.Empty;
            throw YamlMistakes.Explain(text, PlaceOf(last), last.Line, last.Line, "Look for an unclosed bracket or quote near here.");
        }
    }

    private Node ReadDocument()
    {
        Node root = new ScalarNode(new Place(file), "");
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var document = ReadValue(depth: 0);
            root = root.IsNull ? document
                : document.IsNull ? root
                : throw new InputException(document.Place, "a second document starts here, but a file holds one job. Remove the '---' above.");
            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Node ReadValue(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Expand(alias);
        }

        var (start, before) = (parser.Consume<NodeEvent>(), size);
        var place = PlaceOf(start.Start);
        if (start.Tag is { IsEmpty: false, IsNonSpecific: false } tag && !tag.Value.StartsWith(StandardTag, StringComparison.Ordinal))
        {
            throw new InputException(place, $"YAML reads {NodeValues.Quote(tag.Value)} as a tag, and jobs have none. Put the value in quotes.");
        }

        Grow(1, (start as Scalar)?.Value.Length ?? 0, place);
        if (start is SequenceStart { Style: SequenceStyle.Flow } && CountCommasAhead((int)start.Start.Index) > Limits.DocumentValues)
        {
            throw DocumentErrors.TooManyValues(place);
        }

        Node node = start switch
        {
            Scalar scalar => new ScalarNode(place, scalar.Value, scalar.Style != ScalarStyle.Plain || scalar.Tag == $"{StandardTag}str")
            {
                Written = text.AsMemory((int)Math.Min(scalar.Start.Index, text.Length)),
            },
            _ when depth >= Limits.DocumentDepth => throw DocumentErrors.TooDeep(place),
            SequenceStart list => ReadList(place, list.Style == SequenceStyle.Flow, depth + 1),
            _ => ReadMap(place, start is MappingStart { Style: MappingStyle.Flow }, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size.Values - before.Values, size.Characters - before.Characters);
        }

        return node;
    }

    /// <summary>
    /// The commas of a list in brackets, each of which follows a value. Counting them refuses a huge list far sooner than the parser would.
    /// It stops at a quote or a comment, where commas mean nothing, and passes over no text twice.
    /// </summary>
    private int CountCommasAhead(int start)
    {
        if (start < countedUpTo)
        {
            return 0;
        }

        var (commas, depth) = (0, 0);
        for (countedUpTo = start; countedUpTo < text.Length && text[countedUpTo] is not ('"' or '\'' or '#'); countedUpTo++)
        {
            commas += text[countedUpTo] == ',' ? 1 : 0;
            depth += text[countedUpTo] switch { '[' => 1, ']' => -1, _ => 0 };
            if (depth == 0 && text[countedUpTo] == ']')
            {
                break;
            }
        }

        return commas;
    }

    private ListNode ReadList(Place place, bool isInBrackets, int depth)
    {
        List<Node> items = [];
        List<Scalar> plain = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            NotePlainScalar(plain, isInBrackets);
            items.Add(ReadValue(depth));
        }

        YamlMistakes.RefuseSplitItems(plain, PlaceOf);
        return new ListNode(place, items);
    }

    private MapNode ReadMap(Place place, bool isInBrackets, int depth)
    {
        List<MapEntry> entries = [];
        List<Scalar> plain = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            NotePlainScalar(plain, isInBrackets);
            var key = ReadKey(isInBrackets, depth);
            NotePlainScalar(plain, isInBrackets);
            entries.Add(new MapEntry(key, ReadValue(depth)));
        }

        YamlMistakes.RefuseSplitValues(plain, PlaceOf);
        DocumentErrors.RefuseRepeatedKeys(entries);
        return new MapNode(place, entries.Exists(IsMerge) ? Merge(entries) : entries);
    }

    private ScalarNode ReadKey(bool isInBrackets, int depth)
    {
        var start = parser.Current?.Start ?? Mark.Empty;
        var key = ReadValue(depth);
        if (!isInBrackets && YamlMistakes.IsIndentedWithTab(text.AsSpan(0, (int)Math.Min(start.Index, text.Length))))
        {
            throw YamlMistakes.Tab(key.Place);
        }

        return key is ScalarNode scalar
            ? scalar with { Text = scalar.Text.Trim() }
            : throw new InputException(key.Place, "a key must be a single word, but this is a list or a map. If it is a text with brackets, put it in quotes.");
    }

    private void NotePlainScalar(List<Scalar> plain, bool isInBrackets)
    {
        if (isInBrackets && parser.Current is Scalar { Style: ScalarStyle.Plain } scalar)
        {
            plain.Add(scalar);
        }
    }

    private static bool IsMerge(MapEntry entry) => entry.Key is { Text: "<<", IsQuoted: false };

    /// <summary>A map's own keys win over merged ones, and an earlier merged map over a later.</summary>
    private static List<MapEntry> Merge(List<MapEntry> entries)
    {
        var taken = entries.Select(entry => entry.Key.Text).ToHashSet(StringComparer.Ordinal);
        return
        [
            .. entries.SelectMany(entry => IsMerge(entry)
                ? entry.Value.AsItems().SelectMany(map => map.AsMap("what << merges").Entries).Where(merged => taken.Add(merged.Key.Text))
                : [entry]),
        ];
    }

    private Node Expand(AnchorAlias alias)
    {
        var place = PlaceOf(alias.Start);
        if (!anchors.TryGetValue(alias.Value, out var anchored))
        {
            var name = NodeValues.Quote(alias.Value.Value);
            throw new InputException(
                place, $"YAML reads a leading * as an alias, but no anchor {name} is complete before it. Define it with &, or put the value in quotes.");
        }

        if (++aliases > Limits.YamlAliases)
        {
            throw new InputException(place, Invariant($"the file has more than {Limits.YamlAliases:N0} aliases, which is the limit."));
        }

        Grow(anchored.Values, anchored.Characters, place);
        return anchored.Node;
    }

    private void Grow(long values, long characters, Place place)
    {
        size = (size.Values + values, size.Characters + characters);
        if (size.Values > Limits.DocumentValues || size.Characters > Limits.JobFileBytes)
        {
            throw aliases == 0
                ? DocumentErrors.TooManyValues(place)
                : new InputException(place, Invariant(
                    $"with its aliases written out, the file passes the limit of {Limits.DocumentValues:N0} values or {Limits.JobFileBytes >> 20} MB."));
        }
    }

    private Place PlaceOf(Mark mark) => hasLines ? new Place(file, (int)mark.Line, (int)mark.Column) : new Place(file);
}
