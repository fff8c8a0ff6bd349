namespace OptCluster.Jobs.Documents;

/// <summary>A position in a file, counting from one; zero stands for a line or column that is not known.</summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>A part of a YAML or JSON document, with its place.</summary>
internal abstract record Node(Place Place)
{
    /// <summary>Whether it is left blank or written as null. A key with such a value counts as absent.</summary>
    public bool IsNull => this is ScalarNode { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };
}

/// <summary>A scalar as it was written: what it means is up to whoever reads it.</summary>
internal sealed record ScalarNode(Place Place, string Text, bool IsQuoted = false) : Node(Place);

internal sealed record ListNode(Place Place, IReadOnlyList<Node> Items) : Node(Place);

internal sealed record MapNode(Place Place, IReadOnlyList<MapEntry> Entries) : Node(Place);

internal sealed record MapEntry(ScalarNode Key, Node Value);
