using System.Collections.Concurrent;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Jobs;

/// <summary>
/// Holds jobs in the middle of a checkpoint, once they have committed one, so that a test can act there however fast they are.
/// </summary>
internal sealed class Brake
{
    private readonly ConcurrentDictionary<string, bool> held = new();
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Brake(SharedStorage storage) => storage.Around = async (step, job, operation) =>
    {
        // Submit, the attempt and the count of islands make three writes; the fourth is the first commit.
        if (step == "write island" && storage.Writes.GetValueOrDefault(("job", job)) >= 4)
        {
            held[job] = true;
            await released.Task;
        }

        await operation();
    };

    public bool Holds(string job) => held.ContainsKey(job);

    public Task Catch(string job) => Wait.Until($"{job} to reach its second checkpoint", () => Holds(job));

    public void Release() => released.SetResult();
}
