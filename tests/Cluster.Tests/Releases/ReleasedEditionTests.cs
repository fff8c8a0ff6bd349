using OptCluster.Client.Local;
using OptCluster.Client.Studies;
using OptCluster.Grains;
using OptCluster.Grains.Storage;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Silo;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>Wherever a job's text is stored, it is read again with the defaults of the release that stored it.</summary>
public sealed class ReleasedEditionTests : IDisposable
{
    private readonly Workspace workspace = new();

    public static TheoryData<string> Versions => Release.Stored;

    public void Dispose() => workspace.Dispose();

    [Theory, MemberData(nameof(Versions))]
    public async Task A_stored_job_run_again_from_its_start_gives_its_stored_answer(string version)
    {
        await new Release(version).Unpack("algorithms", workspace.PathOf(""));
        await using var silo = await EmbeddedSilo.Start(workspace.PathOf(""), threads: 1, slots: 1, CancellationToken.None);
        var jobs = new JobClient(silo.Client) { Patience = Wait.Limit };

        var stored = await jobs.Jobs();

        Assert.NotEmpty(stored);
        await Assert.AllAsync(stored, async job =>
        {
            var source = await jobs.Source(job.Id);
            AssertEdition(version, source);
            var answer = (await jobs.Status(job.Id)).ReadResult();
            Assert.Equal(answer.Fingerprint, (await TestJobs.Run(JobReader.Read(source))).Fingerprint);
        });
    }

    [Theory, MemberData(nameof(Versions))]
    public async Task A_stored_study_has_the_edition_of_its_release(string version)
    {
        await new Release(version).Unpack("study", workspace.PathOf("out"));

        using var folder = StudyFolder.Open(workspace.PathOf("out"));

        Assert.All(folder.Study.Cells, cell => AssertEdition(version, cell.Job.Source));
    }

    /// <summary>A run that was killed before it reached its database is started from its manifest.</summary>
    [Theory, MemberData(nameof(Versions))]
    public async Task A_stored_manifest_has_the_edition_of_its_release(string version)
    {
        await new Release(version).Unpack("finished-run", workspace.PathOf("out"));

        var manifest = RunFolder.Open(workspace.PathOf("out")).Manifest with { File = Repository.PathOf("examples/fit.yaml") };

        AssertEdition(version, manifest.ReadJob().Source);
    }

    [Fact]
    public async Task A_new_run_and_a_new_study_store_the_current_edition()
    {
        workspace.Write("job.yaml", "{problem: {builtin: sphere, dimensions: 2}, stop: {evaluations: 10}}");
        await workspace.Run("run job.yaml --out run");
        await workspace.Run("study job.yaml --trials 1 --out study");
        await using var silo = await EmbeddedSilo.Start(workspace.PathOf("run"), threads: 1, slots: 1, CancellationToken.None);

        var manifest = RunFolder.Open(workspace.PathOf("run")).Manifest;
        using var study = StudyFolder.Open(workspace.PathOf("study"));
        JobSource[] sources =
            [manifest.ReadJob().Source, await new JobClient(silo.Client).Source(manifest.Job), study.Study.Design.Source];

        Assert.All(sources, source => Assert.Same(Edition.Current, Edition.Of(source)));
    }

    /// <summary>Version 1.0 ignores an edition, so only a higher format keeps it from misreading a later one.</summary>
    [Fact]
    public void Defaults_that_differ_from_the_first_edition_come_with_new_format_numbers()
    {
        var isLikeFirst = Edition.Current with { Name = Edition.First.Name } == Edition.First;
        int[] formats = [Durable<JobSource>.Format, RunManifest.CurrentFormat, StudyFolder.Format];

        Assert.True(isLikeFirst || formats.Min() > 1, "Raise the formats of grain state, run folders and study folders.");
    }

    private static void AssertEdition(string version, JobSource source) =>
        Assert.Equal(Version.Parse(version).ToString(2), Edition.Of(source).Name);
}
