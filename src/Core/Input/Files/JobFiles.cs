using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Input.Files;

/// <summary>
/// The files that a job names. On the user's machine they come from the disk and are kept, so that they travel with the job.
/// Anywhere else they come from what was kept, and a job can never read the disk of a silo.
/// </summary>
internal sealed class JobFiles
{
    // The job's folder on the user's machine; null anywhere else.
    private readonly string? folder;
    private readonly SortedDictionary<string, JobFile> kept = new(StringComparer.Ordinal);
    private long keptBytes;

    private JobFiles(string? folder) => this.folder = folder;

    /// <summary>Every file read so far, in the order of their paths.</summary>
    public JobFile[] Kept => [.. kept.Values];

    public static JobFiles In(string folder) => new(folder);

    public static JobFiles From(JobSource source)
    {
        var files = new JobFiles(folder: null);
        foreach (var file in source.Files)
        {
            files.Keep(file, new Place(source.FileName));
        }

        return files;
    }

    /// <summary>Reads the file that a node names, by an absolute path or one relative to the job file.</summary>
    public JobFile Read(Node path, string what) => Read(Tidy(path.AsText(what)), path.Place);

    /// <summary>The same, decoded, with the name to give in errors.</summary>
    public (string Name, string Text) ReadText(Node path, string what)
    {
        var file = Read(path, what);
        return (file.Path, TextDecoder.Decode(file.Content, file.Path));
    }

    /// <summary>Whether the text is the relative path of a file under the job's folder.</summary>
    public bool CanShip(string path)
    {
        var tidy = Tidy(path);
        if (!IsInside(tidy))
        {
            return false;
        }

        return folder is null ? kept.ContainsKey(tidy) : File.Exists(Path.Combine(folder, tidy));
    }

    /// <summary>
    /// A file, or all the files in a folder. Their paths are relative, use <c>/</c> and never lead out of the job's folder.
    /// </summary>
    public JobFile[] Ship(string path, Place place)
    {
        var tidy = Tidy(path);
        if (!IsInside(tidy))
        {
            throw new InputException(
                place,
                $"{NodeValues.Quote(path)} is not under the job's folder, and only files there are sent with a job. "
                    + "Move or copy it there.");
        }

        List<JobFile> shipped = [];
        foreach (var file in FilesAt(tidy, place).Order(StringComparer.Ordinal))
        {
            RefuseLinkOut(file, place);
            shipped.Add(Read(file, place));
        }

        return [.. shipped];
    }

    private IEnumerable<string> FilesAt(string tidy, Place place)
    {
        if (CanShip(tidy))
        {
            return [tidy];
        }

        var prefix = tidy.Length == 0 ? "" : $"{tidy}/";
        if (folder is null)
        {
            return kept.Keys.Where(key => key.StartsWith(prefix, StringComparison.Ordinal) && key == Tidy(key) && IsInside(key));
        }

        // A path that does not exist is returned as it is, so that reading it reports the error.
        var fullPath = Path.Combine(folder, tidy);
        return Directory.Exists(fullPath) ? DiskFiles.List(fullPath, place).Select(file => prefix + file) : [tidy];
    }

    private void RefuseLinkOut(string path, Place place)
    {
        if (folder is not null && !Links.StaysInside(folder, path))
        {
            throw new InputException(
                place,
                $"{NodeValues.Quote(path)} is a link that leads out of the job's folder. "
                    + "Copy the file there, or use an absolute path that each silo has.");
        }
    }

    private JobFile Read(string path, Place place)
    {
        if (kept.TryGetValue(path, out var file))
        {
            return file;
        }

        if (folder is null)
        {
            throw new InputException(place, $"the file {NodeValues.Quote(path)} was not sent with the job.");
        }

        var fullPath = Path.Combine(folder, path);
        var content = DiskFiles.Read(fullPath, Limits.NamedFileBytes - keptBytes, place) ?? throw TooLarge(path, place);
        return Keep(new JobFile(path, content, DiskFiles.IsExecutable(fullPath)), place);
    }

    private JobFile Keep(JobFile file, Place place)
    {
        kept[file.Path] = file;
        keptBytes += file.Content.Length;
        if (keptBytes > Limits.NamedFileBytes || kept.Count > Limits.NamedFiles)
        {
            throw TooLarge(file.Path, place);
        }

        return file;
    }

    private static InputException TooLarge(string path, Place place) => new(
        place,
        $"with {NodeValues.Quote(path)}, the job's files pass the limit of "
            + Invariant($"{Limits.NamedFileBytes >> 20} MB in {Limits.NamedFiles:N0} files."));

    /// <summary>One spelling for each path, on every system: forward slashes, and no needless <c>.</c> or <c>..</c>.</summary>
    private static string Tidy(string path)
    {
        path = path.Trim().Replace('\\', '/');
        List<string> steps = [];
        foreach (var step in path.Split('/').Where(step => step is not ("" or ".")))
        {
            if (step == ".." && steps is [.., not ".."])
            {
                steps.RemoveAt(steps.Count - 1);
            }
            else
            {
                steps.Add(step);
            }
        }

        // One leading slash marks an absolute path, and two mark a network share.
        var leadingSlashes = path.Length - path.TrimStart('/').Length;
        return path[..Math.Min(2, leadingSlashes)] + string.Join('/', steps);
    }

    private static bool IsInside(string tidy)
    {
        var isAbsolute = tidy is ['/', ..] or [_, ':', ..];
        var climbsOut = tidy is ".." or ['.', '.', '/', ..];
        return !isAbsolute && !climbsOut;
    }
}
