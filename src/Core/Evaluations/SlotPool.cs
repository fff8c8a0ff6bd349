using System.Diagnostics;

namespace OptCluster.Evaluations;

/// <summary>
/// A worker's slots, each a thread that runs one evaluation at a time. Among the jobs that have work, a free slot goes to the
/// one with the fewest slots, and on a tie to the one that has had the least time. So jobs share evenly, and no slot stands idle.
/// </summary>
internal sealed class SlotPool(string name, int slots, TimeProvider time) : IAsyncDisposable
{
    // Idle slots wait on this with Monitor.Wait, which a Lock does not support.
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

            var queue = new WorkerQueueClient(name, slots, syncWithQueue, WakeSlots, time);
            var jobSlots = new JobSlots(runners, queue)
            {
                // Starting from zero, a new job would win every tie until it had caught up.
                SlotTime = jobs.Values.Select(other => other.SlotTime).DefaultIfEmpty().Min(),
            };
            jobs[job] = jobSlots;
            _ = Task.Run(() => ServeUntilStopped(job, jobSlots));
            StartSlots();
            WakeSlots();
        }
    }

    /// <summary>
    /// Stops a job's evaluations. Returns when its processes and folders are gone, and its results are with its queue.
    /// </summary>
    public Task Release(string job)
    {
        var jobSlots = Find(job);
        jobSlots?.Queue.Stop();
        return jobSlots?.Closed.Task ?? Task.CompletedTask;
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

            isClosed = true;
            served = [.. jobs.Keys];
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
        if (hasStarted)
        {
            return;
        }

        for (var slot = 0; slot < slots; slot++)
        {
            new Thread(RunSlot) { IsBackground = true, Name = $"slot {slot}" }.UnsafeStart();
        }

        hasStarted = true;
    }

    private async Task ServeUntilStopped(string job, JobSlots jobSlots)
    {
        await jobSlots.Queue.SendHeartbeats().ConfigureAwait(false);
        jobSlots.Queue.Stop();
        lock (gate)
        {
            jobSlots.IsLeaving = true;
            SignalIfEmptied(jobSlots);
        }

        await jobSlots.Emptied.Task.ConfigureAwait(false);
        var closing = Task.WhenAll(jobSlots.Queue.Disconnect(), jobSlots.CloseRunners());
        await closing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        jobSlots.Queue.Dispose();
        lock (gate)
        {
            jobs.Remove(job);
        }

        jobSlots.Closed.SetResult();
    }

    private void RunSlot()
    {
        while (AwaitJob() is { } jobSlots)
        {
            bool staysOn;
            do
            {
                var start = Stopwatch.GetTimestamp();
                jobSlots.RunNext();
                lock (gate)
                {
                    jobSlots.SlotTime += Stopwatch.GetElapsedTime(start);
                    staysOn = NextJob(current: jobSlots) == jobSlots;
                }
            }
            while (staysOn);

            jobSlots.Queue.SendResults().GetAwaiter().GetResult();
            lock (gate)
            {
                jobSlots.Slots--;
                SignalIfEmptied(jobSlots);
            }
        }
    }

    private JobSlots? AwaitJob()
    {
        lock (gate)
        {
            while (!isClosed)
            {
                if (NextJob(current: null) is { } jobSlots)
                {
                    jobSlots.Slots++;
                    return jobSlots;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    /// <summary>The job that a free slot should serve, or null if none has work.</summary>
    /// <param name="current">The job that the slot has just served, whose count of slots still includes it.</param>
    private JobSlots? NextJob(JobSlots? current)
    {
        int OtherSlots(JobSlots job) => job == current ? job.Slots - 1 : job.Slots;
        return jobs.Values.Where(job => job.Queue.MayHaveWork).MinBy(job => (OtherSlots(job), job.SlotTime));
    }

    private static void SignalIfEmptied(JobSlots jobSlots)
    {
        if (jobSlots is { IsLeaving: true, Slots: 0 })
        {
            jobSlots.Emptied.TrySetResult();
        }
    }
}
