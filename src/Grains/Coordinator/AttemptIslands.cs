using OptCluster.Grains.Diagnostics;
using OptCluster.Search;

namespace OptCluster.Grains.Coordinator;

/// <summary>An attempt's islands as its coordinator knows them: where each is and which state it has. It reaches them with one call a silo.</summary>
internal sealed class AttemptIslands(JobRecord record, SiloInfo[] hosts, CoordinatorServices services)
{
    private readonly JobTicket ticket = record.Ticket;
    private readonly int rank = record.Rank;
    private readonly List<Post> posts = [.. (record.Checkpoint?.Islands ?? []).Select((mark, island) => new Post(island, mark))];
    private Placement? placement;

    /// <summary>The marks that a checkpoint has once <see cref="Store"/> has succeeded.</summary>
    public IslandMark[] Marks => [.. posts.Select(post => new IslandMark(post.Present, post.Silo))];

    public string? SiloOf(int island) => island < posts.Count ? posts[island].Silo : null;

    /// <summary>Finds a silo for each island that gets its first order of this attempt, and returns what those silos must open.</summary>
    public ILookup<SiloInfo, IslandOpening>? Place(IReadOnlyList<Assignment> assignments, List<IslandRecord> roster)
    {
        while (posts.Count < roster.Count)
        {
            posts.Add(new Post(posts.Count, default));
        }

        if (assignments.All(assignment => posts[assignment.Island].Host is not null))
        {
            return null;
        }

        placement ??= new Placement(hosts, rank, roster.Count(island => !island.IsRetired));
        foreach (var post in posts)
        {
            if (post is { Host: { } host, IsCounted: true } && roster[post.Island].IsRetired)
            {
                placement.GiveBack(host);
                post.IsCounted = false;
            }
        }

        return assignments.Where(assignment => posts[assignment.Island].Host is null).ToLookup(
            assignment => posts[assignment.Island].MoveTo(placement.Take()),
            assignment => new IslandOpening(assignment.Island, assignment.Blueprint, posts[assignment.Island].Committed));
    }

    public Task Open(ILookup<SiloInfo, IslandOpening> openings) =>
        Waiting.AllSucceed([.. openings.Select(silo => services.Grains.Silo(silo.Key.Silo).Open(ticket, [.. silo]))]);

    /// <summary>The reports, in the order of the assignments.</summary>
    public async Task<Report[]> RunOrders(IReadOnlyList<Assignment> assignments, bool areBrief, CancellationToken abandoned)
    {
        Task<Report[]> Send(SiloInfo host, IEnumerable<Assignment> orders) => Deliver(host, new OrderBatch(ticket, [.. orders], areBrief), abandoned);

        Task<Report[]>[] batches = hosts.Length == 1
            ? [Send(hosts[0], assignments)]
            : [.. assignments.GroupBy(assignment => HostOf(assignment.Island)).Select(silo => Send(silo.Key, silo))];
        await (batches.Length == 1 ? batches[0] : Waiting.AllSucceed(batches));
        foreach (var assignment in assignments)
        {
            posts[assignment.Island].Present = new Stamp(ticket.Attempt, assignment.Epoch);
        }

        return batches.Length == 1 ? batches[0].Result : [.. batches.SelectMany(batch => batch.Result).OrderBy(report => report.Island)];
    }

    /// <summary>The progress of those silos that answer within the wait.</summary>
    public async Task<IslandProgress[]> Peek(TimeSpan wait)
    {
        var answers = Array.ConvertAll(hosts, host => services.Grains.Silo(host.Silo).Peek(ticket));
        await Task.WhenAll(answers).EndsWithin(wait);
        return [.. answers.Where(answer => answer.IsCompletedSuccessfully).SelectMany(answer => answer.Result)];
    }

    /// <summary>The first phase of a checkpoint: each island that has changed stores its state. Returns how many did.</summary>
    public async Task<int> Store(List<IslandRecord> roster)
    {
        List<IslandStoring> changed = [];
        foreach (var post in posts)
        {
            if (post.Present is { } present && present != post.Committed && !roster[post.Island].IsRetired)
            {
                changed.Add(new IslandStoring(post.Island, present, post.Committed));
            }
        }

        await Task.WhenAll(changed.GroupBy(storing => HostOf(storing.Island)).Select(silo => services.Grains.Silo(silo.Key.Silo).Store(ticket, [.. silo])));
        return changed.Count;
    }

    /// <summary>After the commit: no replay can need a retired island any more, so it is erased.</summary>
    public async Task Committed(List<IslandRecord> roster)
    {
        Post[] retired = [.. posts.Where(post => post.Present is not null && roster[post.Island].IsRetired)];
        await Task.WhenAll(retired.Select(post => services.Grains.Island(ticket.Job, post.Island).Erase()));
        Array.ForEach(retired, post => post.Present = null);
        posts.ForEach(post => post.Committed = post.Present);
    }

    private SiloInfo HostOf(int island) => posts[island].Host ?? throw new InvalidOperationException($"Island {island} has not been placed.");

    private async Task<Report[]> Deliver(SiloInfo host, OrderBatch batch, CancellationToken abandoned)
    {
        // On this silo a whole epoch then stays on the compute threads, and wakes no other.
        if (host.Silo.Equals(services.Silo.Address))
        {
            return await services.Courier.Deliver(batch);
        }

        while (true)
        {
            if (await services.Grains.Silo(host.Silo).RunOrders(batch) is { } reports)
            {
                return reports;
            }

            abandoned.ThrowIfCancellationRequested();
            Spans.StopTracing();
        }
    }

    private sealed class Post(int island, IslandMark mark)
    {
        public int Island { get; } = island;

        public Stamp? Committed { get; set; } = mark.Stamp;

        public Stamp? Present { get; set; } = mark.Stamp;

        /// <summary>The address of the silo that last ran it, in this attempt or an earlier one.</summary>
        public string? Silo { get; private set; } = mark.Silo;

        /// <summary>Where it is open in this attempt.</summary>
        public SiloInfo? Host { get; private set; }

        /// <summary>Whether the placement counts it against its host.</summary>
        public bool IsCounted { get; set; }

        public SiloInfo MoveTo(SiloInfo host)
        {
            (Host, Silo, IsCounted) = (host, host.Address, true);
            return host;
        }
    }
}
