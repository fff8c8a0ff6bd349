using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Jobs;

namespace OptCluster.Tests.Jobs;

internal static class Samples
{
    private const string Rastrigin = """
        problem:
          variables: {x: {min: -5, max: 5, size: 12}}
          minimize: sum(x^2 + 10 - 10*cos(2*pi*x))
        algorithm: {name: de, islands: 4, population: 10, interval: 5}
        stop: {evaluations: 4003}
        """;

    /// <summary>Options under which every epoch ends in a checkpoint.</summary>
    public static GrainOptions EveryEpoch { get; } =
        MemoryCluster.Brisk with { CheckpointInterval = TimeSpan.Zero, CheckpointShare = 1 };

    /// <summary>Twenty short epochs, too few to converge, so that any slip shows in the fingerprint.</summary>
    public static JobSource Short(params string[] overrides) => MemoryCluster.Source(Rastrigin, overrides);

    /// <summary>A job whose first epoch does not end.</summary>
    public static JobSource Endless(params string[] overrides) =>
        Short(["algorithm.interval=2000000000", "stop.evaluations=1e15", .. overrides]);

    public static async Task<string> Fingerprint(JobSource source) => (await TestJobs.Run(JobReader.Read(source))).Fingerprint;
}
