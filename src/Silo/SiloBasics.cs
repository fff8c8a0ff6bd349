using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Storage;

namespace OptCluster.Silo;

/// <summary>What an embedded silo, a clustered silo and the cluster's client have in common.</summary>
internal static class SiloBasics
{
    /// <summary>A host that reads no settings files and leaves signals to its owner.</summary>
    public static HostApplicationBuilder NewHost()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "optcluster");
        return builder;
    }

    /// <summary>Keeps grain state in the database, which grains may also open for themselves as a <see cref="DbDataSource"/>.</summary>
    public static ISiloBuilder StoreIn(this ISiloBuilder silo, DbDataSource database, string invariant)
    {
        silo.Services.AddSingleton(database);
        silo.Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = TimeSpan.FromSeconds(1));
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
