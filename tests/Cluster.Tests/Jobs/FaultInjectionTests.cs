using System.Collections.Concurrent;
using OptCluster.Grains;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

public sealed class FaultInjectionTests
{
    private const int Schedules = 200;

    /// <summary>Each step of the protocol, with how often it comes in an undisturbed job at the least.</summary>
    private static readonly (string Name, int Count)[] Steps =
    [
        ("IJobGrain.Submit", 1), ("IJobIndexGrain.Put", 2), ("IJobSourceGrain.Put", 1), ("IJobSourceGrain.Get", 1),
        ("ISiloGrain.Open", 2), ("ISiloGrain.RunOrders", 4), ("ISiloGrain.Store", 8), ("ISiloGrain.Release", 2),
        ("IIslandGrain.Open", 4), ("IIslandGrain.RunOrder", 8), ("IIslandGrain.Store", 16),
        ("write source", 1), ("write job", 7), ("write island", 16), ("read job", 1), ("read island", 4),
    ];

    private readonly ConcurrentDictionary<string, Fault[]> schedules = new();
    private readonly ConcurrentDictionary<(string Job, string Step), int> counts = new();
    private readonly ConcurrentDictionary<(string Step, bool IsAfter), bool> fired = new();

    [Fact]
    public async Task Two_hundred_schedules_of_faults_give_one_fingerprint()
    {
        var source = Samples.Short("stop.evaluations=803");
        await using var cluster = await MemoryCluster.Start(
            2,
            silo => Samples.EveryEpoch with { ShortOrder = silo == 0 ? TimeSpan.Zero : TimeSpan.FromSeconds(1) },
            silo => silo.AddOutgoingGrainCallFilter(
                call => Disturb($"{call.InterfaceMethod.DeclaringType.Name}.{call.MethodName}", JobOf(call), call.Invoke)));
        cluster.Storage.Around = Disturb;

        ConcurrentBag<JobView> ends = [];
        await Parallel.ForAsync(0, Schedules, new ParallelOptions { MaxDegreeOfParallelism = 25 }, async (seed, cancellation) =>
        {
            var id = $"schedule-{seed}";
            schedules[id] = [.. Draw(seed)];
            await cluster.Client.Submit(id, source, cancellation);
            ends.Add(await cluster.Client.WaitForEnd(id, cancellation).WaitAsync(Wait.Limit, cancellation));
        });

        var expected = await Samples.Fingerprint(source);
        Assert.All(
            ends.Select(end => end.ReadResult()),
            result => Assert.Equal((JobStatus.Completed, expected), (result.Status, result.Fingerprint)));
        Assert.Equal(Steps.SelectMany(step => new[] { (step.Name, false), (step.Name, true) }).Order(), fired.Keys.Order());
        Assert.InRange(ends.Count(end => end.Recoveries > 0), Schedules / 2, Schedules);
        await Wait.Until("the index to catch up", async () => (await cluster.Grains.JobIndex().WakeRunningJobs()).Length == 0);
    }

    /// <summary>
    /// The first fault goes through the kinds in turn. The later ones may also fall in the replays that the first causes.
    /// </summary>
    private static IEnumerable<Fault> Draw(int seed)
    {
        var random = new Random(seed);
        for (var i = 0; i < 4; i++)
        {
            var kind = i == 0 ? seed % (2 * Steps.Length) : random.Next(2 * Steps.Length);
            yield return new Fault(Steps[kind / 2].Name, 1 + random.Next(Steps[kind / 2].Count + i), IsAfter: kind % 2 == 1);
        }
    }

    private static object FirstArgumentOf(IOutgoingGrainCallContext call) =>
        call.Request.GetArgumentCount() > 0 ? call.Request.GetArgument(0) : null;

    private static string JobOf(IOutgoingGrainCallContext call) => FirstArgumentOf(call) switch
    {
        JobTicket ticket => ticket.Job,
        OrderBatch batch => batch.Ticket.Job,
        JobSummary summary => summary.Id,
        _ => SharedStorage.JobOf(call.TargetId.Key.ToString() ?? ""),
    };

    private async Task Disturb(string step, string job, Func<Task> operation)
    {
        var occurrence = counts.AddOrUpdate((job, step), 1, (_, count) => count + 1);
        FailIfDue(job, new Fault(step, occurrence, IsAfter: false));
        await operation();
        FailIfDue(job, new Fault(step, occurrence, IsAfter: true));
    }

    private void FailIfDue(string job, Fault fault)
    {
        if (schedules.TryGetValue(job, out var schedule) && schedule.Contains(fault))
        {
            fired[(fault.Step, fault.IsAfter)] = true;
            throw fault.Step.Contains('.') ? new TimeoutException($"Injected: {fault}") : new IOException($"Injected: {fault}");
        }
    }

    private sealed record Fault(string Step, int Occurrence, bool IsAfter);
}
