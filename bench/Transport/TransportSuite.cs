using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Model.Fronts;
using OptCluster.Running;

namespace OptCluster.Bench.Transport;

/// <summary>
/// Master and slave swarms against a lone swarm and the best-known fronts.
/// Every figure depends only on the budget and the seeds.
/// </summary>
internal static class TransportSuite
{
    private const int Seeds = 5;
    private const string Default = "mspso";
    private const string WithoutHandovers = "{name: mspso, handovers: 0}";
    private const string Paper = "{name: mspso, slaveScore: share, repair: proportional}";
    private const string Lone = "pso";
    private const string LoneProportional = "{name: pso, repair: proportional}";

    private static readonly string[] Small = ["3x4", "3x8", "5x5", "5x10", "8x6", "8x12", "10x7"];
    private static readonly string[] Large = ["10x14", "12x8", "12x16", "15x10", "15x20"];

    /// <summary>
    /// By default the five largest instances with the default settings; with the argument <c>all</c>, every size
    /// and every variant.
    /// </summary>
    public static async Task Run(string[] arguments)
    {
        var all = arguments.Contains("all");
        (string Title, string Algorithm, string Rival)[] variants = all
            ? [("mspso", Default, Lone), ("no handovers", WithoutHandovers, Lone), ("as published", Paper, LoneProportional)]
            : [("mspso", Default, Lone)];
        string[] rivals = [.. variants.Select(variant => variant.Rival).Distinct()];
        var rivalTitles = rivals.Select(rival => rival == Lone ? "pso" : "pso, proportional");
        Table.Begin(
            "Distance from the best-known front (covers / is covered by pso with the same repair); "
            + $"300,000 evaluations, seeds 1 to {Seeds}",
            ["Instance", .. variants.Select(variant => variant.Title), .. rivalTitles]);

        var bestKnown = BestKnownFronts.Read();
        List<Figures[]> large = [];
        foreach (var instance in all ? [.. Small, .. Large] : Large)
        {
            Dictionary<string, double[][][]> fronts = [];
            foreach (var algorithm in variants.Select(variant => variant.Algorithm).Concat(rivals))
            {
                fronts[algorithm] = await Solve(instance, algorithm);
            }

            Figures[] row =
            [
                .. variants.Select(variant => Measure(fronts[variant.Algorithm], fronts[variant.Rival], bestKnown[instance])),
                .. rivals.Select(rival => Measure(fronts[rival], null, bestKnown[instance])),
            ];
            Table.Row([instance, .. row.Select(figures => figures.ToString())]);
            if (Large.Contains(instance))
            {
                large.Add(row);
            }
        }

        var means = Enumerable.Range(0, large[0].Length).Select(column => Figures.Mean(large.ConvertAll(row => row[column])));
        Table.Row(["mean from 10x14 up", .. means.Select(mean => mean.ToString())]);
        Console.WriteLine("\nThe marks for mspso's mean: within 2%, covering at least 90%, covered at most 5%.");
    }

    private static async Task<double[][][]> Solve(string instance, string algorithm)
    {
        var text = $"{{problem: {{transport: {instance}.json}}, algorithm: {algorithm}, stop: {{evaluations: 300000}}}}";
        var job = JobReader.Read(new JobSource("transport.yaml", text), JobFiles.In(Folders.Data("transport")));
        var fronts = new double[Seeds][][];
        for (var seed = 1; seed <= Seeds; seed++)
        {
            fronts[seed - 1] = ResultFront.Minimized(await new InProcessRun(job.WithSeed(seed)).Finish(), job.Problem);
        }

        return fronts;
    }

    private static Figures Measure(double[][][] fronts, double[][][]? rivals, IEnumerable<double[]> bestKnown) => new(
        fronts.Average(front => BestKnownFronts.Distance(front, bestKnown)),
        rivals is null ? null : fronts.Zip(rivals, FrontPoints.Coverage).Average(),
        rivals?.Zip(fronts, FrontPoints.Coverage).Average());

    private sealed record Figures(double Distance, double? Covers, double? Covered)
    {
        public static Figures Mean(List<Figures> all) =>
            new(all.Average(each => each.Distance), all.Average(each => each.Covers), all.Average(each => each.Covered));

        public override string ToString() =>
            Covers is null ? $"{Distance:0.00%}" : $"{Distance:0.00%} ({Covers:0%} / {Covered:0%})";
    }
}
