using OptCluster.Grains.Diagnostics;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>
/// An attempt's islands as its coordinator knows them: where each is, and which state it has.
/// They are reached with one call to each silo.
/// </summary>
internal sealed class AttemptIslands(JobRecord record, SiloInfo[] hosts, CoordinatorServices services)
{
    private readonly JobTicket ticket = record.Ticket;
    private readonly int rank = record.Rank;
    private readonly List<Entry> entries =
        [.. (record.Checkpoint?.Islands ?? []).Select((mark, island) => new Entry(island, mark))];

    private Placement? placement;

    /// <summary>The marks that a checkpoint has once <see cref="Store"/> has succeeded.</summary>
    public IslandMark[] Marks => [.. entries.Select(entry => new IslandMark(entry.Present, entry.Silo))];

    public string? SiloOf(int island) => island < entries.Count ? entries[island].Silo : null;

    /// <summary>
    /// Finds a silo for each island that gets its first order of this attempt, and returns what those silos must open.
    /// </summary>
    public ILookup<SiloInfo, IslandOpening>? Place(IReadOnlyList<Assignment> assignments, List<IslandRecord> roster)
    {
        while (entries.Count < roster.Count)
        {
            entries.Add(new Entry(entries.Count, default));
        }

        if (assignments.All(assignment => entries[assignment.Island].Host is not null))
        {
            return null;
        }

        placement ??= new Placement(hosts, rank, roster.Count(island => !island.IsRetired));
        foreach (var entry in entries)
        {
            if (entry is { Host: { } host, IsCounted: true } && roster[entry.Island].IsRetired)
            {
                placement.GiveBack(host);
                entry.IsCounted = false;
            }
        }

        List<(SiloInfo Host, IslandOpening Opening)> placed = [];
        foreach (var assignment in assignments)
        {
            var entry = entries[assignment.Island];
            if (entry.Host is null)
            {
                var host = placement.Take();
                entry.MoveTo(host);
                placed.Add((host, new IslandOpening(assignment.Island, assignment.Blueprint, entry.Committed)));
            }
        }

        return placed.ToLookup(each => each.Host, each => each.Opening);
    }

    public Task Open(ILookup<SiloInfo, IslandOpening> openings) =>
        Waiting.AllSucceed([.. openings.Select(onHost => GrainOf(onHost.Key).Open(ticket, [.. onHost]))]);

    /// <summary>The reports, in the order of the assignments.</summary>
    public async Task<Report[]> RunOrders(IReadOnlyList<Assignment> assignments, bool areShort, CancellationToken abandoned)
    {
        Task<Report[]> Send(SiloInfo host, IEnumerable<Assignment> orders) =>
            Deliver(host, new OrderBatch(ticket, [.. orders], areShort), abandoned);

        Task<Report[]>[] batches = hosts.Length == 1
            ? [Send(hosts[0], assignments)]
            : [.. assignments.GroupBy(assignment => HostOf(assignment.Island)).Select(onHost => Send(onHost.Key, onHost))];
        await (batches.Length == 1 ? batches[0] : Waiting.AllSucceed(batches));
        foreach (var assignment in assignments)
        {
            entries[assignment.Island].Present = new Stamp(ticket.Attempt, assignment.Epoch);
        }

        return batches.Length == 1
            ? batches[0].Result
            : [.. batches.SelectMany(batch => batch.Result).OrderBy(report => report.Island)];
    }

    /// <summary>The progress of those silos that answer within the wait.</summary>
    public async Task<IslandProgress[]> Peek(TimeSpan wait)
    {
        var answers = Array.ConvertAll(hosts, host => GrainOf(host).Peek(ticket));
        await Task.WhenAll(answers).EndsWithin(wait);
        return [.. answers.Where(answer => answer.IsCompletedSuccessfully).SelectMany(answer => answer.Result)];
    }

    /// <summary>The first phase of a checkpoint: each island that has changed stores its state. Returns how many did.</summary>
    public async Task<int> Store(List<IslandRecord> roster)
    {
        List<IslandStoring> changed = [];
        foreach (var entry in entries)
        {
            if (entry.Present is { } present && present != entry.Committed && !roster[entry.Island].IsRetired)
            {
                changed.Add(new IslandStoring(entry.Island, present, entry.Committed));
            }
        }

        var byHost = changed.GroupBy(storing => HostOf(storing.Island));
        await Task.WhenAll(byHost.Select(onHost => GrainOf(onHost.Key).Store(ticket, [.. onHost])));
        return changed.Count;
    }

    /// <summary>Erases the retired islands, which no replay can need any more, and notes the others as committed.</summary>
    public async Task AfterCommit(List<IslandRecord> roster)
    {
        Entry[] retired = [.. entries.Where(entry => entry.Present is not null && roster[entry.Island].IsRetired)];
        await Task.WhenAll(retired.Select(entry => services.Grains.Island(ticket.Job, entry.Island).Erase()));
        foreach (var entry in retired)
        {
            entry.Present = null;
        }

        foreach (var entry in entries)
        {
            entry.Committed = entry.Present;
        }
    }

    private SiloInfo HostOf(int island) =>
        entries[island].Host ?? throw new InvalidOperationException($"Island {island} has not been placed.");

    private ISiloGrain GrainOf(SiloInfo host) => services.Grains.Silo(host.Silo);

    private async Task<Report[]> Deliver(SiloInfo host, OrderBatch batch, CancellationToken abandoned)
    {
        // A local batch skips the silo's grain, so that a whole epoch can stay on the compute threads and wake no other thread.
        if (host.Silo.Equals(services.Silo.Address))
        {
            return await services.Router.Deliver(batch);
        }

        while (true)
        {
            // Null means that the orders are still under way.
            if (await GrainOf(host).RunOrders(batch) is { } reports)
            {
                return reports;
            }

            abandoned.ThrowIfCancellationRequested();
            Spans.StopTracing();
        }
    }

    /// <summary>What the coordinator knows of one island.</summary>
    private sealed class Entry(int island, IslandMark mark)
    {
        public int Island { get; } = island;

        /// <summary>Its state in the last committed checkpoint.</summary>
        public Stamp? Committed { get; set; } = mark.Stamp;

        /// <summary>Its state after its latest order.</summary>
        public Stamp? Present { get; set; } = mark.Stamp;

        /// <summary>The address of the silo that last ran it, in this attempt or an earlier one.</summary>
        public string? Silo { get; private set; } = mark.Silo;

        /// <summary>Where it is open in this attempt.</summary>
        public SiloInfo? Host { get; private set; }

        /// <summary>Whether the placement counts it against its host.</summary>
        public bool IsCounted { get; set; }

        public void MoveTo(SiloInfo host)
        {
            Host = host;
            Silo = host.Address;
            IsCounted = true;
        }
    }
}
