namespace OptCluster.Problems.Builtins;

/// <summary>A test function, as formulas of the array <c>z</c> of <c>n</c> numbers. <c>z</c> is the variable <c>x</c>, moved by any shift.</summary>
internal sealed record Builtin(string Name, int Dimensions, double Min, double Max, params string[] Objectives)
{
    public int LeastDimensions { get; init; } = 1;

    /// <summary>How many leading elements say where on the front a point lies. They range from 0 to 1, and a shift leaves them alone.</summary>
    public int FrontElements { get; init; }

    /// <summary>Where each element of the optimum lies, nearly enough to move it.</summary>
    public Func<int, double> Optimum { get; init; } = _ => 0;

    /// <summary><c>z</c> under a shift. It must keep the function away from wherever it is undefined, or better than at its optimum.</summary>
    public string Shifted { get; init; } = "x - offset";

    public (string Name, string Formula)[] Lets { get; init; } = [];
}
