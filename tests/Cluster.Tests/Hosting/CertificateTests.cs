using OptCluster.Silo.Security;

namespace OptCluster.Tests.Hosting;

public sealed class CertificateTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Certificates_are_kept_until_renewed_and_the_authority_for_ever()
    {
        Assert.Equal(["ca", "silo", "client"], Fill("certs"));
        var (authority, silo) = (Text("certs/ca.crt"), Text("certs/silo.crt"));
        Assert.Empty(Fill("certs"));
        Assert.Equal(silo, Text("certs/silo.crt"));

        Assert.Equal(["silo", "client"], Fill("certs", renew: true));
        Assert.Equal(authority, Text("certs/ca.crt"));
        Assert.NotEqual(silo, Text("certs/silo.crt"));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder.PathOf("certs/silo.key")));
        }
    }

    [Theory]
    [InlineData("ca.crt", "silo.crt was not issued by the authority")]
    [InlineData("silo.key", "silo.key is not the PEM key of silo.crt")]
    public void A_file_from_another_cluster_is_named(string file, string complaint)
    {
        Fill("certs");
        Fill("other");
        folder.Write($"certs/{file}", Text($"other/{file}"));

        Assert.Contains(complaint, Complaint());
    }

    [Fact]
    public void Missing_garbled_and_expired_certificates_are_named()
    {
        Assert.Contains("ca.crt is missing", Complaint());
        Fill("certs", yearsAgo: 3);
        Assert.Contains("silo.crt is valid only from", Complaint());
        folder.Write("certs/ca.crt", "not a certificate");
        Assert.Contains("ca.crt is not a PEM certificate", Complaint());
    }

    private List<string> Fill(string name, bool renew = false, int yearsAgo = 0) =>
        Authority.Fill(new CertificateFolder(folder.PathOf(name)), renew, DateTimeOffset.UtcNow.AddYears(-yearsAgo));

    private string Text(string file) => File.ReadAllText(folder.PathOf(file));

    private string Complaint() =>
        Assert.Throws<InputException>(() => new MutualTls(folder.PathOf("certs"), CertificateFolder.Silo)).Message;
}
