namespace OptCluster.Input.Files;

/// <summary>Follows symbolic links, so that a job's folder cannot be used to send a file from elsewhere.</summary>
internal static class Links
{
    // Linux follows this many links before it reports a loop.
    private const int MostLinks = 40;

    public static bool StaysInside(string folder, string relativePath)
    {
        if (Resolve(Path.Combine(Environment.CurrentDirectory, folder)) is not { } root)
        {
            return false;
        }

        var prefix = Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar;
        var real = Resolve(Path.Combine(root, relativePath));
        return real is not null && real.StartsWith(prefix, StringComparison.Ordinal);
    }

    /// <summary>
    /// A full path with no link in any step, or null for a loop. A <c>..</c> after a link climbs from the link's target.
    /// </summary>
    private static string? Resolve(string fullPath)
    {
        Stack<string> steps = [];
        var real = PushSteps(fullPath, from: "", steps);
        var links = 0;
        while (links <= MostLinks && steps.TryPop(out var step))
        {
            var next = Path.GetFullPath(Path.Combine(real, step));
            if (new FileInfo(next).LinkTarget is { } target)
            {
                real = PushSteps(target, real, steps);
                links++;
            }
            else
            {
                real = next;
            }
        }

        return links <= MostLinks ? real : null;
    }

    /// <summary>Puts a path's steps before those that remain, and returns the folder that they start from.</summary>
    private static string PushSteps(string path, string from, Stack<string> steps)
    {
        var root = Path.GetPathRoot(path) ?? "";
        var added = path[root.Length..].Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);
        foreach (var step in added.Reverse())
        {
            steps.Push(step);
        }

        return root.Length > 0 ? root : from;
    }
}
