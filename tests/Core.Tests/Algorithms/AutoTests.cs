using System.Diagnostics;
using OptCluster.Model;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

public sealed class AutoTests
{
    private const string FingerprintsVariable = "OPTCLUSTER_TEST_FINGERPRINTS";

    [Theory]
    [InlineData("narrow valley", "evaluations: 10000")]
    [InlineData("long valley", "evaluations: 5000")]
    [InlineData("kinks", "evaluations: 30000")]
    [InlineData("very many basins", "evaluations: 200000")]
    [InlineData("very many genes", "evaluations: 30000")]
    [InlineData("equality", "evaluations: 3000")]
    [InlineData("shares", "evaluations: 60000")]
    [InlineData("mixed", "evaluations: 5000")]
    [InlineData("bits", "evaluations: 9000")]
    [InlineData("bowl", "evaluations: 120")]
    [InlineData("equality", "evaluations: 300")]
    [InlineData("narrow valley", "generations: 300")]
    [InlineData("many basins", "time: 1h, target: 1e-9")]
    public async Task It_solves(string landscape, string stop) =>
        Assert.InRange(await Landscapes.Gap(landscape, "auto", stop), 0, 1e-8);

    [Theory]
    [InlineData("wall", 200)]
    [InlineData("wall", 5_000)]
    [InlineData("corner", 5_000)]
    public async Task An_optimum_on_a_bound_or_a_constraint_is_met_exactly(string landscape, int evaluations) =>
        Assert.Equal(0, await Landscapes.Gap(landscape, "auto", $"evaluations: {evaluations}"));

    [Fact]
    public async Task The_spring_example_reaches_its_optimum()
    {
        var best = (await TestJobs.Run(File.ReadAllText(Repository.PathOf("examples/spring.yaml")))).Best;

        Assert.Equal((true, 11), (best.Feasible, best.Variables["turns"].GetInt32()));
        Assert.Equal(0.012666021, best.Objectives["objective"], 1e-9);
    }

    [Fact]
    public async Task A_fit_within_vast_bounds_has_the_certified_sum_of_squares()
    {
        const string Fit = """
            problem:
              variables: {b: {size: 2, min: -1e6, max: 1e6}}
              data: misra1a.csv
              fit: {observed: y, predicted: 'b[0] * (1 - exp(-b[1] * x))'}
            """;

        var result = await TestJobs.Run(TestJobs.ReadIn(Repository.Data("nist"), Fit));

        Assert.Equal(0.12455138894, result.Best.Objectives.Values.Single(), 1e-10);
    }

    [Fact]
    public async Task A_small_discrete_space_is_scored_once_and_the_job_ends()
    {
        List<(double, double)> seen = [];
        double Watch(double[] point)
        {
            seen.Add((point[0], point[2]));
            return Math.Abs((point[0] * point[2]) - 35);
        }

        var problem =
            new FunctionProblem(Watch, Variable.Integer("a", -3, 8), Variable.Real("fixed", 1, 1), Variable.Integer("b", 1, 20));
        var result = await TestJobs.Run(problem.ToJob("auto", new StopRules(Evaluations: 1_000)));

        Assert.Equal(
            (240, 240, "converged", 0),
            (seen.Count, seen.Distinct().Count(), result.StopReason, result.Best.Objectives["objective"]));
    }

    [Theory]
    [InlineData(false, "exhaustive")]
    [InlineData(true, "portfolio")]
    public void The_surrogate_option_is_known_in_a_small_space_too(bool surrogate, string method)
    {
        var job = TestJobs.Read(
            "problem: {variables: {n: {type: integer, min: 1, max: 9}}, minimize: n}", $"algorithm.surrogate={surrogate}");

        Assert.Equal(method, (string)job.AlgorithmSettings["method"]);
    }

    [Fact]
    public async Task A_discrete_space_too_large_to_list_is_searched_with_few_repeats()
    {
        HashSet<string> seen = [];
        double Watch(double[] point)
        {
            seen.Add(string.Join(',', point));
            return point.Sum(value => value * value);
        }

        var problem = new FunctionProblem(Watch, [.. "abcd".Select(name => Variable.Integer($"{name}", -4, 4))]);
        await TestJobs.Run(problem.ToJob("auto", new StopRules(Evaluations: 400)));

        Assert.InRange(seen.Count, 380, 400);
    }

