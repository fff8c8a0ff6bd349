using OptCluster.Evaluations;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Programs;
using OptCluster.Programs.Protocol;

namespace OptCluster.Tests.Programs;

public sealed class UserCodeReaderTests
{
    [Theory]
    [InlineData("program: {command: python3 model.py}", "a list of words: [python3, model.py]")]
    [InlineData("program: {command: []}", "must start with the program")]
    [InlineData("program: {command: [tool, '{x}'], mode: stream}", "in stream mode one process serves many points")]
    [InlineData("program: {command: [tool, '{x[2]}']}", "no such element")]
    [InlineData("program: {command: [./absent]}", "there is no file")]
    [InlineData("program: {command: [../tool]}", "not under the job's folder")]
    [InlineData("program: {command: [tool], files: [a/../../secret]}", "not under the job's folder")]
    [InlineData("program: {command: [tool], outputs: [a, a]}", "names 'a' twice")]
    [InlineData("program: {command: [tool], outputs: {a: 90000, b: 90000}}", "from 1 to 100,000 numbers")]
    [InlineData("program: {command: [tool], timeot: 1s}", "timeout")]
    [InlineData("program: {command: [tool]}, plugin: {assembly: a.dll}", "Keep one of the two")]
    [InlineData("plugin: {assembly: programs/beam.py}", "not a .NET assembly")]
    public void A_mistake_is_refused_with_its_mend(string userCode, string mend) =>
        Assert.Contains(mend, TestJobs.Refusal(JobWith(userCode)));

    [Theory]
    [InlineData("files/out", "../../outside/secret", "files")]
    [InlineData("files/out", "../../outside", "files/out/secret")]
    [InlineData("files/out", "out", "files/out")]
    public void A_link_cannot_lead_out_of_the_jobs_folder(string link, string target, string shipped)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        using var folder = new TemporaryFolder();
        folder.Write("outside/secret", "secret");
        folder.Write("job/files/plain", "plain");
        File.CreateSymbolicLink(folder.PathOf("job/alias"), "files/plain");
        File.CreateSymbolicLink(folder.PathOf($"job/{link}"), target);
        Job Read(string files) =>
            TestJobs.ReadIn(folder.PathOf("job"), JobWith($"program: {{command: [tool], files: [{files}]}}"));

        Assert.Equal("plain"u8.ToArray(), Assert.Single(Read("alias").Source.Files).Content);
        Assert.Contains("leads out of the job's folder", Assert.Throws<InputException>(() => Read(shipped)).Message);
    }

    [Fact]
    public void A_silo_unpacks_nothing_outside_the_working_folder_whatever_it_is_sent()
    {
        using var folder = new TemporaryFolder();
        JobFile[] files = [new("../escape", [1]), new(folder.PathOf("absolute"), [1]), new("plain", [1])];
        var job = JobReader.Read(
            new JobSource("job.yaml", JobWith("program: {command: [tool, ../escape], files: [.]}")) { Files = files });

        Assert.Equal(["plain"], ((UserCodeProblem)job.Problem).Code.Files.Select(file => file.Path));
        Assert.All(
            files[..2],
            file => Assert.Throws<UnrunnableException>(() => new WorkingFolder(folder.PathOf("slot"), "mark", [file])));
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Arguments_take_scalars_elements_and_whole_arrays()
    {
        var job = TestJobs.Read(JobWith("program: {command: [tool, {n}, 'a={x[1]}', '{x}', '{print $1}']}"));
        var code = (ProgramCode)((UserCodeProblem)job.Problem).Code;

        Assert.Equal(["tool", "5000000000", "a=0.25", "[0.5,0.25]", "{print $1}"], code.Command.Fill([0.5, 0.25, 5e9]));
    }

    private static string JobWith(string userCode) =>
        $"problem: {{variables: {{x: {{min: 0, max: 1, size: 2}}, n: {{type: integer, min: 0, max: 5e9}}}}, {userCode}}}";
}
