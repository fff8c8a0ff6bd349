using OptCluster.Input;
using OptCluster.Programs.Processes;

namespace OptCluster.Programs;

/// <summary>Creates this process's working folders and starts its programs, and sees that none of them outlives it.</summary>
internal sealed class ProgramHost : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("optcluster-slots-").FullName;
    private readonly string markPrefix = $"{Guid.NewGuid():N}-";
    private readonly Watchdog? watchdog;
    private int folders;

    public ProgramHost() => watchdog = OperatingSystem.IsWindows() ? null : new Watchdog(markPrefix, root);

    public WorkingFolder NewFolder(IReadOnlyList<JobFile> files)
    {
        var name = FormattableString.Invariant($"{Interlocked.Increment(ref folders)}");
        return new WorkingFolder(Path.Combine(root, name), markPrefix + name, files);
    }

    public Child Start(Launch launch) => watchdog is null ? new WindowsChild(launch) : new PosixChild(launch, watchdog);

    public void Dispose()
    {
        WorkingFolder.Remove(root);
        watchdog?.Dispose();
    }
}
