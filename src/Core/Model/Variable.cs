namespace OptCluster.Model;

internal enum VariableKind
{
    Real,
    Integer,
    Choice,
    Permutation,
}

/// <summary>One value of a choice, as the user wrote it. <see cref="Number"/> is null for a text.</summary>
internal sealed record Choice(string Text, double? Number);

/// <summary>
/// A named part of a point. Each element has its own inclusive bounds. A choice's value is an index into
/// <see cref="Choices"/>.
/// </summary>
internal sealed record Variable(
    string Name,
    VariableKind Kind,
    bool IsArray,
    IReadOnlyList<double> Min,
    IReadOnlyList<double> Max)
{
    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>Where its first element stands in a point; set by <see cref="SearchSpace"/>.</summary>
    public int Offset { get; init; }

    public int Size => Min.Count;

    public static Variable Real(string name, double min, double max) =>
        new(name, VariableKind.Real, IsArray: false, [min], [max]);

    public static Variable Integer(string name, long min, long max) =>
        new(name, VariableKind.Integer, IsArray: false, [min], [max]);

    public static Variable Reals(string name, int size, double min, double max) =>
        Uniform(name, VariableKind.Real, size, min, max);

    public static Variable Permutation(string name, int size) => Uniform(name, VariableKind.Permutation, size, 0, size - 1);

    public static Variable OneOf(string name, IReadOnlyList<Choice> choices) =>
        new(name, VariableKind.Choice, IsArray: false, [0], [choices.Count - 1]) { Choices = choices };

    private static Variable Uniform(string name, VariableKind kind, int size, double min, double max) =>
        new(name, kind, IsArray: true, [.. Enumerable.Repeat(min, size)], [.. Enumerable.Repeat(max, size)]);
}
