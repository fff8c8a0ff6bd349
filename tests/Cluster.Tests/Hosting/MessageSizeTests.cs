using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using OptCluster.Input;
using OptCluster.Silo;
using Orleans.Configuration;

namespace OptCluster.Tests.Hosting;

public sealed class MessageSizeTests
{
    [Fact]
    public void Silos_and_clients_accept_a_message_with_all_the_numbers_that_a_job_may_have()
    {
        using var host = Hosts.New("test").Build();
        var silo = host.Services.GetRequiredService<IOptions<SiloMessagingOptions>>().Value;
        var client = host.Services.GetRequiredService<IOptions<ClientMessagingOptions>>().Value;

        Assert.True(new SiloMessagingOptions().MaxMessageBodySize < Limits.IslandNumbers * sizeof(double));
        Assert.True(silo.MaxMessageBodySize > Limits.JobNumbers * sizeof(double));
        Assert.True(client.MaxMessageBodySize > Limits.JobNumbers * sizeof(double));
    }
}
