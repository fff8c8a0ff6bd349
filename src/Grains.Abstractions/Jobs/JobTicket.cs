namespace OptCluster.Grains;

/// <summary>Names the job and attempt that a call is for. Calls with a lower attempt than one already seen are refused.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Attempt">Rises, in storage, each time the coordinator starts from a checkpoint.</param>
/// <param name="Revision">How the job is to be read.</param>
[GenerateSerializer, Immutable, Alias("job-ticket")]
internal sealed record JobTicket(string Job, int Attempt, JobRevision Revision)
{
    /// <summary>The address of the one silo that may run the job's program or plugin, if the attempt is on probation.</summary>
    [Id(0)]
    public string? SoleWorker { get; init; }
}

/// <summary>
/// A job's source with the extensions so far. The id is new at each change, so a silo knows when to read the job again.
/// </summary>
[GenerateSerializer, Immutable, Alias("job-edition")]
internal sealed record JobRevision(Guid Id, string[] Extensions);
