using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Input.Files;

/// <summary>Reads the user's disk within a limit, and turns each failure into an error that says what to do.</summary>
internal static class DiskFiles
{
    private const int BlockBytes = 1 << 16;

    /// <summary>
    /// A file's bytes, or null if there are more than allowed. The place, if any, is where the file was named.
    /// </summary>
    public static byte[]? Read(string path, long mostBytes, Place? place)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return stream.CanSeek && stream.Length > mostBytes ? null : ReadAtMost(stream, mostBytes);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            var cause = WhyUnreadable(path, error);
            throw place is { } named ? new InputException(named, cause) : new InputException(cause);
        }
    }

    /// <summary>The files under a folder, relative to it, with <c>/</c> between the steps.</summary>
    public static List<string> List(string folder, Place place)
    {
        var everything = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = 0,
            MaxRecursionDepth = Limits.DocumentDepth,
        };
        List<string> files = [.. Directory.EnumerateFiles(folder, "*", everything).Take(Limits.NamedFiles + 1)];
        if (files.Count > Limits.NamedFiles)
        {
            throw new InputException(
                place, Invariant($"{Show(folder)} holds more than {Limits.NamedFiles:N0} files, which is the limit for a job."));
        }

        return files.ConvertAll(file => Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/'));
    }

    public static bool IsExecutable(string path) =>
        !OperatingSystem.IsWindows() && File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute);

    // A pipe or a device does not know its length, and may have no end.
    private static byte[]? ReadAtMost(FileStream stream, long mostBytes)
    {
        using var content = new MemoryStream(stream.CanSeek ? (int)stream.Length : 0);
        var block = new byte[BlockBytes];
        while (stream.Read(block) is var count and > 0)
        {
            if (content.Length + count > mostBytes)
            {
                return null;
            }

            content.Write(block, 0, count);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
    }

    private static string WhyUnreadable(string path, Exception error)
    {
        if (Directory.Exists(path))
        {
            return $"{Show(path)} is a folder, where a file is needed.";
        }

        return error is FileNotFoundException or DirectoryNotFoundException or ArgumentException
            ? $"there is no file {Show(path)}.{SuggestSimilarName(path)}"
            : $"{Show(path)} cannot be read: {error.Message}";
    }

    private static string SuggestSimilarName(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } above ? above : ".";
        var neighbours = Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(Limits.NamedFiles)
            : [];
        var names = neighbours.Select(file => Path.GetFileName(file)).Order(StringComparer.Ordinal);
        return Suggestion.Hint(Path.GetFileName(path), names);
    }

    private static string Show(string path) => path.Length <= Limits.NameLength * 2 ? $"'{path}'" : NodeValues.Quote(path);
}
