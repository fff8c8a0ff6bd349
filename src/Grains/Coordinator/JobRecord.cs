namespace OptCluster.Grains.Coordinator;

/// <summary>
/// All that a coordinator stores. Writing it is what commits a checkpoint, begins an attempt or changes a job's status.
/// </summary>
[GenerateSerializer, Immutable, Alias("job-record")]
internal sealed record JobRecord
{
    /// <summary>
    /// The job as of its checkpoint or its end, so that a status needs neither the job's source nor its ledger.
    /// </summary>
    [Id(0)]
    public required JobView View { get; init; }

    [Id(1)]
    public required JobRevision Revision { get; init; }

    [Id(2)]
    public int Attempt { get; init; }

    [Id(3)]
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>No island from this index on has stored anything, committed or not.</summary>
    [Id(4)]
    public int IslandsStored { get; init; }

    /// <summary>Its place among the running jobs, which spreads small jobs over the silos.</summary>
    [Id(5)]
    public int Rank { get; init; }

    /// <summary>
    /// The silos whose loss is a strike against the job: those of the cluster when the attempt began. It is emptied
    /// when an attempt ends in good order, so any left here make the next attempt a recovery.
    /// </summary>
    [Id(6)]
    public SiloAddress[] WatchedSilos { get; init; } = [];

    /// <summary>How many attempts in a row have ended with the loss of a silo.</summary>
    [Id(7)]
    public int Strikes { get; init; }

    [Id(8)]
    public int Recoveries { get; init; }

    [Id(9)]
    public string[] Versions { get; init; } = [];

    /// <summary>The W3C context of the span under which the job's spans go.</summary>
    [Id(10)]
    public string? TraceParent { get; init; }

    [Id(11)]
    public bool IsBeingDeleted { get; init; }

    /// <summary>Whether it has a program or a plugin.</summary>
    [Id(12)]
    public bool RunsCode { get; init; }

    /// <summary>The one silo that may run its code, if the attempt is on probation.</summary>
    [Id(13)]
    public SiloAddress? SoleWorker { get; init; }

    /// <summary>The last clearing of its strikes without a checkpoint. A later checkpoint makes this void.</summary>
    [Id(14)]
    public Clearance? Clearance { get; init; }

    public bool IsRunning => View.Status == JobStatus.Running && !IsBeingDeleted;

    public JobTicket Ticket => new(View.Id, Attempt, Revision) { SoleWorker = SoleWorker?.ToParsableString() };

    /// <summary>Returns this same record if it watches none, so that nothing needs to be written.</summary>
    public JobRecord WithoutWatchedSilos() => WatchedSilos.Length == 0 ? this : this with { WatchedSilos = [] };
}

/// <summary>The epoch loop's saved ledger and, by index, the stored states of the islands that go with it.</summary>
[GenerateSerializer, Immutable, Alias("checkpoint")]
internal sealed record Checkpoint(byte[] Ledger, IslandMark[] Islands);

/// <summary>What a job had stored, and how long its attempt had run, when it was cleared without a checkpoint.</summary>
[GenerateSerializer, Immutable, Alias("reprieve")]
internal sealed record Clearance(long Epochs, long Journaled, TimeSpan AttemptAge);

/// <summary>An island's stored state, if it has one, and the silo that last ran it.</summary>
[GenerateSerializer, Immutable, Alias("island-mark")]
internal readonly record struct IslandMark(Stamp? Stamp, string? Silo);
