using System.Runtime;

namespace OptCluster.Client.Shell;

/// <summary>
/// Starting Orleans is mostly compiling it. The runtime can note which methods a command needed, and next time compile them ahead on a second
/// processor. The notes are kept in the user's cache folder; without them a command is only slower.
/// </summary>
internal sealed class StartupProfile(string shared, string own) : IDisposable
{
    private static readonly string[] CommandsOnOrleans = ["run", "resume", "study", "submit", "jobs", "silos", "status", "watch", "result"];

    public static StartupProfile? Begin(string[] args)
    {
        if (args is not [var command, ..] || !CommandsOnOrleans.Contains(command) || CacheFolder() is not { Length: > 0 } cache)
        {
            return null;
        }

        // The runtime writes a profile in place and trusts what it reads, so each process works on a copy of its own.
        var folder = Path.Combine(cache, CommandLine.Tool);
        var shared = Path.Combine(folder, $"{command}.jit");
        var own = $"{shared}.{Path.GetRandomFileName()}";
        IfPossible(() => Directory.CreateDirectory(folder));
        IfPossible(() => File.Copy(shared, own));
        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        IfPossible(() => File.Delete(own));
        return new StartupProfile(shared, own);
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        IfPossible(() => File.Move(own, shared, overwrite: true));
    }

    private static string? CacheFolder() =>
        Environment.GetEnvironmentVariable(OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME") is { Length: > 0 } named ? named
        : Environment.GetEnvironmentVariable("HOME") is { Length: > 0 } home ? Path.Combine(home, ".cache")
        : null;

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
}
