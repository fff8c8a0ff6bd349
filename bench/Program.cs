using System.Globalization;
using OptCluster.Bench;
using OptCluster.Bench.Decomposition;
using OptCluster.Bench.Formulas;
using OptCluster.Bench.Fronts;
using OptCluster.Bench.Papers;
using OptCluster.Bench.Programs;
using OptCluster.Bench.Quality;
using OptCluster.Bench.Recovery;
using OptCluster.Bench.Scale;
using OptCluster.Bench.Speed;
using OptCluster.Bench.Tours;
using OptCluster.Bench.Transport;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

Suite[] suites =
[
    new("formulas", "the cost of compiling and scoring formulas", FormulaSuite.Run),
    new("speed", "evaluations a second beside pagmo, time to a target, and start-up", SpeedSuite.Run),
    new("growth", "time and memory at ten times the size, and allocation in a generation", GrowthSuite.Run),
    new("transport", "mspso beside pso and the best-known fronts; 'all' for every size and variant", TransportSuite.Run),
    new("fronts", "auto, nsga2, pso and mspso on problems with several objectives", FrontsSuite.Run),
    new("groups", "mspso beside pso on 1,000 variables in independent groups", DecompositionSuite.Run),
    new("papers", "the published experiments of qpga, saga, mpga and made", PapersSuite.Run),
    new("recovery", "seconds until a job on three silos advances again after each kind of fault", RecoverySuite.Run),
    new("load", "five minutes at full load, counting evicted silos", LoadSuite.Run),
    TourSuite.Suite,
    PermutationSuite.Suite,
    new("threads", "the silo against the in-process runner, and one thread against two", ThreadsSuite.Run),
    new("silos", "one silo against two, on PostgreSQL", SilosSuite.Run),
    new("headstarts", "two silos with and without head starts", HeadStartSuite.Run),
    new("crowd", "200 jobs at once, and 1,024 islands, on four silos", CrowdSuite.Run),
    new("model", "the costs of coordination, and the silos that one job can use", ModelSuite.Run),
    new("slots", "how busy a program keeps the slots of four silos", SlotSuite.Run),
    new("stream", "the time that stream mode and the journal add to an evaluation", StreamSuite.Run),
    new("quality", "the default algorithm's answers on fixed budgets, beside pagmo's", QualitySuite.Run),
    new("verdicts", "how often the report calls a wrong answer settled", VerdictSuite.Run),
];

string[] performance = ["speed", "threads", "silos", "headstarts", "growth", "crowd", "model"];
Suite[] parts = [.. performance.Select(name => suites.Single(suite => suite.Name == name))];
suites = [new("performance", $"every goal of speed and scale: {string.Join(", ", performance)}", _ => RunAll(parts)), .. suites];

if (suites.FirstOrDefault(suite => suite.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("Usage: dotnet run --project bench -c Release -- SUITE [ARGUMENTS]");
    foreach (var suite in suites)
    {
        Console.Error.WriteLine($"  {suite.Name,-12} {suite.Summary}");
    }

    return 2;
}

await chosen.Run(args[1..]);
return 0;

static async Task RunAll(Suite[] suites)
{
    foreach (var suite in suites)
    {
        await suite.Run([]);
    }
}
