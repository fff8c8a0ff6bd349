using System.Text.RegularExpressions;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Manual;

/// <summary>
/// Follows the page up to the cluster, as a reader does: saves its files, types its commands, and checks its figures.
/// </summary>
public sealed partial class TutorialTests : IDisposable
{
    public const string Page = "docs/tutorial.md";

    private const double LeastMetal = 264.36;

    private static readonly string[] Steps = File.ReadAllText(Repository.PathOf(Page)).Split("\n## ");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task The_formula_is_solved_repeated_extended_and_studied()
    {
        var solved = await Follow(step: 1);
        var first = ResultIn("first");
        Assert.Equal(3.745, first.Best.Number("radius"), 0.0005);
        Assert.Equal(7.490, first.Best.Number("height"), 0.0005);
        Assert.Equal(LeastMetal, first.Best.Number("objective"), 0.005);
        Assert.Contains("binding", solved[^1]);
        Assert.Contains("Settled", solved[^1]);
        Assert.Contains(first.Fingerprint, workspace.Read("first/report.html"));

        var changed = await Follow(step: 2);
        Assert.DoesNotContain(first.Fingerprint, changed[0]);
        Assert.Contains(first.Fingerprint, changed[1]);
        Assert.Equal(50_000, ResultIn("first").Evaluations);

        Assert.Matches("(?s)auto.*de.*pso", Assert.Single(await Follow(step: 3)));
    }

    [Fact]
    public async Task The_program_comes_close_to_the_same_can()
    {
        await Follow(step: 4);
        var result = ResultIn("simulated");
        Assert.Equal((200, 0, true), (result.Evaluations, result.FailedEvaluations, result.Best.Feasible));
        Assert.Equal(LeastMetal, result.Best.Number("metal"), 0.01 * LeastMetal);
        Assert.Empty(result.Warnings);
        Assert.Equal(1 + 200, File.ReadAllLines(workspace.PathOf("simulated/evaluations.csv")).Length);
    }

    [GeneratedRegex(@"this as `([^`]+)`:\s+```\w+\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FileToSave();

    [GeneratedRegex("^optcluster (.+)$", RegexOptions.Multiline)]
    private static partial Regex Command();

    /// <summary>Returns what each of the step's commands prints.</summary>
    private async Task<List<string>> Follow(int step)
    {
        foreach (Match file in FileToSave().Matches(Steps[step]))
        {
            workspace.Write(file.Groups[1].Value, file.Groups[2].Value);
        }

        List<string> printed = [];
        foreach (Match command in Command().Matches(Steps[step]))
        {
            printed.Add((await workspace.Run(command.Groups[1].Value)).Output);
        }

        return printed;
    }

    private JobResult ResultIn(string folder) => JobResult.FromJson(workspace.Read($"{folder}/result.json"));
}
