using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

/// <summary>A user's folder, in which the real console is run.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public Dictionary<string, string> Variables { get; } = [];

    public string PathOf(string relative) => folder.PathOf(relative);

    public void Write(string relative, string text) => folder.Write(relative, text);

    public string Read(string relative) => File.ReadAllText(PathOf(relative));

    /// <param name="commandLine">Arguments, separated by spaces.</param>
    public ChildProcess Start(string commandLine) =>
        ConsoleProcess.Start(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), Variables, folder.Root);

    /// <summary>Runs a command that must end with this exit code, and without a stack trace.</summary>
    public async Task<(string Output, string Errors)> Run(string commandLine, int exitCode = 0)
    {
        using var console = Start(commandLine);
        Assert.True(await console.Exit() == exitCode, $"'{commandLine}' ended with {await console.Exit()}, not {exitCode}:\n{console.Errors}");
        Assert.DoesNotContain("   at ", console.Errors);
        return (console.Output, console.Errors);
    }

    public async Task<JobResult> Result(string commandLine, int exitCode = 0) => JobResult.FromJson((await Run($"{commandLine} --json", exitCode)).Output);

    public void Dispose() => folder.Dispose();
}
