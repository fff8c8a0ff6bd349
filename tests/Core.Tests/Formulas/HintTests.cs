using System.Text.RegularExpressions;
using OptCluster.Formulas.Terms;

namespace OptCluster.Tests.Formulas;

public sealed class HintTests
{
    [Theory]
    [InlineData("np.sinc(x)", 2 / Math.PI, 0.0, 0.0)]
    [InlineData("np.cumprod(x)", 0.5, 1.0, 4.0)]
    [InlineData("np.linalg.det(a)", -2.0)]
    [InlineData("np.exp2(x)", 1.4142135623730951, 4.0, 16.0)]
    [InlineData("np.ptp(x)", 3.5)]
    [InlineData("np.trapz(x, x)", 7.875)]
    public void Following_the_hint_for_a_missing_function_gives_its_value(string formula, params double[] expected)
    {
        double[] x = [0.5, 2, 4];
        var sheet = new Sheet().With("x", x).With("y", x).With("a", Shape.Matrix(2, 2), [1, 2, 3, 4]);
        var hint = Assert.Throws<InputException>(() => sheet.Parse(formula)).Message;

        var equivalent = Regex.Match(hint, @"Instead, write (.*?)(, if .*)?\.\n").Groups[1].Value;

        Assert.Equal(expected, sheet.Evaluate(equivalent), (one, other) => Math.Abs(one - other) < 1e-12);
    }

    [Theory]
    [InlineData("float(k)", "the number alone", "Did you mean")]
    [InlineData("np.argsort(x)", "nothing like it", "sort'?")]
    [InlineData("scipy.linalg.expm(x)", "nothing like it", "Did you mean")]
    [InlineData("np.nanmedian(x)", "The functions are", "Did you mean")]
    [InlineData("np.sum([x, x], axis=(0,1))", "For both axes, leave it out", "Decimals")]
    [InlineData("np.sum([x, x], (0,1))", "For both axes, leave it out", "Decimals")]
    [InlineData("np.array((1,2))", "A list goes in square brackets", "axis")]
    [InlineData("SUM(AND(x > 0, x < 9))", "all(a and b)", "any")]
    [InlineData("=MAX(x, 0)", "MAX(MAX(x), 0)", "minimum")]
    [InlineData("=SUM(min(0, x))", "minimum(x, 0)", "maximum")]
    [InlineData("SUM(MAX(x, 0)) + IF(k > 1, 1, 0)", "maximum(x, 0)", "minimum")]
    public void A_refusal_does_not_mislead(string formula, string advice, string misleading)
    {
        var message = Assert.Throws<InputException>(() => new Sheet().With("x", [1, 2]).With("k", 3).Parse(formula)).Message;

        Assert.Contains(advice, message);
        Assert.DoesNotContain(misleading, message);
    }

    [Theory]
    [InlineData("SUM(MAX(x, 0))", 5, "maximum(x, 0)")]
    [InlineData("SUM(MIN(2, x))", 3, "minimum")]
    [InlineData("k & 1", 1, "k % 2")]
    [InlineData("k | 1", 1, "its bits")]
    [InlineData("on[0] & k", 1, "its bits")]
    [InlineData("(on[0] + on[1]) & on[0]", 1, "its bits")]
    public void Another_value_than_at_home_is_kept_with_a_warning(string formula, double value, string advice)
    {
        var job = TestJobs.Read(JobOf(formula));

        Assert.Equal(value, job.Problem.At([-1, 2, 3, 2, 1, 1])[0][0]);
        Assert.Equal("pasted", Assert.Single(job.Warnings).Code);
        Assert.Contains(advice, job.Warnings[0].Message);
    }

    [Theory]
    [InlineData("=MAX(k, 0) + MAX(x) + MAX(MAX(x), 0) + SUM(maximum(x, 0))")]
    [InlineData("sum(max(x, 0))")]
    [InlineData("all(x > 0 and x < 9) + sum((x > 0) & (x < 2))")]
    [InlineData("(k and 1) + (k && 1) + (k || 1)")]
    [InlineData("on[0] & on[1] | (1 - on[0]) & (k % 2) | max(on) & 1")]
    [InlineData("sum(x.^2 & k)")]
    public void The_same_value_as_at_home_earns_none(string formula) => Assert.Empty(TestJobs.Read(JobOf(formula)).Warnings);

    private static string JobOf(string formula) => $$"""
        problem:
          variables:
            x: {size: 3, min: -5, max: 5}
            k: {type: integer, min: 0, max: 7}
            on: {type: binary, size: 2}
          minimize: "{{formula}}"
        """;
}
