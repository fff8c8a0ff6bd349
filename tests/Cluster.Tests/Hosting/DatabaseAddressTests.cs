using CsCheck;
using Npgsql;
using OptCluster.Silo.Security;
using OptCluster.Silo.Storage;

namespace OptCluster.Tests.Hosting;

public sealed class DatabaseAddressTests
{
    [Theory]
    [InlineData("postgres://ann:secret@db.example:6543/jobs", "db.example", 6543, "ann", "secret", "jobs")]
    [InlineData(" POSTGRESQL://ann@db/jobs\n", "db", 5432, "ann", null, "jobs")]
    [InlineData("postgres://ann:p%40ss%3Bw@[::1]:1/my%20jobs", "::1", 1, "ann", "p@ss;w", "my jobs")]
    [InlineData("postgres://ann:p@ss/w#rd?@db/jobs", "db", 5432, "ann", "p@ss/w#rd?", "jobs")]
    [InlineData("postgres:///jobs?host=/run/postgresql&user=ann&port=5433", "/run/postgresql", 5433, "ann", null, "jobs")]
    [InlineData("postgres://db", "db", 5432, null, null, null)]
    [InlineData("Host=db;Port=7;Username=ann;Password='a;b';Database=jobs", "db", 7, "ann", "a;b", "jobs")]
    public void Urls_and_connection_strings_are_read(
        string text, string host, int port, string? user, string? password, string? database)
    {
        var read = Read(text);

        Assert.Equal((host, port, user, password, database), (read.Host, read.Port, read.Username, read.Password, read.Database));
    }

    [Fact]
    public void A_users_settings_win_over_our_defaults()
    {
        var read = Read(
            "postgres://db/jobs?sslmode=verify-full&sslrootcert=ca.pem"
            + "&connect_timeout=3&application_name=mine&maximum_pool_size=40");

        Assert.Equal(
            (SslMode.VerifyFull, "ca.pem", 3, "mine", 40),
            (read.SslMode, read.RootCertificate, read.Timeout, read.ApplicationName, read.MaxPoolSize));
        Assert.Equal(10, Read("Host=db").MaxPoolSize);
    }

    [Theory]
    [InlineData("mysql://ann:secret@db/jobs")]
    [InlineData("postgres://ann:secret@db:port/jobs")]
    [InlineData("postgres://ann:secret@db:99999/jobs")]
    [InlineData("postgres://ann:secret/jobs")]
    [InlineData("postgres://ann:secret@db/jobs?colour=red")]
    [InlineData("postgres://ann:secret@db/jobs?sslmode=secret")]
    [InlineData("Host=db;Password=my;secret=1")]
    [InlineData("host=db user=ann password=secret")]
    [InlineData("Password=secret")]
    public void A_malformed_address_is_refused_without_being_shown(string text)
    {
        var error = Assert.Throws<InputException>(() => DatabaseAddress.Parse(text));

        Assert.StartsWith("--db", error.Message);
        Assert.DoesNotContain("secret", error.ToString());
    }

    [Fact]
    public void Any_escaped_password_survives_and_is_not_shown() => Gen.String[Gen.Char[' ', 'ÿ'], 1, 20].Sample(password =>
    {
        var url = $"postgres://ann:{Uri.EscapeDataString(password)}@db/jobs";
        Assert.Equal(password, Read(url).Password);
        Assert.Equal("db:5432/jobs", DatabaseAddress.Parse(url).ToString());
        Assert.Equal("Unknown: postgres://ann:***@db/jobs", Secrets.Hide($"Unknown: {url}"));
    });

    [Fact]
    public void A_quoted_connection_string_loses_its_password() =>
        Assert.Equal("Unknown: Host=db;Password=***", Secrets.Hide("Unknown: Host=db;Password='a;b';Port=1"));

    [Theory]
    [InlineData("postgres://db/jobs?sslpassword=")]
    [InlineData("PGPASSWORD=")]
    public void A_password_under_a_longer_name_is_hidden_too(string start) =>
        Assert.Equal($"{start}***", Secrets.Hide($"{start}sesame"));

    private static NpgsqlConnectionStringBuilder Read(string text) => new(DatabaseAddress.Parse(text).ConnectionString);
}
