using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using OptCluster.Silo.Network;
using OptCluster.Silo.Settings;

namespace OptCluster.Tests.Hosting;

public sealed class SiloSettingsTests
{
    [Fact]
    public void By_default_a_silo_stays_on_loopback_and_runs_no_code()
    {
        var settings = Read("");

        Assert.Equal((IPAddress.Loopback, IPAddress.Loopback), (settings.Advertised, settings.Listening));
        Assert.Equal((11111, 30000, null, false), (settings.Port, settings.GatewayPort, settings.HealthPort, settings.AllowCode));
    }

    [Theory]
    [InlineData("--advertise 192.0.2.1")]
    [InlineData("--listen 0.0.0.0")]
    [InlineData("--listen ::")]
    public void Beyond_loopback_it_needs_certificates_or_an_explicit_waiver(string flags)
    {
        Assert.Contains("needs mutual TLS", Assert.Throws<InputException>(() => Read(flags)).Message);
        Assert.Throws<InputException>(() => Read($"{flags} --insecure false"));
        Assert.Null(Read($"{flags} --insecure").Access.Certificates);
        Assert.Equal("folder", Read($"{flags} --certs folder").Access.Certificates);
    }

    [Theory]
    [InlineData("--port", "65536")]
    [InlineData("--threads", "0")]
    [InlineData("--slots", "1,5")]
    [InlineData("--advertise", "0.0.0.0")]
    [InlineData("--advertise", "11111")]
    [InlineData("--advertise", "127.0.0.1:11111")]
    [InlineData("--listen", "everywhere")]
    [InlineData("--log-level", "loud")]
    public void A_bad_value_is_refused_by_name(string flag, string value) =>
        Assert.Matches(
            $"^{flag} must be .*, but is '{value}'",
            Assert.Throws<InputException>(() => Read($"{flag} {value}")).Message);

    [Fact]
    public void A_flag_wins_over_its_variable_and_the_one_at_fault_is_named()
    {
        var flag = new Flag("--only-in-this-test", "N", "");
        var command = new Command("silo") { flag.Option };
        Environment.SetEnvironmentVariable("OPTCLUSTER_ONLY_IN_THIS_TEST", "7");

        Assert.Equal(7, flag.Number(command.Parse(""), 1, 9));
        Assert.Equal(8, flag.Number(command.Parse("--only-in-this-test 8"), 1, 9));
        Assert.StartsWith(
            "OPTCLUSTER_ONLY_IN_THIS_TEST must",
            Assert.Throws<InputException>(() => flag.Number(command.Parse(""), 1, 5)).Message);
    }

    [Fact]
    public void A_port_is_refused_while_a_starting_silo_claims_it_or_anyone_listens_on_it()
    {
        int port;
        string Refusal() => Assert.Throws<InputException>(() => PortClaim.Take(IPAddress.Loopback, port, "--port")).Message;

        using (var claim = PortClaim.Take(IPAddress.Loopback, 0, "--port"))
        {
            port = claim.EndPoint.Port;
            Assert.Contains($"127.0.0.1:{port} is in use", Refusal());
        }

        using var sharing = new TcpListener(IPAddress.Loopback, 0);
        sharing.Server.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        sharing.Start();
        port = ((IPEndPoint)sharing.LocalEndpoint).Port;
        Assert.Contains("Choose another with --port", Refusal());
    }

    private static SiloSettings Read(string flags)
    {
        var command = new Command("silo");
        return new SiloFlags(command).Read(command.Parse($"--db Host=db {flags}"));
    }
}
