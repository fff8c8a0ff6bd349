using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using OptCluster.Grains.Coordinator;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Silos;
using OptCluster.Grains.Storage;
using OptCluster.Running;
using OptCluster.Search;

namespace OptCluster.Grains.Hosting;

internal static class GrainHosting
{
    /// <summary>
    /// Adds the services that the grains need. The host adds a default grain storage and, unless the silo is embedded,
    /// reminders.
    /// </summary>
    public static ISiloBuilder AddOptClusterGrains(this ISiloBuilder silo, GrainOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        _ = Task.Run(StateSerializer.WarmUp);
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services
            .AddMetrics()
            .AddSingleton(options)
            .AddSingleton(_ => new ComputePool(options.Threads))
            .AddSingleton<JobMetrics>()
            .AddSingleton<JobCache>()
            .AddSingleton<LocalSilo>()
            .AddSingleton<SiloRoster>()
            .AddSingleton<SiloAttempts>()
            .AddSingleton<IslandRouter>()
            .AddSingleton<CoordinatorServices>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, JobRecoveryService>();
        return silo.AddPlacementDirector<PinnedPlacement, PinnedPlacementDirector>();
    }
}
