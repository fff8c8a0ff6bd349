using OptCluster.Algorithms;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Programs;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Tests.Algorithms;

/// <summary>The engine's promises for expensive problems, on which most algorithms take other settings and epochs.</summary>
public sealed class CatalogueOnPrograms
{
    private const int Budget = 603;

    // It answers with its inputs, so that the job's formulas can do the arithmetic that a shell cannot.
    private const string Echo = """while next; do k=${x#*:}; echo "{\"a\": ${x%,*}, \"b\": $k}"; done""";

    public static TheoryData<string, bool> Cases { get; } =
    [
        .. Taking(ProblemTraits.OneObjective).Select(algorithm => (algorithm, false)),
        .. Taking(ProblemTraits.SeveralObjectives).Select(algorithm => (algorithm, true)),
    ];

    public static TheoryData<string> ForOneObjective { get; } = [.. Taking(ProblemTraits.OneObjective)];

    [Theory, MemberData(nameof(Cases))]
    public async Task The_budget_is_met_with_no_wasted_call_whatever_the_slots_threads_and_reloads(string algorithm, bool isFront)
    {
        using var cached = new ShellProgram(Echo, "mode: stream, outputs: [a, b]", evaluations: Budget);
        using var uncached = new ShellProgram(Echo, "mode: stream, outputs: [a, b], cache: false", evaluations: Budget);
        string[] settings =
        [
            $"algorithm={{name: {algorithm}}}",
            "problem.variables.k={type: choice, values: [1, 2.5, 4]}",
            isFront ? "problem.minimize={left: a^2 + b, right: (a - 1)^2 + b}" : "problem.minimize=(a - 0.3)^2 + (b - 2.5)^2",
        ];

        var plain = await cached.Run(slots: 1, settings);
        var disturbed = await RunWithReloads(uncached.Load(settings), slots: 3, threads: 2);

        Assert.Equal((Budget, 0, "evaluations"), (plain.Evaluations, plain.FailedEvaluations, plain.StopReason));
        Assert.Equal(plain.Fingerprint, disturbed.Fingerprint);
        Assert.Equal(plain.Islands, disturbed.Islands);

        // Without the cache every evaluation is one call. With it, the same points are asked for, each only once.
        Assert.Equal(Budget, uncached.Calls.Length);
        Assert.Equal(uncached.Calls.Distinct().Order(StringComparer.Ordinal), cached.Calls.Order(StringComparer.Ordinal));

        var solutions = isFront ? plain.Front : [plain.Best];
        Assert.NotEmpty(solutions);
        Assert.All(solutions, each => Assert.Equal((each.Number("x"), each.Number("k")), (each.Number("a"), each.Number("b"))));
    }

    /// <summary>
    /// Progress on noise soon stops, and the epochs of an expensive problem are short. So each count of fruitless generations
    /// must outlast many reloads before it sets off a restart.
    /// </summary>
    [Theory, MemberData(nameof(ForOneObjective))]
    public Task A_search_that_stalls_restarts_at_the_same_moments_after_reloads(string algorithm)
    {
        var problem = new FunctionProblem(Noise, Variable.Reals("x", 2, -5, 5)) { ActsAsProgram = true };

        return Replay.AssertSame(problem.ToJob(algorithm, new StopRules(Evaluations: 6_000)));
    }

    private static IEnumerable<string> Taking(ProblemTraits objectives) =>
        Catalogue.Entries.Where(entry => entry.Handles.HasFlag(ProblemTraits.Numbers | objectives)).Select(entry => entry.Name);

    private static double Noise(double[] x) =>
        new Rng(BitConverter.DoubleToInt64Bits(x[0]), BitConverter.DoubleToInt64Bits(x[1])).NextDouble();

    private static async Task<JobResult> RunWithReloads(Job job, int slots, int threads)
    {
        using var pool = new ComputePool(threads);
        await using var worker = Worker.Local(slots);
        var run = new InProcessRun(job, pool, worker);
        while (await run.Advance())
        {
            run.Reload();
        }

        return await run.Finish();
    }
}
