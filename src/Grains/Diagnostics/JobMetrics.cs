using System.Diagnostics.Metrics;
using OptCluster.Jobs.Results;

namespace OptCluster.Grains.Diagnostics;

/// <summary>What coordinators measure. Every measurement is tagged with its job.</summary>
internal sealed class JobMetrics
{
    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 60, 600, 3600] };

    private readonly Counter<long> evaluations;
    private readonly Counter<long> failures;
    private readonly Counter<long> migrants;
    private readonly Counter<long> recoveries;
    private readonly Gauge<double> best;
    private readonly Histogram<double> epochTime;
    private readonly Histogram<double> checkpointTime;

    public JobMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(Telemetry.Name, ResultBuilder.Version);
        evaluations = meter.CreateCounter<long>(
            "optcluster.evaluations", "{evaluation}", "Evaluations made, replayed ones included.");
        failures = meter.CreateCounter<long>("optcluster.evaluations.failed", "{evaluation}", "Evaluations that failed.");
        migrants = meter.CreateCounter<long>("optcluster.migrants", "{individual}", "Individuals sent to islands.");
        recoveries = meter.CreateCounter<long>("optcluster.recoveries", "{recovery}", "Returns to a checkpoint after a fault.");
        best = meter.CreateGauge<double>("optcluster.best", null, "The best feasible objective, or the front's hypervolume.");
        epochTime = meter.CreateHistogram(
            "optcluster.epoch.duration", "s", "The time from one epoch's end to the next's.", advice: Seconds);
        checkpointTime = meter.CreateHistogram(
            "optcluster.checkpoint.duration", "s", "The time to store and commit a checkpoint.", advice: Seconds);
    }

    public void Epoch(string job, EpochFigures figures)
    {
        var tag = Tag(job);
        evaluations.Add(figures.Evaluations, tag);
        failures.Add(figures.Failures, tag);
        migrants.Add(figures.Migrants, tag);
        epochTime.Record(figures.Duration.TotalSeconds, tag);
        if (figures.Best is { } value)
        {
            best.Record(value, tag);
        }
    }

    public void Checkpoint(string job, TimeSpan duration) => checkpointTime.Record(duration.TotalSeconds, Tag(job));

    public void Recovery(string job) => recoveries.Add(1, Tag(job));

    private static KeyValuePair<string, object?> Tag(string job) => new(Telemetry.JobTag, job);
}

/// <summary>What one epoch added, and the best feasible objective or the front's hypervolume after it.</summary>
internal readonly record struct EpochFigures(long Evaluations, long Failures, long Migrants, TimeSpan Duration, double? Best);
