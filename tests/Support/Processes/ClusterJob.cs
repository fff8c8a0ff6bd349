using OptCluster.Grains;

namespace OptCluster.Tests.Support.Processes;

/// <summary>A job on a local cluster, watched from this process.</summary>
internal sealed class ClusterJob(LocalCluster cluster, IGrainFactory grains, string id)
{
    private readonly JobClient client = new(grains) { Patience = Wait.Limit };

    public string Id => id;

    /// <summary>
    /// Asks again every second, since a call that was lost with a silo ends only at its time-out, long after the job has
    /// recovered.
    /// </summary>
    public async Task<JobView> Status()
    {
        using var answered = new CancellationTokenSource();
        List<Task<JobView>> calls = [];
        while (!calls.Exists(call => call.IsCompleted))
        {
            calls.Add(client.Status(id, answered.Token));
            await Task.WhenAny([.. calls, Task.Delay(TimeSpan.FromSeconds(1), answered.Token)]);
        }

        var first = await Task.WhenAny(calls);
        await answered.CancelAsync();
        return await first;
    }

    /// <summary>Waits until its islands are on live silos only, and are seen to advance there.</summary>
    public Task<JobResult> Advances() =>
        AdvancesWhere("live silos", hosts => hosts.IsSubsetOf(cluster.Silos.Select(silo => silo.Address)));

    /// <summary>Waits until it advances with islands on each of these silos, and on no other.</summary>
    public Task<JobResult> AdvancesOn(params SiloProcess[] silos) =>
        AdvancesWhere(
            string.Join(", ", silos.Select(silo => silo.Address)),
            hosts => hosts.SetEquals(silos.Select(silo => silo.Address)));

    public async Task<SiloProcess> Coordinator()
    {
        await Status();
        var address = await grains.GetGrain<IManagementGrain>(0).GetActivationAddress(grains.Job(id));
        return cluster.Silos.Single(silo => silo.Address == address?.Endpoint.ToString());
    }

    /// <summary>A silo that has islands and not the coordinator.</summary>
    public async Task<SiloProcess> Worker()
    {
        var (result, coordinator) = (await Advances(), await Coordinator());
        return cluster.Silos.First(silo => silo != coordinator && result.Islands.Any(island => island.Silo == silo.Address));
    }

    private async Task<JobResult> AdvancesWhere(string place, Func<HashSet<string>, bool> arePlaced)
    {
        long? before = null;
        var view = await Wait.For($"{id} to advance on {place}", Status, view =>
        {
            if (view.Status != JobStatus.Running)
            {
                throw new InvalidOperationException($"The job stopped: {view.ResultJson}");
            }

            var result = view.ReadResult();
            var isSettled = view.WaitReason is null && arePlaced([.. result.Islands.Select(island => island.Silo ?? "")]);
            var advanced = isSettled && result.Generations > before;
            before = isSettled ? result.Generations : null;
            return advanced;
        });
        return view.ReadResult();
    }
}
