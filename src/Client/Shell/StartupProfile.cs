using System.Runtime;

namespace OptCluster.Client.Shell;

/// <summary>
/// Most of the time that Orleans takes to start is JIT compilation. The runtime can record which methods a command needed,
/// and next time compile them ahead on a second processor. These profiles are kept in the user's cache folder; without them
/// a command is only slower.
/// </summary>
internal sealed class StartupProfile(string folder, string command) : IDisposable
{
    private static readonly string[] CommandsOnOrleans =
        ["run", "resume", "study", "submit", "jobs", "silos", "status", "watch", "result"];

    private (string Shared, string Own)? files;

    /// <summary>The runtime records only one profile at a time, for the whole process.</summary>
    public static StartupProfile? Current { get; private set; }

    public static StartupProfile? Begin(string[] args)
    {
        if (args is not [var command, ..] || !CommandsOnOrleans.Contains(command))
        {
            return null;
        }

        if (CacheFolder() is not { } cache)
        {
            return null;
        }

        var folder = Path.Combine(cache, CommandLine.Tool);
        IfPossible(() => Directory.CreateDirectory(folder));
        ProfileOptimization.SetProfileRoot(folder);
        Current = new StartupProfile(folder, command);
        Current.Record(command);
        return Current;
    }

    /// <summary>
    /// A profile holds 16,384 methods, and starting a silo takes most of them. So what follows gets a profile of its own.
    /// </summary>
    public void SiloHasStarted() => Record($"{command}-job");

    public void Dispose() => Finish();

    private static string? CacheFolder()
    {
        var variable = OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME";
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } named)
        {
            return named;
        }

        return Environment.GetEnvironmentVariable("HOME") is { Length: > 0 } home ? Path.Combine(home, ".cache") : null;
    }

    private static void IfPossible(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A cache that is empty or cannot be written is no reason to fail.
        }
    }

    private void Record(string name)
    {
        Finish();

        // The runtime writes a profile in place and trusts what it reads, so each process works on a copy of its own.
        var shared = Path.Combine(folder, $"{name}.jit");
        var own = $"{shared}.{Path.GetRandomFileName()}";
        IfPossible(() => File.Copy(shared, own));
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        IfPossible(() => File.Delete(own));
        files = (shared, own);
    }

    private void Finish()
    {
        if (files is var (shared, own))
        {
            ProfileOptimization.StartProfile(null);
            IfPossible(() => File.Move(own, shared, overwrite: true));
            files = null;
        }
    }
}
