namespace OptCluster.Input.Documents;

/// <summary>A part of a YAML or JSON document, with its place.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>Whether it is left blank or written as null. A key with such a value counts as absent.</summary>
    public bool IsNull => this is ScalarNode { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };
}

/// <summary>A scalar as it was written: what it means is up to whoever reads it.</summary>
internal sealed record ScalarNode(Place Place, string Text, bool IsQuoted = false) : Node(Place)
{
    /// <summary>
    /// The file's own text from <see cref="Node.Place"/> on, with its quotes, escapes and line breaks; empty if not known.
    /// </summary>
    public ReadOnlyMemory<char> Written { get; init; }

    /// <summary>What the user wrote, where <see cref="Text"/> is the number worked out from it.</summary>
    public string? Formula { get; init; }

    /// <summary>Where a character of <see cref="Text"/> stands in the file.</summary>
    public Place PlaceOf(int offset)
    {
        if (Place.Line == 0)
        {
            return Place;
        }

        if (Written.IsEmpty)
        {
            return Place with { Column = Place.Column + offset + (IsQuoted ? 1 : 0) };
        }

        var index = WrittenText.IndexOf(Written.Span, Text, offset);
        return Lines.Advance(Place, Written.Span[..index]);
    }
}

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : Node(Place);

internal sealed record MapEntry(ScalarNode Key, Node Value);
