using System.Globalization;
using OptCluster.Formulas.Parsing;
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
    [InlineData("m == ['alu', 'alu', 'steel']", 1, 0, 1)]
    [InlineData("grid.T == m[:2]", 0, 0, 1, 0)]
    [InlineData("len(m)", 3)]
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
    [InlineData("sum(~([1, 2, 3] > k)) + 10*any([off, on]) + 100*all([off, on])", 12)]
    [InlineData("sum([5, 6, 7][[True, False, True]]) + [5, 6, 7][on]", 18)]
    public void Tests_combine_as_in_Python(string formula, double expected) =>
        Assert.Equal([expected], Values().Evaluate(formula));

    [Theory]
    [InlineData("x[k] if k < 2 else 7", 7)]
    [InlineData("7 if k >= 2 else x[k] + x[k + 1]", 7)]
    [InlineData("IF(k < 2, x[k], IF(k = 2, 7, x[k]))", 7)]
    [InlineData("(x[k] if k > 0 else 0) if k < 2 else x[k - 1]", 4)]
    [InlineData("(x[k] > 0) if k >= 2 else 7", double.NaN)]
    [InlineData("1 if x[k] > 0 else 7", double.NaN)]
    [InlineData("where(k < 2, x[k], 7)", double.NaN)]
    public void An_index_that_points_nowhere_is_harmless_in_the_branch_that_if_does_not_take(string formula, double expected)
    {
        var problem = Scoring.Read($$$"""
            problem:
              variables: {x: {min: 0, max: 9, size: 2}, k: {type: integer, min: 0, max: 9}}
              minimize: {{{formula}}}
            """);

        Assert.Equal(expected, problem.At([3, 4, 2])[0][0]);
    }

    [Theory]
    [InlineData("[1, 2][flags]")]
    [InlineData("[1, 2][flags[::-1]]")]
    [InlineData("[1, 2][[on, off]]")]
    public void Booleans_are_never_taken_for_the_indices_0_and_1(string formula)
    {
        var sheet = Values().WithBoolean("flags", Shape.Array(2), 1, 0);

        Assert.Contains("where(test, x, 0)", Assert.Throws<InputException>(() => sheet.Parse(formula)).Message);
    }

    [Theory]
    [InlineData("=k + 1 = 5", "k + 1 = 5: equality -2")]
    [InlineData("k <= (5 if on else 1)", "k <= (5 if on else 1): -3")]
    [InlineData("k <= 5 if off else k >= 9", "k <= 5 if off else k >= 9: 7")]
    [InlineData("k <= 1 if on", "k <= 1 if on: 1")]
    [InlineData("k <= 1 if off else True", "k <= 1 if off: -1")]
    [InlineData("sqrt(-k) == 1 if off", "sqrt(-k) == 1 if off: equality 0")]
    [InlineData("0 <= k <= 7 if on else k == 4", "0 <= k if on: -2; k <= 7 if on: -5; k == 4 unless on: equality 0")]
    [InlineData("m[0] == 'steel' if on", "m[0] == 'steel' if on: 1")]
    [InlineData("not k > 0.5", "not k > 0.5: 1.5")]
    [InlineData("NOT(k < 5)", "NOT(k < 5): 3")]
    [InlineData("not k == 2", "not k == 2: 1")]
    [InlineData("not on", "not on: 1")]
    [InlineData("on", "on: 0")]
    [InlineData("(off or k > 5)", "(off or k > 5): 1")]
    [InlineData("m != 'alu'", "m != 'alu': 1 0 0")]
    [InlineData("[[1, 2], [3, 4]] <= [k, 0]", "[[1, 2], [3, 4]] <= [k, 0]: -1 2 1 4")]
    public void A_constraint_says_by_how_much_it_is_missed(string constraint, string expected)
    {
        var sheet = Values();
        string Describe(Requirement each) =>
            $"{each.Text}: {(each.IsEquality ? "equality " : "")}"
            + string.Join(' ', sheet.Evaluate(each.Excess).Select(excess => excess.ToString(CultureInfo.InvariantCulture)));

        var requirements = sheet.ParseConstraint(constraint);

        Assert.Equal(expected, string.Join("; ", requirements.Select(Describe)));
        Assert.All(requirements, each => Assert.Equal(each.Excess.Shape, each.Left.Shape.CombinedWith(each.Right.Shape)));
    }

    private static Sheet Values() => new Sheet()
        .With("k", 2)
        .WithBoolean("on", Shape.Scalar, 1)
        .WithBoolean("off", Shape.Scalar, 0)
        .WithText("m", ["alu", "steel"], Shape.Array(3), 0, 1, 1)
        .WithText("grid", ["oak", "steel", "alu"], Shape.Matrix(2, 2), 1, 2, 0, 0);
}
