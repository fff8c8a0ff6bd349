namespace OptCluster.Problems.Builtins;

/// <summary>
/// A test function, as formulas of the array <c>z</c> of <c>n</c> numbers. <c>z</c> is the variable <c>x</c> after any shift.
/// </summary>
internal sealed record Builtin(string Name, int Dimensions, double Min, double Max, params string[] Objectives)
{
    public int LeastDimensions { get; init; } = 1;

    /// <summary>
    /// How many leading elements say where on the front a point lies. They range from 0 to 1, and a shift leaves them alone.
    /// </summary>
    public int FrontElements { get; init; }

    /// <summary>Each element of the optimum, by index. It only serves to place a shift, so it may be approximate.</summary>
    public Func<int, double> Optimum { get; init; } = _ => 0;

    /// <summary>
    /// The formula for <c>z</c> under a shift. It must avoid values where the function is undefined or beats its optimum.
    /// </summary>
    public string Shifted { get; init; } = "x - offset";

    public (string Name, string Formula)[] Lets { get; init; } = [];
}
