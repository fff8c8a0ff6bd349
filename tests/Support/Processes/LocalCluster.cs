using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Silo;
using OptCluster.Silo.Settings;
using OptCluster.Silo.Storage;

namespace OptCluster.Tests.Support.Processes;

/// <summary>Real silos and consoles on one database and on loopback. Disposing of it ends them all.</summary>
internal sealed class LocalCluster(string database) : IAsyncDisposable
{
    private readonly List<ChildProcess> processes = [];
    private readonly List<SiloProcess> silos = [];
    private ClusterConnection? connection;

    /// <summary>The environment of the processes started from now on.</summary>
    public Dictionary<string, string> Variables { get; } = new()
    {
        ["OPTCLUSTER_DB"] = database,
        ["OPTCLUSTER_PORT"] = "0",
        ["OPTCLUSTER_GATEWAY_PORT"] = "0",
        ["OPTCLUSTER_THREADS"] = "1",
    };

    /// <summary>The silos whose processes are running.</summary>
    public SiloProcess[] Silos => [.. silos.Where(silo => !silo.Process.HasExited)];

    /// <summary>All that the processes have printed.</summary>
    public string Transcript => string.Join("\n----\n", processes.Select(process => process.Output + process.Errors));

    public async Task<SiloProcess> AddSilo(params string[] flags) => (await AddSilos(1, flags))[0];

    /// <summary>Starts them at the same moment, and waits until all have joined.</summary>
    public async Task<SiloProcess[]> AddSilos(int count, params string[] flags)
    {
        var added = await Task.WhenAll(Enumerable.Range(0, count).Select(_ => SiloProcess.Ready(Start(["silo", .. flags]))));
        silos.AddRange(added);
        return added;
    }

    /// <summary>Starts a console command.</summary>
    public ChildProcess Start(params string[] arguments) => Own(ConsoleProcess.Start(arguments, Variables));

    /// <summary>The standard output of a console command that must succeed.</summary>
    public Task<string> Run(params string[] arguments) => Start(arguments).Success();

    public ChildProcess Own(ChildProcess process)
    {
        processes.Add(process);
        return process;
    }

    /// <summary>A client in this process, which is far cheaper to poll than a console.</summary>
    public async Task<JobClient> Connect() => new(await Grains()) { Patience = Wait.Limit };

    /// <summary>Submits a job file through a console.</summary>
    public async Task<ClusterJob> Submit(string file, params string[] flags) =>
        await Job((await Run(["submit", file, .. flags])).Trim());

    public async Task<ClusterJob> SubmitText(string yaml)
    {
        var id = JobClient.NewId("job");
        await (await Connect()).Submit(id, new JobSource("job.yaml", yaml) { Seed = 1 });
        return await Job(id);
    }

    public async Task<ClusterJob> Job(string id) => new(this, await Grains(), id);

    public async ValueTask DisposeAsync()
    {
        processes.ForEach(process => process.Dispose());
        if (connection is not null)
        {
            await connection.DisposeAsync();
        }
    }

    private async Task<IGrainFactory> Grains()
    {
        var certificates = Variables.GetValueOrDefault("OPTCLUSTER_CERTS");
        var access = new ClusterAccess(DatabaseAddress.Parse(database), certificates) { Patience = Wait.Limit };
        connection ??= await ClusterConnection.Open(access, CancellationToken.None);
        return connection.Client;
    }
}
