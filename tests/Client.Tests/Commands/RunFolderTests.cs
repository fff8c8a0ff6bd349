using System.Diagnostics;
using OptCluster.Client.Local;
using OptCluster.Client.Output;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

public sealed class RunFolderTests : IDisposable
{
    private const string Job = "problem: {builtin: sphere, dimensions: 2}\nstop: {evaluations: 100}";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("", "is damaged")]
    [InlineData("[1]", "is damaged")]
    [InlineData("{\"format\": 1, \"job\": \"a\"", "is damaged")]
    [InlineData("{\"format\": 1, \"job\": null}", "is damaged")]
    [InlineData("{\"format\": 3}", "from a newer OptCluster")]
    public void A_manifest_that_cannot_be_read_is_explained(string manifest, string cause)
    {
        workspace.Write("out/run.json", manifest);

        Assert.Contains(cause, Assert.Throws<InputException>(() => RunFolder.Open(workspace.PathOf("out"))).Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("This is not a database, although it is long enough to have the header of one, which takes a hundred bytes.")]
    public async Task A_damaged_state_is_explained_and_the_last_result_is_kept(string? state)
    {
        RunFolder.Create(workspace.PathOf("out"), "job", TestJobs.Read(Job).Source).MarkStored();
        workspace.Write("out/result.json", "the last result");
        if (state is not null)
        {
            workspace.Write("out/state.db", state);
        }

        Assert.Contains("damaged", (await workspace.Run("resume out", exitCode: 2)).Errors);
        Assert.Equal("the last result", workspace.Read("out/result.json"));
    }

    [Fact]
    public async Task A_disk_that_fills_ends_the_run_and_keeps_it_resumable()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It limits the size of files with ulimit.");
        workspace.Write("job.yaml", "problem: {builtin: rastrigin, dimensions: 1000}\nalgorithm: de\nstop: {time: 1h}");

        // The runtime's write-protected code lives in a file too, which the limit would cut.
        const string Limited =
            "trap '' XFSZ; ulimit -f 1000; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$0\" run job.yaml --out out --threads 1";
        var console = Path.Combine(AppContext.BaseDirectory, "optcluster.dll");
        var start = new ProcessStartInfo("sh", ["-c", Limited, console]) { WorkingDirectory = workspace.PathOf("") };
        using var run = new ChildProcess(start);

        Assert.Equal(1, await run.Exit());
        Assert.Contains("its last checkpoint is kept", run.Errors);
        Assert.Equal(JobStatus.Completed, (await workspace.Result("resume out --set stop.generations=1")).Status);
    }

    [Fact]
    public void A_folder_is_claimed_once()
    {
        var source = TestJobs.Read(Job).Source;
        workspace.Write("out/notes.txt", "Other files may be there.");
        var first = RunFolder.Create(workspace.PathOf("out"), "job", source);

        Assert.Throws<InputException>(() => RunFolder.Create(workspace.PathOf("out"), "job", source));
        Assert.False(AtomicFile.TryCreate(workspace.PathOf("out/run.json"), "another"));
        Assert.Equal(first.Manifest.Job, RunFolder.Open(workspace.PathOf("out")).Manifest.Job);
    }

    [Fact]
    public void A_write_that_fails_half_way_leaves_the_old_file()
    {
        workspace.Write("result.json", "old");

        var error = Assert.Throws<IOException>(() => AtomicFile.Write(workspace.PathOf("result.json"), writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new IOException("No space left on device");
        }));

        Assert.EndsWith("result.json cannot be written: No space left on device.", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(workspace.PathOf("")))));
    }
}
