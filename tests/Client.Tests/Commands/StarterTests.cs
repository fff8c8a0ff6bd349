using System.Text.Json.Nodes;
using OptCluster.Client.Local;
using OptCluster.Client.Shell;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

/// <summary>What a newcomer types first.</summary>
public sealed class StarterTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("formula", "objective", 553.58, 553.59)]
    [InlineData("program", "objective", 3.6644, 4.5)]
    [InlineData("fit", "objective", 0, 3)]
    [InlineData("tour", "length", 1, 5_000)]
    [InlineData("multi", "cost", 0, 1)]
    public async Task Each_template_runs_as_written(string template, string objective, double least, double most)
    {
        await workspace.Run($"init {template} --out new");

        var result = await TestJobs.Run(JobReader.Load(workspace.PathOf($"new/{template}.yaml")));

        var answer = result.Best ?? result.Front[0];
        Assert.True(answer.Feasible);
        Assert.InRange(answer.Objectives[objective], least, most);
        Assert.Contains($"$schema={Template.SchemaFile}", workspace.Read($"new/{template}.yaml"));
        Assert.Equal(Template.Schema, workspace.Read($"new/{Template.SchemaFile}"));
    }

    [Fact]
    public async Task Init_never_overwrites()
    {
        workspace.Write("beam.py", "mine");

        Assert.Contains("beam.py exists already", (await workspace.Run("init program", exitCode: 2)).Errors);
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(workspace.PathOf("")))));
    }

    [Fact]
    public async Task Validate_prints_the_resolved_settings_and_one_point()
    {
        await workspace.Run("init");

        var (output, _) = await workspace.Run(
            "validate job.yaml --json --set algorithm=de --set stop= --set problem.start={radius:\t1,height:\t2}");

        var settings = JsonNode.Parse(output);
        Assert.Equal((4, 100_000), ((int)settings["algorithm"]["islands"], (int)settings["stop"]["evaluations"]));
        Assert.Equal(6 * Math.PI, (double)settings["point"]["objectives"]["objective"], 1e-12);
        Assert.Empty(Directory.GetDirectories(workspace.PathOf("")));
    }

    [Fact]
    public async Task Help_and_version_work()
    {
        Assert.Equal(ResultBuilder.Version, (await workspace.Run("--version")).Output.Trim());
        Assert.Contains("optcluster run job.yaml --seed 7", (await workspace.Run("run --help")).Output);
    }

    [Fact]
    public void Every_command_has_examples_that_parse()
    {
        foreach (var command in Client.Commands.Create())
        {
            var examples = Assert.IsType<ConsoleCommand>(command, exactMatch: false).Examples;

            Assert.NotEmpty(examples);
            Assert.All(examples, example => Assert.Empty(new System.CommandLine.RootCommand { command }.Parse(example).Errors));
        }
    }
}
