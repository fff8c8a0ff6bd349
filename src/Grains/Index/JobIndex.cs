namespace OptCluster.Grains.Index;

/// <summary>The stored list of jobs, oldest first, and the job whose turn it is on probation.</summary>
[GenerateSerializer, Immutable, Alias("job-index-record")]
internal sealed record JobIndex(JobIndex.Line[] Lines, string? OnProbation)
{
    public static JobIndex Empty { get; } = new([], null);

    public IEnumerable<Line> Running => Lines.Where(line => line.Job.Status == JobStatus.Running);

    public Line? Find(string job) => Array.Find(Lines, line => line.Job.Id == job);

    public JobIndex With(JobSummary job)
    {
        var old = Find(job.Id);
        if (old?.Job == job)
        {
            return this;
        }

        var added = new Line(job, LowestFreeRank(job.Id));
        Line[] lines = old is null ? [.. Lines, added] : [.. Lines.Select(line => line.Job.Id == job.Id ? added : line)];
        var index = this with { Lines = lines };
        return job.Status == JobStatus.Running ? index : index.EndProbation(job.Id);
    }

    public JobIndex Without(string job)
    {
        if (Find(job) is null)
        {
            return this;
        }

        return EndProbation(job) with { Lines = [.. Lines.Where(line => line.Job.Id != job)] };
    }

    public JobIndex BeginProbation(string job) => OnProbation is null ? this with { OnProbation = job } : this;

    public JobIndex EndProbation(string job) => OnProbation == job ? this with { OnProbation = null } : this;

    /// <summary>The lowest rank that no other running job has.</summary>
    private int LowestFreeRank(string job)
    {
        var taken = Running.Where(line => line.Job.Id != job).Select(line => line.Rank).ToHashSet();
        var rank = 0;
        while (taken.Contains(rank))
        {
            rank++;
        }

        return rank;
    }

    [GenerateSerializer, Immutable, Alias("job-index-line")]
    internal sealed record Line(JobSummary Job, int Rank);
}
