using System.Diagnostics;

namespace OptCluster.Programs.Scheduling;

/// <summary>
/// An evaluator's slots, each a thread that runs one evaluation at a time. A free slot goes to the job with work that holds the fewest,
/// and among those to the one that has had the least time, so jobs share evenly and none leaves a slot idle.
/// </summary>
internal sealed class SlotPool(string name, int slots) : IAsyncDisposable
{
    // Slots wait on it for work, which a Lock does not offer.
    private readonly object gate = new();
    private readonly Dictionary<string, Tenant> tenants = [];
    private readonly Lazy<Workshop> workshop = new(() => new Workshop());
    private bool hasStarted;
    private bool isClosed;

    public string Name => name;

    /// <summary>Tells the slots that a job has work. False if they do not serve it yet.</summary>
    public bool TryWake(string job)
    {
        var tenant = Find(job);
        tenant?.Feed.Wake();
        return tenant is not null;
    }

    /// <summary>Serves a job until it is released, or its queue says that it is over.</summary>
    public void Admit(string job, Model model, Func<Visit, Task<Handout>> visitQueue)
    {
        lock (gate)
        {
            if (isClosed || TryWake(job))
            {
                return;
            }

            var tenant = new Tenant(model, new Feed(name, slots, visitQueue, Rouse), workshop)
            {
                SlotTime = tenants.Values.Select(other => other.SlotTime).DefaultIfEmpty().Min(),
            };
            tenants[job] = tenant;
            _ = Task.Run(() => Host(job, tenant));
            StartSlots();
            Rouse();
        }
    }

    /// <summary>Stops a job's evaluations, and returns when its processes and folders are gone and its results are with its queue.</summary>
    public Task Release(string job)
    {
        var tenant = Find(job);
        tenant?.Feed.Stop();
        return tenant?.Gone.Task ?? Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        string[] jobs;
        lock (gate)
        {
            if (isClosed)
            {
                return;
            }

            (isClosed, jobs) = (true, [.. tenants.Keys]);
            Rouse();
        }

        await Task.WhenAll(jobs.Select(Release)).ConfigureAwait(false);
        if (workshop.IsValueCreated)
        {
            workshop.Value.Dispose();
        }
    }

    private Tenant? Find(string job)
    {
        lock (gate)
        {
            return tenants.GetValueOrDefault(job);
        }
    }

    private void Rouse()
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

    private async Task Host(string job, Tenant tenant)
    {
        await tenant.Feed.KeepInTouch().ConfigureAwait(false);
        tenant.Feed.Stop();
        lock (gate)
        {
            tenant.IsLeaving = true;
            Vacate(tenant, slotsLeaving: 0);
        }

        await tenant.Vacated.Task.ConfigureAwait(false);
        await Task.WhenAll(tenant.Feed.Depart(), tenant.ClearOut()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        tenant.Feed.Dispose();
        lock (gate)
        {
            tenants.Remove(job);
        }

        tenant.Gone.SetResult();
    }

    private void Work()
    {
        while (AwaitTenant() is { } tenant)
        {
            bool staysOn;
            do
            {
                var start = Stopwatch.GetTimestamp();
                tenant.Serve();
                lock (gate)
                {
                    tenant.SlotTime += Stopwatch.GetElapsedTime(start);
                    staysOn = Neediest(leaving: tenant) == tenant;
                }
            }
            while (staysOn);

            tenant.Feed.Report().GetAwaiter().GetResult();
            lock (gate)
            {
                Vacate(tenant, slotsLeaving: 1);
            }
        }
    }

    private Tenant? AwaitTenant()
    {
        lock (gate)
        {
            while (!isClosed)
            {
                if (Neediest(leaving: null) is { } tenant)
                {
                    tenant.Slots++;
                    return tenant;
                }

                Monitor.Wait(gate);
            }

            return null;
        }
    }

    private Tenant? Neediest(Tenant? leaving) =>
        tenants.Values.Where(tenant => tenant.Feed.MayHaveWork).MinBy(tenant => (tenant.Slots - (tenant == leaving ? 1 : 0), tenant.SlotTime));

    private static void Vacate(Tenant tenant, int slotsLeaving)
    {
        tenant.Slots -= slotsLeaving;
        if (tenant is { IsLeaving: true, Slots: 0 })
        {
            tenant.Vacated.TrySetResult();
        }
    }
}
