using CsCheck;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Formulas;

namespace OptCluster.Tests.Formulas;

public sealed class FormulaProblemTests
{
    private static readonly double[] Point = [1, 2, 3, 4, 5];

    [Fact]
    public void Objectives_constraints_and_scalar_lets_keep_their_names_and_order()
    {
        var problem = Read("""
            let: {total: sum(x), twice: 2*x, bad: log(-total)}, minimize: {cost: total}, maximize: {gain: 'twice[1]'},
              constraints: ['1 <= x[:2] <= 1.5', total == 14], tolerance: 0.5
            """);
        Assert.Equal([new("cost", false), new("gain", true)], problem.Objectives);
        Assert.Equal(
            [
                "1 <= x[:2] (element 0)", "1 <= x[:2] (element 1)", "x[:2] <= 1.5 (element 0)",
                "x[:2] <= 1.5 (element 1)", "total == 14",
            ],
            problem.Constraints.Select(constraint => constraint.Text));
        Assert.Equal([15, 4, 0, -1, -0.5, 0.5, 1], problem.At(Point)[0]);
        Assert.Equal(0.5, problem.Constraints[4].Excess(-1));
        Assert.Equal("""{"total":15,"bad":null}""", problem.DescribeOutputs(Point, []).ToJsonString());
    }

    [Fact]
    public void Long_sums_and_long_chains_of_lets_are_not_nesting()
    {
        var terms = string.Join(" + ", Enumerable.Range(0, 10_000).Select(i => $"x[{i % 5}]*cos(0*x[0])"));
        Assert.Equal(30_000, Read($"minimize: '{terms}'").At(Point)[0][0]);

        var lets = string.Join(", ", Enumerable.Range(1, 5_000).Select(i => $"a{i}: a{i - 1} + 1"));
        var chained = Read($"let: {{a0: x, {lets}}}, minimize: sum(a5000)");
        Assert.Equal(25_015, chained.At(Point)[0][0]);
        Assert.Equal(5, chained.InteractingGroups().Length);
    }

    [Fact]
    public async Task A_failed_index_is_named_in_the_error()
    {
        var result = await TestJobs.Run("""
            problem: {variables: {k: {type: integer, min: 5, max: 9}}, let: {price: [1, 2]}, minimize: 'price[k]'}
            algorithm: de
            stop: {evaluations: 10}
            """);
        Assert.Contains("an index in 'price[k]' is out of range", result.Error);
    }

    [Fact]
    public void A_lane_has_the_bits_of_the_scalar_forms_in_batches_of_any_size()
    {
        var problem = Read("minimize: sum(cos(x*1e8) + exp(x/9)*tanh(x) + abs(x)^x + log(x^2) + sin(3*x))");
        var random = new Rng(1);
        for (var count = 1; count <= 17; count++)
        {
            double[][] points =
                [.. Enumerable.Range(0, count).Select(_ => Array.ConvertAll(Point, _ => random.NextDouble(-12, 12)))];
            var expected = points.Select(point => point.Aggregate(0.0, (sum, x) => sum
                + (Elementary.Cos(x * 1e8) + (Elementary.Exp(x / 9) * Elementary.Tanh(x)) + Elementary.Pow(Math.Abs(x), x)
                    + Elementary.Log(x * x) + Elementary.Sin(3 * x))));
            Assert.Equal(expected, problem.At(points).Select(score => score[0]));
        }
    }

