namespace OptCluster.Tests.Support.Processes;

/// <summary>A real silo that has joined its cluster.</summary>
/// <param name="Address">As results and <c>optcluster silos</c> show it.</param>
internal sealed record SiloProcess(ChildProcess Process, string Address)
{
    public static async Task<SiloProcess> Ready(ChildProcess process) =>
        new(process, (await process.Says(@"Silo (\S+) is ready")).Groups[1].Value);
}
