using Microsoft.Extensions.DependencyInjection;
using OptCluster.Grains;
using OptCluster.Grains.Silos;
using OptCluster.Input;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

public sealed class CommandTests(CommandTests.Fixture fixture) : IClassFixture<CommandTests.Fixture>
{
    private MemoryCluster Cluster => fixture.Cluster;

    private JobClient Client => Cluster.Client;

    [Fact]
    public async Task A_job_gives_the_in_process_answer_and_says_where_it_ran()
    {
        var id = await Cluster.Submit(Samples.Short());
        var result = await Cluster.Finish(id);
        var view = await Client.Status(id);

        Assert.Equal(await Samples.Fingerprint(Samples.Short()), result.Fingerprint);
        Assert.Equal((JobStatus.Completed, "evaluations", 4003L), (result.Status, result.StopReason, result.Evaluations));
        Assert.Equal(
            (await Client.Silos()).Select(silo => silo.Address).Order(),
            result.Islands.Select(island => island.Silo).Distinct().Order());
        Assert.Equal([ResultBuilder.Version], result.Versions);
        Assert.Equal((1.0, 0, 4003L), (view.Fraction, view.Recoveries, view.History[^1].Evaluations));
        Assert.Equal(view.Summary, (await Client.Jobs()).Single(job => job.Id == id));
        Assert.Equal(1, Cluster.Storage.Writes[("source", id)]);
        await Wait.Until("the silos to let the job go", () => !IsHeld(id));
    }

    [Fact]
    public async Task A_repeated_submit_makes_one_job_and_another_job_cannot_take_its_id()
    {
        var id = JobClient.NewId("twice");
        await Task.WhenAll(Client.Submit(id, Samples.Short()), Client.Submit(id, Samples.Short()));
        await Cluster.Finish(id);

        Assert.Equal(JobStatus.Completed, (await Client.Submit(id, Samples.Short())).Status);
        Assert.Single(await Client.Jobs(), job => job.Id == id);
        await Refused(JobError.Refused, "already has the id", () => Client.Submit(id, Samples.Short("seed=2")));
        var edited = Samples.Short() with { Text = Samples.Short().Text.Replace("4003", "4004") };
        await Refused(JobError.Refused, "already has the id", () => Client.Submit(id, edited));
    }

    [Fact]
    public async Task The_silo_checks_a_job_itself_and_keeps_nothing_of_a_bad_one()
    {
        var source = new JobSource("bad.yaml", "problem: {variables: {x: {min: 5, max: 1}}, minimize: x}");
        await Refused(JobError.Refused, "bad.yaml", () => Client.Submit("bad", source));

        Assert.Empty(Cluster.Storage.RowsOf("bad"));
        await Refused(JobError.NotFound, "no job 'bad'", () => Client.Status("bad"));
        await Refused(JobError.NotFound, "no job", () => Client.Pause(""));
        await Refused(JobError.NotFound, "no job", () => Client.Delete("bad"));
    }

    [Fact]
    public async Task A_job_without_a_seed_is_given_one_for_all_its_silos()
    {
        var id = await Cluster.Submit(Samples.Short() with { Seed = null });
        var result = await Cluster.Finish(id);

        Assert.Equal(await Samples.Fingerprint(Samples.Short() with { Seed = result.Seed }), result.Fingerprint);
    }

    [Fact]
    public async Task Pausing_loses_nothing_and_leaves_the_answer_alone()
    {
        var source = Samples.Short("stop.evaluations=60000", "problem.variables.x.size=60");
        var id = await Cluster.Submit(source);
        var (view, pauses) = (await Client.Pause(id), 0);
        for (; view.Status == JobStatus.Paused; pauses++)
        {
            var paused = view;
            Assert.Equal(paused.ResultJson, (await Client.Status(id)).ResultJson);
            Assert.InRange((await Client.Resume(id, [])).Epochs, paused.Epochs, long.MaxValue);
            await Cluster.Until(id, "progress", now => now.Epochs > paused.Epochs || now.Status != JobStatus.Running);
            view = pauses < 3 ? await Client.Pause(id) : await Client.WaitForEnd(id);
        }

        Assert.NotEqual(0, pauses);
        Assert.Equal((await Samples.Fingerprint(source), 0), (view.ReadResult().Fingerprint, view.Recoveries));
    }

