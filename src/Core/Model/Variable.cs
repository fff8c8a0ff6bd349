using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Model.Scales;

namespace OptCluster.Model;

internal enum VariableKind
{
    Real,
    Integer,
    Choice,
    Permutation,
}

/// <summary>One value of a choice, as the user wrote it. <see cref="Number"/> is null for a text.</summary>
internal sealed record Choice(string Text, double? Number)
{
    /// <summary>Whether a program's JSON input gives the number with a point even if it is whole.</summary>
    public bool IsSentAsReal { get; init; }
}

/// <summary>
/// A named part of a point. Each element has its own inclusive bounds, which are values and not genes. An open bound is infinite.
/// A choice's value is an index into <see cref="Choices"/>, and a boolean's is 0 or 1.
/// </summary>
internal sealed record Variable(
    string Name,
    VariableKind Kind,
    bool IsArray,
    IReadOnlyList<double> Min,
    IReadOnlyList<double> Max)
{
    private readonly Lazy<ChoiceIndex>? choiceIndex;

    public IReadOnlyList<Choice> Choices
    {
        get;
        init
        {
            field = value;
            choiceIndex = new(() => new ChoiceIndex(value));
        }
    } = [];

    /// <summary>Whether a choice's neighbours are alike, so that the search may treat it as an integer.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Whether an integer is shown as <c>true</c> or <c>false</c>.</summary>
    public bool IsBoolean { get; init; }

    /// <summary>Whether it is written as a plain value, which formulas then see as a constant.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Whether it is searched evenly over its magnitudes.</summary>
    public bool IsLog { get; init; }

    /// <summary>Each element's values, for steps, a series, or an integer on a log scale or with an open bound.</summary>
    public IReadOnlyList<Ladder>? Ladders { get; init; }

    /// <summary>For open bounds, each element's magnitude at the start, or 0 if the start says nothing of it.</summary>
    public IReadOnlyList<double>? Magnitudes { get; init; }

    /// <summary>The test on earlier variables under which it is active: one for all its elements, or one for each.</summary>
    public Term? When { get; init; }

    /// <summary>The length of a matrix's rows; 0 for anything but a matrix.</summary>
    public int Columns { get; init; }

    public string? Unit { get; init; }

    /// <summary>Whether a program's JSON input gives a real with a point even if it is whole.</summary>
    public bool IsSentAsReal { get; init; }

    /// <summary>Where its first element stands in a point; set by <see cref="SearchSpace"/>.</summary>
    public int Offset { get; init; }

    public int Size => Min.Count;

    public Shape Shape =>
        Columns > 0 ? Shape.Matrix(Size / Columns, Columns)
        : IsArray ? Shape.Array(Size)
        : Shape.Scalar;

    /// <summary>How the search treats its genes.</summary>
    public VariableKind GeneKind => IsOrdered || Ladders is not null ? VariableKind.Integer : Kind;

    public static Variable Real(string name, double min, double max) =>
        new(name, VariableKind.Real, IsArray: false, [min], [max]);

    public static Variable Integer(string name, long min, long max) =>
        new(name, VariableKind.Integer, IsArray: false, [min], [max]);

    public static Variable Reals(string name, int size, double min, double max) =>
        Uniform(name, VariableKind.Real, size, min, max);

    public static Variable Permutation(string name, int size) => Uniform(name, VariableKind.Permutation, size, 0, size - 1);

    public static Variable OneOf(string name, IReadOnlyList<Choice> choices) =>
        new(name, VariableKind.Choice, IsArray: false, [0], [choices.Count - 1]) { Choices = choices };

    /// <summary>The position of the choice that a text names, if there is one.</summary>
    public int? FindChoice(string text) => choiceIndex?.Value.Find(text);

    public bool IsOpen(int element) => double.IsInfinity(Min[element]) || double.IsInfinity(Max[element]);

    /// <summary>The magnitude that sets the scale of an open range.</summary>
    public double StartMagnitude(int element) => Magnitudes?[element] is > 0 and var magnitude ? magnitude : 1;

    /// <summary>Whether a value on an open side is a billion times the start, or near the greatest that can be.</summary>
    public bool HasRunAway(int element, double value)
    {
        var greatest = Kind == VariableKind.Integer ? Limits.IntegerBound : Limits.Bound;
        var isOpenThere = double.IsInfinity(value > 0 ? Max[element] : Min[element]);
        return isOpenThere && Math.Abs(value) >= Math.Min(1e9 * StartMagnitude(element), greatest / 1_000);
    }

    /// <summary>The one value that an element has while it is inactive: its least or first, if there is one.</summary>
    public double InactiveValue(int element) =>
        Kind == VariableKind.Permutation ? element
        : double.IsFinite(Min[element]) ? Min[element]
        : double.IsFinite(Max[element]) ? Max[element]
        : IsLog ? 1
        : 0;

    /// <summary>An element's name, as in <c>x</c>, <c>x[2]</c> or <c>x[1][0]</c>.</summary>
    public string NameOf(int element) =>
        Columns > 0 ? FormattableString.Invariant($"{Name}[{element / Columns}][{element % Columns}]")
        : IsArray ? FormattableString.Invariant($"{Name}[{element}]")
        : Name;

    /// <summary>Whether it is inactive as a whole, at a point from <see cref="SearchSpace.BlankInactive"/>.</summary>
    public bool IsBlankIn(ReadOnlySpan<double> point) => When is not { Shape.Rank: > 0 } && double.IsNaN(point[Offset]);

    private static Variable Uniform(string name, VariableKind kind, int size, double min, double max) =>
        new(name, kind, IsArray: true, [.. Enumerable.Repeat(min, size)], [.. Enumerable.Repeat(max, size)]);
}
