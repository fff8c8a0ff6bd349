using OptCluster.Jobs;

namespace OptCluster.Tests.Manual;

public sealed class PublishedJobTests
{
    public static TheoryData<string> Examples => [.. PublishedJobs.Examples];

    /// <summary>The tutorial's jobs need its other files, and <see cref="TutorialTests"/> runs them with those.</summary>
    public static TheoryData<string> InTheManual =>
        [.. PublishedJobs.InTheManual.Keys.Where(place => !place.StartsWith(TutorialTests.Page, StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_runs_as_written_to_a_feasible_answer(string path)
    {
        var result = await Run(path);

        Assert.Equal(JobStatus.Completed, result.Status);
        Assert.True((result.Best ?? result.Front[0]).Feasible);
    }

    [Theory]
    [MemberData(nameof(InTheManual))]
    public async Task A_job_in_the_manual_runs(string place)
    {
        var yaml = PublishedJobs.InTheManual[place];
        var job = TestJobs.Read(yaml);

        // The manual may show a search of hours; its start is enough to show that the job works.
        var budget = Math.Min(job.Stop.Evaluations ?? long.MaxValue, job.Problem.IsExpensive ? 20 : 2_000);
        var result = await TestJobs.Run(JobReader.Read(job.Source with { Extensions = [$"stop.evaluations={budget}"] }));

        Assert.Equal(JobStatus.Completed, result.Status);
    }

    [Fact]
    public void No_example_or_template_earns_a_warning()
    {
        var templates = Client.Local.Template.Names.Select(name => $"src/Client/Templates/{name}/{name}.yaml");

        Assert.All(
            PublishedJobs.Examples.Concat(templates),
            path => Assert.Empty(JobReader.Load(Repository.PathOf(path)).Warnings));
    }

    [Theory]
    [InlineData("examples/spring.yaml", 0.012666, 0.01267)]
    [InlineData("examples/shelf.yaml", 23.518124, 23.5182)]
    public async Task An_example_finds_its_known_optimum(string path, double least, double most) =>
        Assert.InRange((await Run(path)).Best.Objectives.Values.Single(), least, most);

    private static Task<JobResult> Run(string path) => TestJobs.Run(JobReader.Load(Repository.PathOf(path)));
}
