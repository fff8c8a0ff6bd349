using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OptCluster.Grains;
using OptCluster.Grains.Evaluations;
using OptCluster.Grains.Hosting;
using OptCluster.Input;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;

namespace OptCluster.Silo;

/// <summary>What an embedded silo, a clustered silo and the cluster's client have in common.</summary>
internal static class Hosts
{
    /// <summary>Room in a message for all that is not a job's numbers.</summary>
    private const int MessageMargin = 256 << 20;

    /// <summary>
    /// One message carries the orders or reports of all a job's islands on a silo. Orleans' default of 100 MB is less
    /// than one island may need.
    /// </summary>
    private const int LargestMessage = (int)(Limits.JobNumbers * sizeof(double)) + MessageMargin;

    /// <summary>A host that reads no settings files and leaves signals to its owner.</summary>
    /// <param name="service">Its name in telemetry.</param>
    public static HostApplicationBuilder New(string service)
    {
        var settings = new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory };
        var builder = Host.CreateEmptyApplicationBuilder(settings);
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.Configure<ClusterOptions>(cluster =>
        {
            cluster.ServiceId = "optcluster";
            cluster.ClusterId = "optcluster";
        });
        builder.Services.Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessage);
        builder.Services.Configure<ClientMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessage);

        // A database's exception must pass from grain to grain, and Orleans sends only those that it has been told of.
        builder.Services.Configure<ExceptionSerializationOptions>(
            exceptions => exceptions.SupportedNamespacePrefixes.Add("Npgsql"));
        builder.AddTelemetry(service);
        return builder;
    }

    /// <summary>
    /// Adds the grains, with their state in the database, which they may also open for themselves as a
    /// <see cref="DbDataSource"/>.
    /// </summary>
    public static ISiloBuilder RunJobs(this ISiloBuilder silo, GrainOptions options, DbDataSource database, string invariant)
    {
        if (TelemetryExport.Traces)
        {
            silo.AddActivityPropagation();
        }

        silo.AddPrograms(database);
        silo.AddOptClusterGrains(options);
        return silo.AddAdoNetGrainStorageAsDefault(builder => builder.Configure<Serializer>((storage, serializer) =>
        {
            storage.Invariant = invariant;
            storage.DataSource = database;
            storage.DeleteStateOnClear = true;
            storage.GrainStorageSerializer = new OrleansGrainStorageSerializer(serializer);
        }));
    }

    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