    [Fact]
    public async Task The_budget_shifts_to_the_member_that_improves()
    {
        var result = await TestJobs.Run(Landscapes.Read("very many basins", "auto", "evaluations: 1e6, target: 1e-3"));

        Assert.Equal(["cmaes", "coordinate", "lshade", "lsrtde", "sqp"], result.Islands.Select(island => island.Kind).Order());

        // Its standing share is a fortieth.
        Assert.InRange(
            result.Islands.Single(island => island.Kind == "coordinate").Evaluations,
            result.Evaluations / 8,
            result.Evaluations);
    }

    [Fact]
    public async Task Islands_and_population_widen_it()
    {
        int WidthOf(string options, int budget) =>
            Landscapes.Read("bowl", $"{{{options}}}", $"evaluations: {budget}").Algorithm.Width;

        Assert.Equal(
            (4, 32, 96),
            (WidthOf("", 300), WidthOf("population: 32", 300), WidthOf("population: 32, islands: 12", 300)));
        Assert.InRange(WidthOf("population: 100, islands: 10", 100_000), 800, 1_100);
        foreach (var islands in new[] { 1, 2, 13 })
        {
            Assert.Equal(
                islands,
                (await TestJobs.Run(Landscapes.Read("bowl", $"{{islands: {islands}}}", "evaluations: 5000"))).Islands.Count);
        }
    }

    [Theory]
    [InlineData("mixed", 300)]
    [InlineData("equality", 300)]
    [InlineData("bits", 200)]
    [InlineData("many genes", 20_000)]
    [InlineData("shares", 20_000)]
    public async Task A_restart_after_every_epoch_leaves_the_answer_alone(string landscape, int evaluations)
    {
        var job = Landscapes.Read(landscape, "auto", $"evaluations: {evaluations}");
        var restarted = new InProcessRun(job);
        while (await restarted.Advance())
        {
            restarted.Reload();
        }

        var (undisturbed, result) = (await TestJobs.Run(job), await restarted.Finish());
        Assert.Equal(undisturbed.Fingerprint, result.Fingerprint);
        Assert.Equal(undisturbed.Islands, result.Islands);
    }

    [Theory]
    [InlineData("{variables: {p: {type: permutation, size: 5}}, minimize: 'p[0]'}", "memetic")]
    [InlineData("{builtin: zdt1}", "nsga2")]
    [InlineData("{tsplib: drill.tsp}", "eax")]
    [InlineData("{builtin: sphere, dimensions: 3}", "portfolio")]
    public void The_settings_name_the_method_chosen(string problem, string method) =>
        Assert.Equal(method, (string)TestJobs.Read($"problem: {problem}").AlgorithmSettings["method"]);

    [Fact]
    public async Task Narrower_vectors_leave_the_answers_alone()
    {
        string[] arguments =
        [
            typeof(AutoTests).Assembly.Location, "-explicit", "only", "-method",
            $"*{nameof(This_process_has_its_parents_fingerprints)}",
        ];
        var start = new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true };
        (start.Environment["DOTNET_EnableAVX2"], start.Environment[FingerprintsVariable]) = ("0", await Fingerprints());
        using var child = Process.Start(start);
        var output = await child.StandardOutput.ReadToEndAsync();
        await child.WaitForExitAsync();

        Assert.True(child.ExitCode == 0 && output.Contains("Total: 1,") && output.Contains("Not Run: 0"), output);
    }

    [Fact(Explicit = true)]
    public async Task This_process_has_its_parents_fingerprints() =>
        Assert.Equal(Environment.GetEnvironmentVariable(FingerprintsVariable), await Fingerprints());

    /// <summary>Each budget is too small to reach the optimum, where different paths would meet.</summary>
    private static async Task<string> Fingerprints()
    {
        Job[] jobs =
        [
            Landscapes.Read("long valley", "auto", "evaluations: 150"),
            Landscapes.Read("very many basins", "auto", "evaluations: 5000"),
            Landscapes.Read("long valley", "cmaes", "evaluations: 1000"),
            Landscapes.Read("equality", "lshade", "evaluations: 1000"),
            TestJobs.Read("{problem: {builtin: rosenbrock, dimensions: 3}, algorithm: lshade, stop: {evaluations: 300}}"),
        ];
        return string.Join(' ', (await Task.WhenAll(jobs.Select(TestJobs.Run))).Select(result => result.Fingerprint));
    }
}
