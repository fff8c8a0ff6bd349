using System.Numerics;
using System.Runtime.Intrinsics.X86;
using OptCluster.Bench.Peers;
using OptCluster.Bench.Scale;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Numerics;
using OptCluster.Running;

namespace OptCluster.Bench.Speed;

/// <summary>
/// One thread of <c>optcluster run</c> beside one of pagmo, on the same function, bounds and population.
/// Each rate is a median of five.
/// </summary>
internal static class SpeedSuite
{
    private const int Repeats = 5;

    private static readonly Dictionary<string, (string Formula, double Min, double Max)> Functions = new()
    {
        ["rastrigin"] = ("sum(x^2 + 10 - 10*cos(2*pi*x))", -5.12, 5.12),
        ["rosenbrock"] = ("sum(100*(x[1:] - x[:-1]^2)^2 + (1 - x[:-1])^2)", -5, 10),
        ["ackley"] = ("20 + e - 20*exp(-0.2*sqrt(mean(x^2))) - exp(mean(cos(2*pi*x)))", -15, 30),
    };

    // Both sides get the same evaluations, since a function's cost changes as a search closes in.
    private static readonly Race[] Races =
    [
        new("de", "rastrigin", 30, 50, 15_000_000, Mark: 5, Avx512: true),
        new("de", "rastrigin", 1_000, 50, 600_000, Mark: 8, Avx512: true),
        new("de", "rastrigin", 30, 50, 15_000_000, Mark: 3, Avx512: false),
        new("de", "rastrigin", 1_000, 50, 600_000, Mark: 4, Avx512: false),
        new("de", "rosenbrock", 30, 50, 5_000_000),
        new("de", "ackley", 30, 50, 5_000_000),
        new("pso", "rastrigin", 30, 50, 2_000_000),
        new("cmaes", "rastrigin", 30, 50, 300_000),
        new("nsga2", "zdt1", 30, 100, 300_000),
    ];

    /// <summary>Arguments choose rows by algorithm or function, or the parts <c>target</c> and <c>startup</c>.</summary>
    public static async Task Run(string[] arguments)
    {
        bool Wanted(params string[] names) => arguments.Length == 0 || names.Intersect(arguments).Any();

        var avx512 = Avx512F.IsSupported ? "present" : "absent";
        Console.WriteLine($"{Environment.ProcessorCount} cores, vectors of {Vector<double>.Count} doubles, AVX-512 {avx512}");
        var races = Array.FindAll(Races, race => Wanted(race.Algorithm, race.Function) && race.CanRunHere);
        if (races.Length > 0)
        {
            Table.Begin(
                "Evaluations a second on one thread",
                ["Algorithm", "Function", "Dimensions", "OptCluster", "pagmo", "Ratio", "Mark"]);
        }

        foreach (var race in races)
        {
            await Throughput(race);
        }

        if (Wanted("target"))
        {
            await TimeToTarget();
        }

        if (Wanted("startup"))
        {
            await StartUp();
        }
    }

    private static async Task Throughput(Race race)
    {
        var problem = ProblemFor(race);
        using var peer = race.Function == "zdt1"
            ? PagmoProblem.Open("zdt", 1, race.Dimensions)
            : PagmoProblem.Open(race.Function, dimensions: race.Dimensions);
        var medians = await Medians(Repeats, async seed =>
        {
            var algorithm = $"{{name: {race.Algorithm}, islands: 1, population: {race.Population}}}";
            var job = JobText(seed, problem, algorithm, $"evaluations: {race.Evaluations}");
            var result = await ConsoleRun.Of(job, environment: race.Avx512 == false ? [("DOTNET_EnableAVX512", "0")] : []);
            var peerRun = peer.Time(race.Algorithm, race.Population, race.Evaluations, seed);
            return [result.Rate(), peerRun.Evaluations / peerRun.Seconds];
        });
        var (ours, peers) = (medians[0], medians[1]);
        Table.Row(
            $"`{race.Algorithm}`{(race.Avx512 == false ? ", AVX-512 off" : "")}",
            race.Function,
            $"{race.Dimensions:N0}",
            $"{ours:N0}",
            $"{peers:N0}",
            $"{ours / peers:0.0}×",
            $"≥ {race.Mark}×");
    }

    private static string ProblemFor(Race race)
    {
        if (!Functions.TryGetValue(race.Function, out var function))
        {
            return $"{{builtin: {race.Function}, dimensions: {race.Dimensions}}}";
        }

        var variables = $"{{x: {{min: {function.Min}, max: {function.Max}, size: {race.Dimensions}}}}}";
        return $"{{variables: {variables}, minimize: '{function.Formula}'}}";
    }

