using OptCluster.Evaluations;
using OptCluster.Input;

namespace OptCluster.Programs;

/// <summary>
/// One slot's own copy of a job's files. It holds only plain files and folders at first, so no link can lead out of it.
/// </summary>
internal sealed class WorkingFolder : IDisposable
{
    public WorkingFolder(string root, string mark, IReadOnlyList<JobFile> files)
    {
        Root = root;
        Mark = mark;
        try
        {
            Directory.CreateDirectory(root);
            foreach (var file in files)
            {
                Write(file);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Root { get; }

    /// <summary>The value in their environment that identifies the processes started in this folder.</summary>
    public string Mark { get; }

    /// <summary>Removes what it can. A program may leave files that this process is not allowed to delete.</summary>
    public static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What stays is in the system's temporary folder, and must not end the job.
        }
    }

    public void Dispose() => Remove(Root);

    private void Write(JobFile file)
    {
        var path = Path.GetFullPath(file.Path, Root);
        if (!path.StartsWith(Root + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw new UnrunnableException($"the shipped path '{file.Path}' leads out of the working folder.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path) ?? Root);
        File.WriteAllBytes(path, file.Content);
        if (file.IsExecutable && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | UnixFileMode.UserExecute);
        }
    }
}
