using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OptCluster.Grains;
using OptCluster.Grains.Hosting;
using OptCluster.Grains.Silos;
using OptCluster.Input;
using OptCluster.Tests.Support.Processes;
using Orleans.Serialization;
using Orleans.Storage;
using Orleans.TestingHost;

namespace OptCluster.Tests.Jobs;

/// <summary>Several silos in this process, with the real grains and timings short enough for tests.</summary>
internal sealed class MemoryCluster : IAsyncDisposable
{
    private readonly InProcessTestCluster cluster;
    private int started;

    private MemoryCluster(short silos, Func<int, GrainOptions> options, Action<ISiloBuilder> configure)
    {
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.Options.InitializeClientOnDeploy = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.ConfigureLogging(logs => logs.ClearProviders());
            silo.UseInMemoryReminderService().AddOptClusterGrains(options(Interlocked.Increment(ref started) - 1));
            silo.Services.AddSingleton(services =>
                Storage.For(
                    services.GetRequiredService<ILocalSiloDetails>().SiloAddress,
                    services.GetRequiredService<Serializer>()));
            configure?.Invoke(silo);
        });
        cluster = builder.Build();
    }

    public static GrainOptions Brisk { get; } = new()
    {
        Threads = 1,
        CheckpointInterval = TimeSpan.FromMilliseconds(20),
        CheckpointShare = 0.5,
        OrderWait = TimeSpan.FromMilliseconds(200),
        RetryDelay = TimeSpan.FromMilliseconds(200),
        WakeInterval = TimeSpan.FromMilliseconds(500),
    };

    public SharedStorage Storage { get; } = new();

    public InProcessSiloHandle[] Silos =>
        [.. cluster.GetActiveSilos().Where(silo => !Storage.CutOff.ContainsKey(silo.SiloAddress))];

    /// <summary>Calls go through the oldest live silo.</summary>
    public IGrainFactory Grains => Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    public JobClient Client => new(Grains) { Patience = Wait.Limit };

    /// <summary>The options are asked for by the silo's number, from zero.</summary>
    public static async Task<MemoryCluster> Start(
        short silos,
        Func<int, GrainOptions> options = null,
        Action<ISiloBuilder> configure = null)
    {
        var started = new MemoryCluster(silos, options ?? (_ => Brisk), configure);
        await started.cluster.DeployAsync();
        await started.AllAgree();
        return started;
    }

    public static JobSource Source(string yaml, params string[] overrides) => TestJobs.Read(yaml, overrides).Source;

    public async Task<string> Submit(JobSource source, string name = "test") =>
        (await Client.Submit(JobClient.NewId(name), source)).Id;

    public async Task<JobResult> Finish(string id) => (await Client.WaitForEnd(id).WaitAsync(Wait.Limit)).ReadResult();

    public Task<JobView> Until(string id, string what, Func<JobView, bool> holds) =>
        Wait.For(what, () => Client.Status(id), holds);

    public Task<InProcessSiloHandle> CoordinatorOf(string id) => Wait.For(
        "a coordinator",
        () => Task.FromResult(Silos.FirstOrDefault(
            silo => silo.ServiceProvider.GetRequiredService<LocalSilo>().Coordinated.ContainsKey(id))),
        silo => silo is not null);

    public async Task<InProcessSiloHandle> AddSilo()
    {
        var added = await cluster.StartAdditionalSiloAsync();
        await AllAgree();
        return added;
    }

    public Task Kill(InProcessSiloHandle silo)
    {
        Storage.CutOff[silo.SiloAddress] = true;
        return cluster.KillSiloAsync(silo);
    }

    public Task Stop(InProcessSiloHandle silo) => cluster.StopSiloAsync(silo);

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(Silos.Select(Kill));
        await cluster.DisposeAsync();
    }

    private Task AllAgree() => Wait.Until("the silos to see each other", async () =>
    {
        var rosters = Silos.Select(silo => silo.ServiceProvider.GetRequiredService<SiloRoster>());
        var views = await Task.WhenAll(rosters.Select(roster => roster.Describe()));
        return views.All(seen => seen.Length == Silos.Length);
    });
}
