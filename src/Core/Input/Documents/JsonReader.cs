using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace OptCluster.Input.Documents;

/// <summary>Reads JSON, which may have comments and trailing commas, into nodes that know their places.</summary>
internal sealed partial class JsonReader
{
    private static readonly JsonReaderOptions Forgiving =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, MaxDepth = Limits.DocumentDepth + 1 };

    private readonly byte[] utf8;
    private Place place;
    private int placedBytes;
    private int values;

    private JsonReader(string text, string file)
    {
        utf8 = Encoding.UTF8.GetBytes(text);
        place = new Place(file, 1, 1);
    }

    public static Node Read(string text, string file)
    {
        try
        {
            return new JsonReader(text, file).ReadDocument();
        }
        catch (JsonException error)
        {
            throw Explain(error, text, file);
        }
    }

    private Node ReadDocument()
    {
        var reader = new Utf8JsonReader(utf8, Forgiving);
        reader.Read();
        var root = ReadValue(ref reader);

        // This throws if anything but comments follows.
        reader.Read();
        return root;
    }

    private Node ReadValue(ref Utf8JsonReader reader)
    {
        var start = Locate(ref reader);
        var isContainer = reader.TokenType is JsonTokenType.StartObject or JsonTokenType.StartArray;
        if (isContainer && reader.CurrentDepth >= Limits.DocumentDepth)
        {
            throw DocumentErrors.TooDeep(start);
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => ReadMap(ref reader, start),
            JsonTokenType.StartArray => ReadList(ref reader, start),
            JsonTokenType.String => new ScalarNode(start, ReadString(ref reader), IsQuoted: true),
            _ => new ScalarNode(start, Encoding.UTF8.GetString(reader.ValueSpan)),
        };
    }

    private MapNode ReadMap(ref Utf8JsonReader reader, Place start)
    {
        List<MapEntry> entries = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var key = new ScalarNode(Locate(ref reader), ReadString(ref reader).Trim(), IsQuoted: true);
            reader.Read();
            entries.Add(new MapEntry(key, ReadValue(ref reader)));
        }

        DocumentErrors.RefuseRepeatedKeys(entries);
        return new MapNode(start, entries);
    }

    private ListNode ReadList(ref Utf8JsonReader reader, Place start)
    {
        List<Node> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(ReadValue(ref reader));
        }

        return new ListNode(start, items);
    }

    private string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString() ?? "";
        }
        catch (InvalidOperationException)
        {
            throw new InputException(place, @"this text has a \u escape that is only half of a character.");
        }
    }

    /// <summary>Counts the token and finds its place. It goes on from the previous token, so the text is walked once.</summary>
    private Place Locate(ref Utf8JsonReader reader)
    {
        var passed = utf8.AsSpan(placedBytes..(int)reader.TokenStartIndex);
        var lastBreak = passed.LastIndexOf((byte)'\n');
        var column = (lastBreak < 0 ? place.Column : 1) + Encoding.UTF8.GetCharCount(passed[(lastBreak + 1)..]);
        place = place with { Line = place.Line + passed.Count((byte)'\n'), Column = column };
        placedBytes += passed.Length;
        values++;
        if (values > Limits.DocumentValues)
        {
            throw DocumentErrors.TooManyValues(place);
        }

        return place;
    }

    private static InputException Explain(JsonException error, string text, string file)
    {
        var lineNumber = (int)(error.LineNumber ?? 0) + 1;
        var line = Lines.At(text, lineNumber);
        var bytes = Encoding.UTF8.GetBytes(line);
        var bytesBefore = (int)Math.Min(bytes.Length, error.BytePositionInLine ?? 0);
        var charactersBefore = Encoding.UTF8.GetCharCount(bytes, 0, bytesBefore);
        var cause = DecimalComma().Match(line) is { Success: true } comma
            ? $"the number {NodeValues.Quote(comma.Groups[1].Value)} has a comma. {NodeValues.CommaAdvice}"
            : $"this is not valid JSON. {Advise(line.AsSpan(charactersBefore)) ?? FirstPartOf(error.Message)}";
        return new InputException(new Place(file, lineNumber, charactersBefore + 1), cause);
    }

    private static string? Advise(ReadOnlySpan<char> unread) =>
        unread.StartsWith("NaN") || unread.StartsWith("Infinity") ? "It has no NaN or Infinity: write a finite number."
        : unread.StartsWith("```") ? "Remove the lines of ``` that were copied with it."
        : null;

    private static string FirstPartOf(string message) =>
        message.Split([" LineNumber:", " Expected the input to start", " Expected depth"], StringSplitOptions.None)[0];

    [GeneratedRegex(@"""\s{0,9}:\s{0,9}(-?[0-9.]{1,30},[0-9]{1,30})")]
    private static partial Regex DecimalComma();
}
