using OptCluster.Formulas.Terms;

namespace OptCluster.Tests.Formulas;

public sealed class LogicTests
{
    [Theory]
    [InlineData("m == 'steel'", 0, 1, 1)]
    [InlineData("'alu' != m[::-1]", 1, 1, 0)]
    [InlineData("m[2] == 'steel'", 1)]
    [InlineData("m[k] == 'alu'", 0)]
    [InlineData("m[0] != m[1]", 1)]
    [InlineData("m[1:] == m[:-1]", 0, 1)]
    [InlineData("grid == 'alu'", 0, 1, 0, 0)]
    [InlineData("grid[:, 1] == m[:2]", 1, 0)]
    [InlineData("grid[0][1] == m", 1, 0, 0)]
    public void Texts_are_compared_element_by_element(string formula, params int[] expected) =>
        Assert.Equal(expected.Select(each => (double)each), Values().Evaluate(formula));

    [Theory]
    [InlineData("true + True + TRUE + false + False + FALSE", 3)]
    [InlineData("on == true and not off", 1)]
    [InlineData("not on or off", 0)]
    [InlineData("not k > 5", 1)]
    [InlineData("not not k", 1)]
    [InlineData("where(on, 3, 4) + 10*(3 if off else 4)", 43)]
    [InlineData("1 + 2 if off else 3 + 4", 7)]
    [InlineData("1 if k < 1 else 2 if k < 3 else 3", 2)]
    [InlineData("sqrt(-k) if off else 5", 5)]
    public void Tests_combine_as_in_Python(string formula, double expected) =>
        Assert.Equal([expected], Values().Evaluate(formula));

    private static Sheet Values() => new Sheet()
        .With("k", 2)
        .WithBoolean("on", Shape.Scalar, 1)
        .WithBoolean("off", Shape.Scalar, 0)
        .WithText("m", ["alu", "steel"], Shape.Array(3), 0, 1, 1)
        .WithText("grid", ["oak", "steel", "alu"], Shape.Matrix(2, 2), 1, 2, 0, 0);
}