    [Fact]
    public async Task A_finished_job_extended_by_generations_equals_one_that_never_stopped()
    {
        var id = await Cluster.Submit(Samples.Short("stop.evaluations=1e9", "stop.generations=10"));
        await Cluster.Finish(id);
        Assert.Equal(JobStatus.Completed, (await Client.Resume(id, [])).Status);
        await Refused(JobError.Refused, "only the stop rules", () => Client.Resume(id, ["algorithm.islands=2"]));

        await Client.Resume(id, ["stop.generations=20"]);
        var result = await Cluster.Finish(id);

        Assert.Equal(await Samples.Fingerprint(Samples.Short("stop.evaluations=1e9", "stop.generations=20")), result.Fingerprint);
        Assert.Equal(["stop.generations=20"], (await Client.Source(id)).Extensions);

        // A client that gets no answer sends its command again.
        await Client.Resume(id, ["stop.generations=20"]);
        Assert.Equal(["stop.generations=20"], (await Client.Source(id)).Extensions);
    }

    [Fact]
    public async Task An_endless_epoch_shows_its_progress_and_can_be_paused_and_cancelled()
    {
        var id = await Cluster.Submit(Samples.Endless());
        var running = await Cluster.Until(id, "a best point", view => view.ReadResult() is { Best: not null, Evaluations: > 0 });
        Assert.Equal(0, running.Epochs);

        Assert.Equal(JobStatus.Paused, (await Client.Pause(id)).Status);
        Assert.False(IsHeld(id));
        var cancelled = await Client.Cancel(id);

        Assert.Equal(JobStatus.Cancelled, cancelled.ReadResult().Status);
        Assert.NotNull(cancelled.ReadResult().Best);
        await Refused(JobError.Refused, "was cancelled", () => Client.Resume(id, []));
    }

    [Fact]
    public async Task A_time_limit_ends_an_endless_epoch()
    {
        var result = await Cluster.Finish(await Cluster.Submit(Samples.Endless("stop.time=0.5s")));

        Assert.Equal("time", result.StopReason);
    }

    [Fact]
    public async Task A_short_job_finishes_beside_an_endless_one_of_many_islands()
    {
        var endless = await Cluster.Submit(Samples.Endless("algorithm.islands=64"));
        await Cluster.Until(endless, "progress", view => view.Summary.Evaluations > 0);

        Assert.Equal(JobStatus.Completed, (await Cluster.Finish(await Cluster.Submit(Samples.Short()))).Status);
        await Client.Delete(endless);
    }

    [Fact]
    public async Task Deleting_a_running_job_leaves_nothing()
    {
        var id = await Cluster.Submit(Samples.Short("stop.evaluations=1e15"));
        await Wait.Until("a checkpoint", () => Cluster.Storage.RowsOf(id).Count(row => row == "island") == 4);

        await Client.Delete(id);

        Assert.Empty(Cluster.Storage.RowsOf(id));
        Assert.DoesNotContain(await Client.Jobs(), job => job.Id == id);
        Assert.False(IsHeld(id));
        await Refused(JobError.NotFound, id, () => Client.Status(id));
    }

    [Fact]
    public async Task An_exception_of_the_jobs_own_fails_it_at_once_with_the_message()
    {
        var id = await Cluster.Submit(Samples.Short("name=broken"));
        var result = await Cluster.Finish(id);

        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.Contains("InvalidOperationException: no licence", result.Error);
        Assert.Equal(0, (await Client.Status(id)).Recoveries);
    }

    [Fact]
    public async Task A_job_whose_evaluations_all_fail_fails()
    {
        var result = await Cluster.Finish(await Cluster.Submit(Samples.Short("problem.minimize=sqrt(-1 - sum(x^2))")));

        Assert.Equal(JobStatus.Failed, result.Status);
        Assert.Contains("NaN", result.Error);
    }

    [Theory]
    [InlineData("Spring design (v2)", "^spring-design-v2-[a-z2-9]{6}$")]
    [InlineData("弹簧", "^job-[a-z2-9]{6}$")]
    public void An_id_is_plain_whatever_the_name(string name, string pattern) => Assert.Matches(pattern, JobClient.NewId(name));

    private static async Task Refused(JobError error, string words, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<JobException>(call);
        Assert.Equal(error, refusal.Error);
        Assert.Contains(words, refusal.Message);
    }

    private bool IsHeld(string id) => Cluster.Silos.Any(
        silo => silo.ServiceProvider.GetRequiredService<LocalSilo>().Held.Any(ticket => ticket.Job == id));

    public sealed class Fixture : IAsyncLifetime
    {
        internal MemoryCluster Cluster { get; private set; }

        public async ValueTask InitializeAsync() =>
            Cluster = await MemoryCluster.Start(2, configure: silo => silo.Services.AddSingleton<IJobHooks, Breaker>());

        public ValueTask DisposeAsync() => Cluster.DisposeAsync();
    }

    private sealed class Breaker : IJobHooks
    {
        public ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job) =>
            job.Name == "broken" ? throw new InvalidOperationException("no licence") : context;
    }
}