    [Fact]
    public void Compiled_interpreted_and_folded_formulas_agree_to_the_bit()
    {
        string[] forms =
            [
                "(A + B)", "(A * B)", "(A / B)", "(A % B)", "max(A, B)", "sin(A)", "(A)^2", "(A < B)", "where(A, B, x)",
                "(sum(A) - B)", "cumsum(A + x)[::-1]", "sort(A + x)", "median(A)", "(outer(A + x, x) @ (B + x))",
                "interp(A, range(5), B + x)", "std([A + x, B + x], axis=0)", "erf(A)", "argmax(A)", "(A if B else x)",
            ];
        var formulas = Gen.Recursive<string>((depth, inner) => depth > 3
            ? Scoring.AnyOf("x", "x[::-1]", "x[2]", "0.3", "range(5)", "x[[4, 0, 0, 2, 1]]")
            : Gen.Select(Scoring.AnyOf(forms), inner, inner, (form, a, b) => form.Replace("A", a).Replace("B", b)));
        formulas.ForSeededSamples(150, formula =>
        {
            Term[] term = [Parse(formula, new InputTerm(Shape.Array(5), 0))];
            var folded = Assert.IsType<Constant>(Parse(formula, new Constant(Point))).Values;
            Assert.Equal(folded, Planner.Interpret(term, 5).Evaluate(Point)[0]);
            Assert.Equal(folded, Planner.Compile(term, 5).Evaluate(Point)[0]);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void One_huge_angle_among_ordinary_ones_is_folded_in_full(int place)
    {
        double[] Spiked(double angle) => [.. Point.Select((value, i) => i == place ? angle : value)];
        double[][] points =
        [
            Point, Spiked(1e22), Point, Spiked(-3e300), Spiked(2e7), Point, Point, Point, Point, Point, Point, Point,
            Spiked(1e18),
        ];

        foreach (var (point, score) in points.Zip(Read("minimize: 'sum(sin(x)*2 + cos(x))'").At(points)))
        {
            Assert.Equal(point.Sum(angle => (Math.Sin(angle) * 2) + Math.Cos(angle)), score[0], 1e-13);
        }
    }

    [Fact]
    public async Task Scoring_allocates_nothing()
    {
        var problem = Read("""
            minimize: 'sum(x^2 - cos(1e12*x)) + x[floor(x[0])]',
              constraints: [cumsum(x) <= 3, 'x @ outer(x, x).T <= interp(x, sort(x), x)', 'max([x, x], axis=0) <= argmin(x)']
            """);
        var (scorer, batch) = (problem.CreateScorer(new ScorerContext(0)), problem.BatchOf(Point, Point, Point, Point, Point));
        await scorer.Score(batch);
        var before = GC.GetAllocatedBytesForCurrentThread();
        await scorer.Score(batch);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("minimize: mean(x^2 + 10 - 10*cos(2*pi*x))", "0 1 2 3 4")]
    [InlineData("minimize: 'sum((x[1:] - x[:-1])^2)'", "01234")]
    [InlineData("let: {z: x - 1}, minimize: '3*(z[0]*z[3] - sum(z[1:3])^2) / 2 + z[4]'", "03 12 4")]
    [InlineData("minimize: 'sum(x[:2] * x[[4, 2]])'", "04 12 3")]
    [InlineData("minimize: sum(cumsum(x)), constraints: [x >= 0, 'cumsum(x)[1] <= 1', '[x[2], 1] <= x[3:]']", "01 23 4")]
    [InlineData("minimize: 'x[:2][x[4]] + max(x[2:4])'", "014 23")]
    [InlineData("minimize: sqrt(sum(x^2))", "01234")]
    [InlineData("minimize: 'x @ x + [1, 2] @ ([x, 2*x] @ range(5))'", "0 1 2 3 4")]
    [InlineData("minimize: 'x[:2] @ [[1, 2], [3, 4]] @ x[2:4]'", "0123 4")]
    [InlineData("minimize: 'sum([x[:2], x[2:4]] @ [[x[4]], [1]])'", "01234")]
    [InlineData("minimize: 'sum(([1, 2] @ [x[:2], x[2:4]])^2)'", "02 13 4")]
    [InlineData("minimize: 'sum(([x[:2], x[2:4]] @ [1, 2])^2)'", "01 23 4")]
    [InlineData("minimize: 'sum(max([x[:2], x[2:4]], axis=0))'", "02 13 4")]
    [InlineData("minimize: 'sum(sum([x[:2], x[2:4]], axis=0))'", "0 1 2 3 4")]
    [InlineData("minimize: 'sum(sort([x[:2], x[2:4]])[:, 1])'", "01 23 4")]
    [InlineData("minimize: 'sum(cumsum([x[:2], x[2:4]], axis=1)^2)'", "01 23 4")]
    [InlineData("minimize: 'sum([x[:2], x[2:4]] * x[[4, 0], None])'", "01234")]
    [InlineData("minimize: 'argmin(x[:2]) + median(x[2:])'", "01 234")]
    [InlineData("minimize: 'sum(interp(x, [0, 1], [2, 3]))'", "0 1 2 3 4")]
    [InlineData("minimize: 'interp(x[:2], [0, x[2]], [x[3], 3])[1]'", "0123 4")]
    [InlineData("minimize: 'interp(0.5, [0, 1], x[3:])'", "0 1 2 34")]
    public void Genes_that_interact_are_grouped(string formulas, string expected) =>
        Assert.Equal(expected, string.Join(' ', Read(formulas).InteractingGroups().Select(group => string.Concat(group))));

    private static Term Parse(string formula, Term x)
    {
        var scope = new Scope();
        scope.Define("x", x);
        return FormulaParser.Parse(new ScalarNode(default, formula), "formula", scope);
    }

    private static FormulaProblem Read(string formulas) =>
        Assert.IsType<FormulaProblem>(Scoring.Read($"problem: {{variables: {{x: {{min: -20, max: 20, size: 5}}}}, {formulas}}}"));
}
