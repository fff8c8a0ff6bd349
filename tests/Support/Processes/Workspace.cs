namespace OptCluster.Tests.Support.Processes;

/// <summary>A user's folder, in which the real console is run.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("optcluster-test-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public string PathOf(string relative) => Path.Combine(root, relative);

    public void Write(string relative, string text)
    {
        new FileInfo(PathOf(relative)).Directory?.Create();
        File.WriteAllText(PathOf(relative), text);
    }

    public string Read(string relative) => File.ReadAllText(PathOf(relative));

    /// <param name="commandLine">Arguments, separated by spaces.</param>
    public ChildProcess Start(string commandLine) =>
        ConsoleProcess.Start(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), Variables, root);

    /// <summary>Runs a command that must end with this exit code, and without a stack trace.</summary>
    public async Task<(string Output, string Errors)> Run(string commandLine, int exitCode = 0)
    {
        using var console = Start(commandLine);
        var ended = await console.Exit();
        return ended == exitCode && !console.Errors.Contains("   at ", StringComparison.Ordinal)
            ? (console.Output, console.Errors)
            : throw new InvalidOperationException(
                $"'{commandLine}' was to end with {exitCode} and no stack trace, and ended with {ended}:\n{console.Errors}");
    }

    public async Task<JobResult> Result(string commandLine, int exitCode = 0) =>
        JobResult.FromJson((await Run($"{commandLine} --json", exitCode)).Output);

    public void Dispose() => Directory.Delete(root, recursive: true);
}
