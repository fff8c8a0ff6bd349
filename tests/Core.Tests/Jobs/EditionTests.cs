using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests.Jobs;

public sealed class EditionTests
{
    private const string Text = "{seed: 1, problem: {builtin: rastrigin, dimensions: 4}, stop: {evaluations: 20000}}";

    private static readonly FunctionProblem Program = new(x => x.Sum(), Variable.Reals("x", 3, -5, 5)) { ActsAsProgram = true };

    [Fact]
    public void A_new_job_has_the_current_edition_and_keeps_it_when_it_is_stored()
    {
        var stored = StateSerializer.Load<JobSource>(StateSerializer.Save(Job.Parse(Text).WithSeed(2).Source));

        Assert.Same(Edition.Current, Edition.Of(stored));
    }

    [Fact]
    public void The_current_edition_is_that_of_this_version() =>
        Assert.Equal(typeof(Job).Assembly.GetName().Version.ToString(2), Edition.Current.Name);

    [Fact]
    public void A_job_without_an_edition_stays_in_the_first_when_it_is_read_and_stored_again()
    {
        var job = JobReader.Read(new JobSource("job.yaml", Text) { Edition = null, Extensions = ["stop.evaluations=30000"] });

        Assert.Same(Edition.First, Edition.Of(StateSerializer.Load<JobSource>(StateSerializer.Save(job.Source))));
    }

    [Fact]
    public void A_job_from_a_later_version_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => JobReader.Read(new JobSource("job.yaml", Text) { Edition = "99.0" }));

        Assert.Matches("^job.yaml: .*OptCluster 99.0.*Upgrade", refusal.Message);
    }

    [Fact]
    public async Task The_edition_decides_the_members_of_the_portfolio()
    {
        var later = Edition.First with { PortfolioMembers = ["coordinate", "lshade"] };

        Assert.Equal(["cmaes", "coordinate", "lshade", "sqp", "surrogate"], await KindsUnder(Edition.First));
        Assert.Equal(["coordinate", "lshade", "surrogate"], await KindsUnder(later));
    }

    [Fact]
    public void The_edition_decides_the_budget_and_the_batch_of_a_program()
    {
        var later = Edition.First with { ProgramBudget = 77, ProgramPopulation = 5 };

        Assert.Equal((1_000, 8), (AutoUnder(Edition.First).Stop.Evaluations, AutoUnder(Edition.First).Algorithm.Width));
        Assert.Equal((77, 5), (AutoUnder(later).Stop.Evaluations, AutoUnder(later).Algorithm.Width));
    }

    private static Job AutoUnder(Edition edition)
    {
        var stop = StopReader.Read(null, Program, edition);
        var (algorithm, settings) = Catalogue.Configure(new ScalarNode(new Place("test"), "auto"), Program, stop, edition);
        return new Job("test", new SearchSpec(Program, algorithm, 1, stop), settings);
    }

    private static async Task<string[]> KindsUnder(Edition edition) =>
        [.. (await TestJobs.Run(AutoUnder(edition))).Islands.Select(island => island.Kind).Order()];
}
