using System.ComponentModel;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Processes;

/// <summary>Finds the file that a command names, and explains why one cannot be started.</summary>
internal static class Executables
{
    private const UnixFileMode AnyRunBit = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static string SearchPath => Environment.GetEnvironmentVariable("PATH") ?? "/usr/local/bin:/usr/bin:/bin";

    private static string[] Endings => OperatingSystem.IsWindows() ? [".exe", ".com", ".bat", ".cmd", ""] : [""];

    /// <summary>
    /// A bare name is looked up on <c>PATH</c> and then among the shipped files; any other is a path from the working folder.
    /// </summary>
    public static string Find(string name, string folder)
    {
        var isBare = name == Path.GetFileName(name);
        var searched = isBare ? SearchPath.Split(Path.PathSeparator).Where(Path.IsPathRooted) : [];
        var onPath = searched.SelectMany(place => FilesNamed(name, place)).FirstOrDefault(MayRun);
        var found = onPath ?? FilesNamed(name, folder).FirstOrDefault();
        if (found is null)
        {
            throw new UnrunnableException(isBare
                ? $"'{name}' was not found on PATH. Install it, or give its full path in program.command."
                : $"'{name}' was not found. A relative path must name a file under the job's folder.");
        }

        return found;
    }

    public static bool MayRun(string path) => OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & AnyRunBit) != 0;

    public static UnrunnableException Explain(string name, string path, Win32Exception error) => new(error.NativeErrorCode switch
    {
        _ when OperatingSystem.IsWindows() => $"'{name}' could not be started. {error.Message}",
        Posix.AccessDenied when !MayRun(path) =>
            $"'{name}' is not executable. Run 'chmod +x' on it, or put its interpreter first in program.command.",
        Posix.AccessDenied =>
            $"'{name}' may not be run from {Path.GetDirectoryName(path)}. "
                + "If that is mounted noexec, set TMPDIR to another folder.",
        Posix.NotAProgram =>
            $"'{name}' is not a program for this machine. A script must start with a #! line, with no byte-order mark before it.",
        Posix.NoSuchFile =>
            $"'{name}' needs an interpreter or loader that was not found. "
                + "Check its #! line, and that its lines do not end in CRLF.",
        _ => $"'{name}' could not be started: {error.Message}.",
    });

    private static IEnumerable<string> FilesNamed(string name, string folder) =>
        Endings.Select(ending => Path.GetFullPath(name + ending, folder)).Where(File.Exists);
}