    private static string JobText(int seed, string problem, string algorithm, string stop) =>
        $"{{seed: {seed}, problem: {problem}, algorithm: {algorithm}, stop: {{{stop}}}}}";

    private static async Task TimeToTarget()
    {
        const int Dimensions = 200;
        const int Seeds = 11;
        const long Budget = 3_000_000;
        var random = new Rng(1);
        double[] shift = [.. Enumerable.Range(0, Dimensions).Select(_ => random.NextDouble(-4, 4))];
        string List(double offset) => $"[{string.Join(", ", shift.Select(value => value + offset))}]";

        // pagmo moves the bounds with the function, so ours move too.
        var variables = $"{{x: {{min: {List(-5.12)}, max: {List(5.12)}, size: {Dimensions}}}}}";
        var problem = $"{{variables: {variables}, let: {{z: 'x - {List(0)}'}}, minimize: 'sum(z^2 + 10 - 10*cos(2*pi*z))'}}";
        using var peer = PagmoProblem.Open("rastrigin", dimensions: Dimensions, shift: shift);
        Table.Begin(
            $"Seconds of search to reach 1e-8 on shifted 200-D Rastrigin, a median of {Seeds} seeds",
            ["Our algorithm", "pagmo `sade`", "`optcluster run`", "Ratio", "Mark", "In a warm process", "Ratio"]);
        await Row("{name: de, islands: 1, cr: 0}", "≥ 5×");
        await Row("auto");
        await Row("de");

        async Task Row(string algorithm, string mark = "")
        {
            string Job(int seed) => JobText(seed, problem, algorithm, $"target: 1e-8, evaluations: {Budget}");

            await WarmSeconds(Job(0));
            var medians = await Medians(
                Seeds,
                async seed => [PeerSeconds(seed), await FreshSeconds(Job(seed)), await WarmSeconds(Job(seed))]);
            var (peers, fresh, warm) = (medians[0], medians[1], medians[2]);
            Table.Row(
                $"`{algorithm}`",
                $"{peers:0.00}",
                $"{fresh:0.00}",
                $"{peers / fresh:0.0}×",
                mark,
                $"{warm:0.00}",
                $"{peers / warm:0.0}×");
        }

        // Checking for the target slows pagmo down, so one run finds the evaluations that it needs, and a second is timed.
        double PeerSeconds(int seed)
        {
            var checkedRun = peer.Solve("sade", 50, Budget, seed, target: 1e-8);
            return checkedRun.Best <= 1e-8
                ? peer.Time("sade", 50, checkedRun.Evaluations, seed).Seconds
                : double.PositiveInfinity;
        }

        static async Task<double> FreshSeconds(string job) => SecondsOf(await ConsoleRun.Of(job));

        static async Task<double> WarmSeconds(string text)
        {
            var job = JobReader.Read(new JobSource("job.yaml", text));
            return SecondsOf(await new InProcessRun(job).Finish());
        }

        static double SecondsOf(JobResult result) => result.StopReason == "target" ? result.Seconds : double.PositiveInfinity;
    }

    private static async Task StartUp()
    {
        var job = await File.ReadAllTextAsync(Path.Combine(Folders.Repository, "examples", "spring.yaml"));
        List<(JobResult Result, double Seconds, long PeakBytes)> runs = [];
        while (runs.Count < Repeats)
        {
            runs.Add(await ConsoleRun.Watched(job, Environment.ProcessorCount));
        }

        Table.Begin("examples/spring.yaml from start to exit", "Seconds", "Peak memory", "Mark");
        var seconds = runs.Select(run => run.Seconds).Median();
        var megabytes = runs.Max(run => run.PeakBytes) >> 20;
        Table.Row($"{seconds:0.00}", $"{megabytes} MB", "under 3 s and 200 MB");
    }

    /// <summary>
    /// Each measure's median over the seeds.
    /// The measures take turns, so that a change in the machine's pace reaches them all.
    /// </summary>
    private static async Task<double[]> Medians(int seeds, Func<int, Task<double[]>> measure)
    {
        List<double[]> rounds = [];
        for (var seed = 1; seed <= seeds; seed++)
        {
            rounds.Add(await measure(seed));
        }

        return [.. Enumerable.Range(0, rounds[0].Length).Select(column => rounds.Select(round => round[column]).Median())];
    }

    /// <summary>A null <see cref="Avx512"/> takes the machine as it is.</summary>
    private sealed record Race(
        string Algorithm,
        string Function,
        int Dimensions,
        int Population,
        long Evaluations,
        double Mark = 1,
        bool? Avx512 = null)
    {
        public bool CanRunHere => Avx512F.IsSupported || Avx512 != true;
    }
}
