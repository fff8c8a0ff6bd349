namespace OptCluster.Tests.Support.Processes;

/// <summary>
/// Jobs that run until they are stopped, and keep improving. Their epochs are so short that a local run catches up with a
/// cluster's quickly.
/// </summary>
internal static class EndlessJobs
{
    public const string Islands = """
        seed: 1
        problem: {builtin: rosenbrock, dimensions: 500}
        algorithm: {name: de, islands: 6, population: 10, interval: 1}
        stop: {generations: 1e9}
        """;

    public const string Swarms = """
        seed: 1
        problem: {builtin: rosenbrock, dimensions: 300}
        algorithm: {name: mspso, parts: 5, population: 6, masterIterations: 1, slaveIterations: 1}
        stop: {generations: 1e9}
        """;
}
