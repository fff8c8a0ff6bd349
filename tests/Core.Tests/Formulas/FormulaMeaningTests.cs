using OptCluster.Model;

namespace OptCluster.Tests.Formulas;

public sealed class FormulaMeaningTests
{
    /// <summary>a = −7.5, x = [1, 2, 3, 4], k = 2, order = [2, 0, 1], gauge = 0.8, steel = ss302 and 長さ = 3.</summary>
    private static readonly double[] Point = [-7.5, 1, 2, 3, 4, 2, 2, 0, 1, 1, 1, 3];

    [Theory]
    [InlineData("1 + 2*3 - 4/8", 6.5)]
    [InlineData("-k^2", -4)]
    [InlineData("k**3^2", 512)]
    [InlineData("k^-1 + (-k)^3 + k^4 + x[3]^0.5 + k^10", 1034.5)]
    [InlineData("10 - k - 3 + 12/k/3", 7)]
    [InlineData("a % k", 0.5)]
    [InlineData("-a % -k", -0.5)]
    [InlineData("(k*1e300) % 7", 2)]
    [InlineData("(k/2) % 0.1", 0.09999999999999995)]
    [InlineData("a // k", -4)]
    [InlineData("round(a) + 10*round(a + 1)", -68)]
    [InlineData("floor(a) + 10*ceil(a) + 100*sign(a) + abs(a)", -170.5)]
    [InlineData("min(x) + max(x) + min(a, k, 0) + sum(max(x, 2.5))", 9.5)]
    [InlineData("min(k, sqrt(a))", double.NaN)]
    [InlineData("max(sqrt(x - 2))", double.NaN)]
    [InlineData("sum(cos(sqrt(x - 2)))", double.NaN)]
    [InlineData("where(a > 0, sqrt(a), 5)", 5)]
    [InlineData("sum(1 < x <= 3) + 10*sum(x == 1 or x != x) + 100*sum((x > 1) & (x < 3))", 112)]
    [InlineData("sum(x < 2) + 10*sum(x <= 2) + 100*sum(x > 1) + 1000*sum(x >= 1) + 10000*sum(x != 2)", 34321)]
    [InlineData("sum((x < 2) | (x > 2)) + 10*sum(x > 1 and x < 4)", 23)]
    [InlineData("prod(x) + mean(x) + len(x)", 30.5)]
    [InlineData("sum(range(1, 5)*x) + sum(range(3)) + sum(range(10, 0, -4))", 51)]
    [InlineData("x[0] + 10*x[-1] + 100*x[k] + 1000*x[-k - 1]", 2341)]
    [InlineData("sum(x[1:]*x[:-1])", 20)]
    [InlineData("sum(x[::-1]*[1000, 100, 10, 1]) + sum(x[::2]) + sum(x[5:]) + x[::-1][1:][-1]", 4326)]
    [InlineData("sum(100*(x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)", 2705)]
    [InlineData("sum([5, 6, 7][order]*[100, 10, 1]) + sum(x[[3, 3, 0]])", 765)]
    [InlineData("sum(cumsum(x[order])*[100, 10, 1])", 346)]
    [InlineData("sum([a, k*2]*[2, 1]) + sum(x*[2])", 9)]
    [InlineData("sum(d[order[:-1], order[1:]]) + d[order[-1]][order[0]]", 15)]
    [InlineData("sum(d[k]) + 100*sum(d[:, -1]) + [[a, 1], [k, 3]][1, 0]", 1826)]
    [InlineData("gauge*10 + (steel == \"ss302\") + 10*('a228' == steel) + 100*(steel != 'no')", 109)]
    [InlineData("長さ² × 2 − 1_000 + SIN(0) + .5e1", -977)]
    [InlineData("log(e) + cos(pi) + log10(500*k) + atan2(0, k)", 3)]
    public void A_formula_means_what_it_does_in_NumPy(string formula, double expected) =>
        Assert.All(Read(formula).At([.. Enumerable.Repeat(Point, 5)]), score => Assert.Equal(expected, score[0]));

    [Theory]
    [InlineData("x[k + 2]")]
    [InlineData("x[a/5]")]
    [InlineData("d[0, k + 1] > 0")]
    public void An_index_that_points_nowhere_fails_only_its_own_evaluation(string formula)
    {
        var problem = Read(formula);
        double[] good = [0, 1, 2, 3, 4, 0, 2, 0, 1, 1, 1, 3];
        Assert.Equal(
            [false, true, false, false, false],
            problem.At(good, Point, good, good, good).Select(score => double.IsNaN(score[0])));
    }

    [Fact]
    public void An_index_that_points_nowhere_in_a_constraint_fails_only_its_own_evaluation()
    {
        var problem = Scoring.Read("""
            problem:
              variables: {x: {min: 0, max: 9, size: 2}, k: {type: integer, min: 0, max: 9}}
              minimize: sum(x)
              constraints: ['(x[k] > 0) >= 1', 'x[0] <= 5']
            """);
        double[] good = [1, 2, 0];

        var scores = problem.At(good, [1, 2, 7], good, good, good);

        Assert.Equal([3, double.NaN, 3, 3, 3], scores.Select(score => score[0]));
    }

    [Theory]
    [InlineData("größe", "gro\u0308ße")]
    [InlineData("gro\u0308ße", "größe")]
    [InlineData("số", "so\u0302\u0301")]
    [InlineData("слой", "слои\u0306")]
    [InlineData("ばね", "は\u3099ね")]
    public void A_name_is_found_however_its_accents_are_encoded(string declared, string written) =>
        Assert.Equal(
            6,
            Scoring.Read($"problem:\n  variables:\n    {declared}: {{min: 0, max: 5}}\n  minimize: 2 * {written}").At([3])[0][0]);

    private static Problem Read(string formula) => Scoring.Read($$"""
        problem:
          variables:
            a: {min: -10, max: 10}
            x: {min: 0, max: 5, size: 4}
            k: {type: integer, min: 0, max: 3}
            order: {type: permutation, size: 3}
            gauge: {type: choice, values: [0.5, 0.8]}
            steel: {type: choice, values: [a228, ss302, no]}
            長さ: {min: 0, max: 5}
          let:
            d: [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
          minimize: {{formula}}
        """);
}
