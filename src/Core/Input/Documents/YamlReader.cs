using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using static System.FormattableString;

namespace OptCluster.Input.Documents;

/// <summary>
/// Reads YAML into nodes that know their places. Scalars stay as written, so <c>no</c> and <c>1.10</c> lose nothing.
/// </summary>
internal sealed class YamlReader
{
    private const string StandardTag = "tag:yaml.org,2002:";

    private readonly string text;
    private readonly string file;
    private readonly bool hasLines;
    private readonly Parser parser;
    private readonly Dictionary<AnchorName, (Node Node, long Values, long Characters)> anchors = [];
    private int aliases;
    private int countedUpTo;

    // The size of what has been read so far, with aliases expanded.
    private (long Values, long Characters) size;

    private YamlReader(string text, string file, bool hasLines)
    {
        this.text = text;
        this.file = file;
        this.hasLines = hasLines;
        parser = new Parser(new StringReader(text));
    }

    public static Node Read(string text, string file) => new YamlReader(text, file, hasLines: true).ReadExplaining();

    /// <summary>Reads a value from the command line, whose place is the option that gave it.</summary>
    public static Node ReadArgument(string text, string option) =>
        new YamlReader(text, option, hasLines: false).ReadExplaining();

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
        catch (Exception error)
            when (error is InvalidOperationException or ArgumentException or OverflowException or IndexOutOfRangeException)
        {
            // YamlDotNet's scanner throws these, not a YamlException, for some unclosed brackets and bad escapes.
            const string Cause = "Look for an unclosed bracket or quote near here.";
            var last = parser.Current?.End ?? Mark.Empty;
            throw YamlMistakes.Explain(text, PlaceOf(last), last.Line, last.Line, Cause);
        }
    }

    private Node ReadDocument()
    {
        Node root = new ScalarNode(new Place(file), "");
        parser.Consume<StreamStart>();
        while (parser.TryConsume<DocumentStart>(out _))
        {
            var document = ReadValue(depth: 0);
            if (root.IsNull)
            {
                root = document;
            }
            else if (!document.IsNull)
            {
                throw new InputException(
                    document.Place, "a second document starts here, but a file holds one job. Remove the '---' above.");
            }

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

        var start = parser.Consume<NodeEvent>();
        var sizeBefore = size;
        var place = PlaceOf(start.Start);
        RefuseCustomTag(start.Tag, place);
        Grow(1, (start as Scalar)?.Value.Length ?? 0, place);
        if (start is SequenceStart { Style: SequenceStyle.Flow }
            && CountCommasAhead((int)start.Start.Index) > Limits.DocumentValues)
        {
            throw DocumentErrors.TooManyValues(place);
        }

        Node node = start switch
        {
            Scalar scalar => ToNode(scalar, place),
            _ when depth >= Limits.DocumentDepth => throw DocumentErrors.TooDeep(place),
            SequenceStart list => ReadList(place, list.Style == SequenceStyle.Flow, depth + 1),
            _ => ReadMap(place, start is MappingStart { Style: MappingStyle.Flow }, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, size.Values - sizeBefore.Values, size.Characters - sizeBefore.Characters);
        }

        return node;
    }

    private static void RefuseCustomTag(TagName tag, Place place)
    {
        if (tag is { IsEmpty: false, IsNonSpecific: false } && !tag.Value.StartsWith(StandardTag, StringComparison.Ordinal))
        {
            throw new InputException(
                place, $"YAML reads {NodeValues.Quote(tag.Value)} as a tag, and jobs have none. Put the value in quotes.");
        }
    }

    private ScalarNode ToNode(Scalar scalar, Place place)
    {
        var isQuoted = scalar.Style != ScalarStyle.Plain || scalar.Tag == $"{StandardTag}str";
        return new ScalarNode(place, scalar.Value, isQuoted) { Written = text.AsMemory(IndexOf(scalar.Start)) };
    }

    /// <summary>
    /// Counts the commas of a list in brackets. Each follows a value, so a huge list is refused far sooner than by parsing it.
    /// The count stops at a quote or a comment, where commas mean nothing, and no text is counted twice.
    /// </summary>
    private int CountCommasAhead(int start)
    {
        if (start < countedUpTo)
        {
            return 0;
        }

        var commas = 0;
        var depth = 0;
        for (countedUpTo = start; countedUpTo < text.Length; countedUpTo++)
        {
            switch (text[countedUpTo])
            {
                case '"' or '\'' or '#':
                    return commas;
                case ',':
                    commas++;
                    break;
                case '[':
                    depth++;
                    break;
                case ']':
                    depth--;
                    if (depth == 0)
                    {
                        return commas;
                    }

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
        if (!isInBrackets && YamlMistakes.IsIndentedWithTab(text.AsSpan(0, IndexOf(start))))
        {
            throw YamlMistakes.Tab(key.Place);
        }

        if (key is not ScalarNode scalar)
        {
            throw new InputException(
                key.Place,
                "a key must be a single word, but this is a list or a map. If it is a text with brackets, put it in quotes.");
        }

        return scalar with { Text = scalar.Text.Trim() };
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
        var takenKeys = entries.Select(entry => entry.Key.Text).ToHashSet(StringComparer.Ordinal);
        List<MapEntry> merged = [];
        foreach (var entry in entries)
        {
            if (!IsMerge(entry))
            {
                merged.Add(entry);
                continue;
            }

            foreach (var inherited in entry.Value.AsItems().SelectMany(map => map.AsMap("what << merges").Entries))
            {
                if (takenKeys.Add(inherited.Key.Text))
                {
                    merged.Add(inherited);
                }
            }
        }

        return merged;
    }

    private Node Expand(AnchorAlias alias)
    {
        var place = PlaceOf(alias.Start);
        if (!anchors.TryGetValue(alias.Value, out var anchored))
        {
            var name = NodeValues.Quote(alias.Value.Value);
            throw new InputException(
                place,
                $"YAML reads a leading * as an alias, but no anchor {name} is complete before it. "
                    + "Define it with &, or put the value in quotes.");
        }

        aliases++;
        if (aliases > Limits.YamlAliases)
        {
            throw new InputException(
                place, Invariant($"the file has more than {Limits.YamlAliases:N0} aliases, which is the limit."));
        }

        Grow(anchored.Values, anchored.Characters, place);
        return anchored.Node;
    }

    private void Grow(long values, long characters, Place place)
    {
        size = (size.Values + values, size.Characters + characters);
        if (size.Values > Limits.DocumentValues || size.Characters > Limits.JobFileBytes)
        {
            throw aliases == 0 ? DocumentErrors.TooManyValues(place) : TooLargeWhenExpanded(place);
        }
    }

    private static InputException TooLargeWhenExpanded(Place place) => new(
        place,
        "with its aliases written out, the file passes the limit of "
            + Invariant($"{Limits.DocumentValues:N0} values or {Limits.JobFileBytes >> 20} MB."));

    private int IndexOf(Mark mark) => (int)Math.Min(mark.Index, text.Length);

    private Place PlaceOf(Mark mark) => hasLines ? new Place(file, (int)mark.Line, (int)mark.Column) : new Place(file);
}
