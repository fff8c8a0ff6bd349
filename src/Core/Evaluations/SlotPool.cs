using System.Diagnostics;

namespace OptCluster.Evaluations;

/// <summary>
/// An evaluator's slots, each a thread that runs one evaluation at a time. A free slot goes to the job with work that holds the fewest,
/// and among those to the one that has had the least time, so jobs share evenly and none leaves a slot idle.
/// </summary>
internal sealed class SlotPool(string name, int slots, TimeProvider time) : IAsyncDisposable
{
    // Slots wait on it for work, which a Lock does not offer.
    private readonly object gate = new();
    private readonly Dictionary<string, JobSlots> jobs = [];
    private bool hasStarted;
    private bool isClosed;

    /// <summary>Tells the slots that a job has work. False if they do not serve it yet.</summary>
    public bool TryWake(string job)
    {
        var jobSlots = Find(job);
        jobSlots?.Queue.Wake();
        return jobSlots is not null;
    }

    /// <summary>Serves a job until it is released, or its queue says that it is over.</summary>
    public void Admit(string job, RunnerFactory runners, Func<WorkerSync, Task<WorkerSyncReply>> syncWithQueue)
    {
        lock (gate)
        {
            if (isClosed || TryWake(job))
            {
                return;
            }

            var jobSlots = new JobSlots(runners, new WorkerQueueClient(name, slots, syncWithQueue, WakeSlots, time))
            {
                SlotTime = jobs.Values.Select(other => other.SlotTime).DefaultIfEmpty().Min(),
            };
            jobs[job] = jobSlots;
            _ = Task.Run(() => Host(job, jobSlots));
            StartSlots();
            WakeSlots();
        }
    }

    /// <summary>Stops a job's evaluations, and returns when its processes and folders are gone and its results are with its queue.</summary>
    public Task Release(string job)
    {
        var jobSlots = Find(job);
        jobSlots?.Queue.Stop();
        return jobSlots?.Gone.Task ?? Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        string[] served;
        lock (gate)
        {
            if (isClosed)
            {
                return;
            }

            (isClosed, served) = (true, [.. jobs.Keys]);
            WakeSlots();
        }

        await Task.WhenAll(served.Select(Release)).ConfigureAwait(false);
    }

    private JobSlots? Find(string job)
    {
        lock (gate)
        {
            return jobs.GetValueOrDefault(job);
        }
    }

    private void WakeSlots()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }

    private void StartSlots()
    {
        for (var slot = 0; slot < slots && !hasStarted; slot++)
        {
            new Thread(Work) { IsBackground = true, Name = $"slot {slot}" }.UnsafeStart();
        }

        hasStarted = true;
    }

    private async Task Host(string job, JobSlots jobSlots)
    {
        await jobSlots.Queue.KeepInTouch().ConfigureAwait(false);
        jobSlots.Queue.Stop();
        lock (gate)
        {
            jobSlots.IsLeaving = true;
            Vacate(jobSlots, slotsLeaving: 0);
        }

        await jobSlots.Vacated.Task.ConfigureAwait(false);
        await Task.WhenAll(jobSlots.Queue.Depart(), jobSlots.CloseRunners()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        jobSlots.Queue.Dispose();
        lock (gate)
        {
            jobs.Remove(job);
        }

        jobSlots.Gone.SetResult();
    }

    private void Work()
    {
        while (AwaitJob() is { } jobSlots)
        {
            bool staysOn;
            do
            {
                var start = Stopwatch.GetTimestamp();
                jobSlots.Serve();
                lock (gate)
                {
                    jobSlots.SlotTime += Stopwatch.GetElapsedTime(start);
                    staysOn = Neediest(leaving: jobSlots) == jobSlots;
                }
            }
            while (staysOn);

            jobSlots.Queue.Report().GetAwaiter().GetResult();
            lock (gate)
            {
                Vacate(jobSlots, slotsLeaving: 1);
            }
        }
    }

    private JobSlots? AwaitJob()
    {
        lock (gate)
        {
            while (!isClosed)
            {
                if (Neediest(leaving: null) is { } jobSlots)
                {
                    jobSlots.Slots++;
                    return jobSlots;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private JobSlots? Neediest(JobSlots? leaving) =>
        jobs.Values.Where(jobSlots => jobSlots.Queue.MayHaveWork).MinBy(jobSlots => (jobSlots.Slots - (jobSlots == leaving ? 1 : 0), jobSlots.SlotTime));

    private static void Vacate(JobSlots jobSlots, int slotsLeaving)
    {
        jobSlots.Slots -= slotsLeaving;
        if (jobSlots is { IsLeaving: true, Slots: 0 })
        {
            jobSlots.Vacated.TrySetResult();
        }
    }
}
