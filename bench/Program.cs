using System.Globalization;
using OptCluster.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

Suite[] suites =
[
    new("formulas", "the cost of compiling and scoring formulas", OptCluster.Bench.Formulas.FormulaSuite.Run),
    new("speed", "evaluations a second beside pagmo, time to a target, and start-up", OptCluster.Bench.Speed.SpeedSuite.Run),
    new("growth", "time and memory at ten times the size, and allocation in a generation", OptCluster.Bench.Speed.GrowthSuite.Run),
    new("transport", "mspso beside pso and the best-known fronts; 'all' for every size and variant", OptCluster.Bench.Transport.TransportSuite.Run),
    new("fronts", "auto, nsga2, pso and mspso on problems with several objectives", OptCluster.Bench.Fronts.FrontsSuite.Run),
    new("groups", "mspso beside pso on 1,000 variables in independent groups", OptCluster.Bench.Decomposition.DecompositionSuite.Run),
    new("papers", "the published experiments of qpga, saga, mpga and made", OptCluster.Bench.Papers.PapersSuite.Run),
    new("recovery", "seconds until a job on three silos advances again after each kind of fault", OptCluster.Bench.Recovery.RecoverySuite.Run),
    new("load", "five minutes at full load, counting evicted silos", OptCluster.Bench.Recovery.LoadSuite.Run),
    OptCluster.Bench.Tours.TourSuite.Suite,
    OptCluster.Bench.Tours.PermutationSuite.Suite,
    new("threads", "the silo against the in-process runner, and one thread against two", OptCluster.Bench.Scale.ThreadsSuite.Run),
    new("silos", "one silo against two, on PostgreSQL", OptCluster.Bench.Scale.SilosSuite.Run),
    new("crowd", "200 jobs at once, and 1,024 islands, on four silos", OptCluster.Bench.Scale.CrowdSuite.Run),
    new("model", "the costs of coordination, and the silos that one job can use", OptCluster.Bench.Scale.ModelSuite.Run),
    new("slots", "how busy a program keeps the slots of four silos", OptCluster.Bench.Programs.SlotSuite.Run),
    new("stream", "the time that stream mode and the journal add to an evaluation", OptCluster.Bench.Programs.StreamSuite.Run),
    new("quality", "the default algorithm's answers on fixed budgets, beside pagmo's", OptCluster.Bench.Quality.QualitySuite.Run),
];

string[] performance = ["speed", "threads", "silos", "growth", "crowd", "model"];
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
