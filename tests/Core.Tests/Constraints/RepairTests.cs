using CsCheck;
using OptCluster.Algorithms;
using OptCluster.Numerics;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Constraints;

/// <summary>Points are moved onto linear constraints and equalities before anyone scores them.</summary>
public sealed class RepairTests
{
    private const string Blend = """
        seed: 1
        problem:
          variables: {w: {min: 0, max: 1, size: 5}, n: {type: integer, min: 1, max: 3}}
          minimize: value
          constraints: [sum(w) == 1, 'w[0] == n * w[1]']
        stop: {evaluations: 1500}
        """;

    public static TheoryData<string> Algorithms { get; } =
        [.. Catalogue.Entries.Where(entry => entry.CanSolve(Job.Parse(Blend, Cost).Problem)).Select(entry => entry.Name)];

    [Theory, MemberData(nameof(Algorithms))]
    public async Task A_function_is_only_ever_given_points_on_its_linear_equalities(string algorithm)
    {
        var widestGap = 0.0;
        var job = Job.Parse($"{Blend}\nalgorithm: {algorithm}", evaluation =>
        {
            var w = evaluation.Numbers("w");
            var gap = Math.Abs(w.Sum() - 1) + Math.Abs(w[0] - (evaluation.Number("n") * w[1]));
            widestGap = Math.Max(widestGap, gap);
            return Cost(evaluation);
        });

        var result = await TestJobs.Run(job);

        Assert.InRange(widestGap, 0, 1e-9);
        Assert.InRange(result.Best.Number("objective"), 0, algorithm == "auto" ? 1e-12 : 0.02);
    }

    [Fact]
    public void Any_point_is_moved_onto_linear_constraints_that_can_be_met_and_then_stays() =>
        Gen.Select(Gen.Int[2, 12], Gen.Int).ForSeededSamples(60, sample =>
        {
            var (size, random) = (sample.Item1, new Rng(sample.Item2));
            var problem = TestJobs.Read(RandomPolytope(size, random)).Problem;
            var repair = problem.CreateRepair();
            var (point, values) = (new double[size], new double[problem.Constraints.Length]);
            for (var tries = 0; tries < 20; tries++)
            {
                problem.Space.Sample(random, point);
                repair.Apply(point);
                double[] repaired = [.. point];
                repair.Apply(point);
                repair.Measure(point, values);

                Assert.Equal(repaired, point);
                Assert.All(point, value => Assert.InRange(value, -1, 3));
                foreach (var (constraint, value) in problem.Constraints.Zip(values))
                {
                    Assert.True(constraint.IsEquality ? Math.Abs(value) < 1e-12 * constraint.Size : value <= 0);
                }
            }
        });

    [Fact]
    public void A_point_moves_to_the_nearest_that_meets_the_constraints_and_one_that_cannot_be_mended_stays()
    {
        var repair = TestJobs.Read("""
            problem:
              variables: {x: {min: 0, max: 1}, y: {min: 0, max: 1}, n: {type: integer, min: 0, max: 5}}
              minimize: x
              constraints: [x + y + n == 2]
            """).Problem.CreateRepair();
        double[] near = [0.9, 0.5, 1];
        double[] hopeless = [0.9, 0.5, 4];

        repair.Apply(near);
        repair.Apply(hopeless);

        Assert.Equal([0.7, 0.3, 1], near, (one, other) => Math.Abs(one - other) < 1e-12);
        Assert.Equal([0.9, 0.5, 4], hopeless);
    }

    [Theory, MemberData(nameof(Algorithms))]
    public async Task Shares_are_not_pressed_to_zero_where_their_logarithm_would_fail(string algorithm)
    {
        var result = await TestJobs.Run($$"""
            problem: {variables: {w: {min: 0, max: 1, size: 40} }, minimize: sum(w * log(w)), constraints: [sum(w) == 1]}
            algorithm: {{algorithm}}
            stop: {evaluations: 4}
            """);

        Assert.Equal((0, true), (result.FailedEvaluations, result.Best.Feasible));
    }

    [Fact]
    public void Every_point_that_its_switches_allow_is_moved_onto_the_equality_and_their_limits()
    {
        var problem = TestJobs.Read("""
            problem:
              variables: {w: {min: 0, max: 1, size: 6}, on: {type: binary, size: 3}}
              minimize: 1
              constraints: [sum(w) == 1, 'w[:3] + w[3:] <= 100 * on']
            """).Problem;
        var (repair, random) = (problem.CreateRepair(), new Rng(1));
        var (point, values) = (new double[9], new double[4]);
        for (var tries = 0; tries < 500; tries++)
        {
            problem.Space.Sample(random, point);
            point[6 + (tries % 3)] = 1;

            repair.Apply(point);
            repair.Measure(point, values);

            Assert.Equal(0, values[0], 1e-13);
            Assert.InRange(values[1..].Max(), -100, 0);
        }
    }

    [Fact]
    public void A_constraint_that_only_the_bounds_meet_takes_a_point_right_onto_them()
    {
        var job = TestJobs.Read("problem: {variables: {x: {min: 0, max: 1, size: 2}}, minimize: 1, constraints: [sum(x) <= 0]}");
        double[] point = [0.3, 0.6];

        job.Problem.CreateRepair().Apply(point);

        Assert.Equal([0, 0], point);
    }

    [Theory]
    [InlineData("[x^2 + y^2 <= 1]", "")]
    [InlineData("[x^2 + y^2 == 1]", "tolerance: 1e-4, ")]
    public void Curved_constraints_that_leave_room_are_left_to_the_search(string constraints, string tolerance)
    {
        const string Variables = "variables: {x: {min: 0, max: 1}, y: {min: 0, max: 1}}";

        var job = TestJobs.Read($"problem: {{{Variables}, {tolerance}minimize: x, constraints: {constraints}}}");

        Assert.Null(job.Problem.CreateRepair());
    }

    [Theory]
    [InlineData("minimize: value")]
    [InlineData("minimize: {a: value, b: 'w[2]'}")]
    public Task Threads_and_restarts_leave_a_repaired_search_alone(string objectives) =>
        Replay.AssertSame(Job.Parse(Blend.Replace("minimize: value", objectives).Replace("n * w[1]", "n * w[1]^2"), Cost));

    /// <summary>Zero at a point on both equalities, with one share on its bound.</summary>
    private static double Cost(Evaluation evaluation) =>
        evaluation.Numbers("w").Zip([0.4, 0.2, 0.3, 0.1, 0], (share, best) => (share - best) * (share - best)).Sum();

    private static string RandomPolytope(int size, Rng random)
    {
        double[] inside = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble(-0.5, 2.5))];
        string Row(int row)
        {
            var unit = Math.Pow(10, random.Next(9) - 4);
            var normal = Array.ConvertAll(inside, _ => unit * random.NextGaussian());
            var (comparison, room) = row < size / 3 ? ("==", 0) : ("<=", unit * random.NextDouble());
            var terms = string.Join(", ", normal.Select(each => FormattableString.Invariant($"{each}")));
            return FormattableString.Invariant($"'sum(x * [{terms}]) {comparison} {Linear.Dot(normal, inside) + room}'");
        }

        var rows = string.Join(", ", Enumerable.Range(0, 1 + random.Next(size + 2)).Select(Row));
        return $"problem: {{variables: {{x: {{min: -1, max: 3, size: {size}}}}}, minimize: 'x[0]', constraints: [{rows}]}}";
    }
}
