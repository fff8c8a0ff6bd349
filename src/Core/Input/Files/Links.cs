namespace OptCluster.Input.Files;

/// <summary>Follows symbolic links, so that a job's folder cannot be used to send a file from elsewhere.</summary>
internal static class Links
{
    // What Linux follows before it calls a path a loop.
    private const int MostLinks = 40;

    public static bool StaysInside(string folder, string relativePath) =>
        Resolve(Path.Combine(Environment.CurrentDirectory, folder)) is { } root
        && Resolve(Path.Combine(root, relativePath)) is { } real
        && real.StartsWith(Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    /// <summary>A full path with no link in any step, or null for a loop. A <c>..</c> after a link climbs from the link's target.</summary>
    private static string? Resolve(string fullPath)
    {
        Stack<string> steps = [];
        var real = Enter(fullPath, from: "", steps);
        var links = 0;
        while (links <= MostLinks && steps.TryPop(out var step))
        {
            var next = Path.GetFullPath(Path.Combine(real, step));
            var target = new FileInfo(next).LinkTarget;
            (real, links) = target is null ? (next, links) : (Enter(target, real, steps), links + 1);
        }

        return links <= MostLinks ? real : null;
    }

    /// <summary>Puts a path's steps before those that remain, and returns the folder that they start from.</summary>
    private static string Enter(string path, string from, Stack<string> steps)
    {
        var root = Path.GetPathRoot(path) ?? "";
        foreach (var step in path[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries).Reverse())
        {
            steps.Push(step);
        }

        return root.Length > 0 ? root : from;
    }
}
