using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Jobs;

namespace OptCluster.Tests.Jobs;

public sealed class JobFilesTests : IDisposable
{
    private static readonly Place Here = new("job.yaml", 3, 1);

    private readonly TemporaryFolder folder = new();
    private readonly JobFiles files;

    public JobFilesTests()
    {
        folder.Write("outside.csv", "a\r\n1");
        folder.Write("job/model.py", "pass");
        folder.Write("job/mesh/b.txt", "b");
        folder.Write("job/mesh/fine/a.txt", "a");
        files = JobFiles.In(folder.PathOf("job"));
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void What_was_read_from_the_disk_is_read_again_from_the_source()
    {
        static string[] Use(JobFiles files) =>
            [
                files.ReadText(new ScalarNode(Here, @"..\outside.csv"), "data").Text,
                .. files.Ship("./mesh/", Here).Select(file => file.Path),
            ];

        Assert.Equal(["a\n1", "mesh/b.txt", "mesh/fine/a.txt"], Use(files));
        Assert.Equal(Use(files), Use(JobFiles.From(new JobSource("job.yaml", "") { Files = files.Kept })));
    }

    [Fact]
    public void A_job_that_was_sent_never_reads_the_disk()
    {
        var sent = JobFiles.From(new JobSource(folder.PathOf("job/job.yaml"), ""));

        Assert.False(sent.CanShip("model.py"));
        Assert.Contains(
            "was not sent",
            Assert.Throws<InputException>(() => sent.Read(new ScalarNode(Here, folder.PathOf("outside.csv")), "data")).Message);
    }

    [Theory]
    [InlineData("../outside.csv")]
    [InlineData("mesh/../../outside.csv")]
    [InlineData("/outside.csv")]
    [InlineData(@"C:\outside.csv")]
    public void Only_what_is_under_the_folder_is_shipped(string path)
    {
        Assert.False(files.CanShip(path));
        Assert.Contains("not under the job's folder", Assert.Throws<InputException>(() => files.Ship(path, Here)).Message);
    }

    [Theory]
    [InlineData("modle.py", "Did you mean 'model.py'?")]
    [InlineData("mesh", "is a folder")]
    public void A_file_that_cannot_be_read_is_explained(string path, string cause)
    {
        var message = Assert.Throws<InputException>(() => files.Read(new ScalarNode(Here, path), "data")).Message;

        Assert.StartsWith("job.yaml:3:1: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        using (var large = File.Create(folder.PathOf("job/large.bin")))
        {
            large.SetLength(Limits.NamedFileBytes + 1L);
        }

        Assert.Contains("pass the limit", Assert.Throws<InputException>(() => files.Ship("large.bin", Here)).Message);
        Assert.Contains(
            "larger than 4 MB",
            Assert.Throws<InputException>(() => JobReader.Load(folder.PathOf("job/large.bin"))).Message);
    }
}
