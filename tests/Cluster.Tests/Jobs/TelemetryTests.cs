using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using OptCluster.Grains;
using OptCluster.Grains.Diagnostics;

namespace OptCluster.Tests.Jobs;

/// <summary>Listeners hear the whole process, so these tests run alone.</summary>
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true), Collection(nameof(TelemetryTests))]
public sealed class TelemetryTests
{
    [Fact]
    public void A_million_epochs_leave_fifty_five_in_the_trace() =>
        Assert.Equal(55, Enumerable.Range(1, 1_000_000).Count(epoch => Spans.IsSampled(epoch)));

    [Fact]
    public async Task One_thinned_trace_and_the_metrics_cover_a_job_through_a_recovery()
    {
        ConcurrentBag<Activity> spans = [];
        ConcurrentQueue<(string Name, double Value)> measured = [];
        using var tracing = Trace(spans);
        using var metering = Measure(measured);
        await using var cluster = await MemoryCluster.Start(2, _ => Samples.EveryEpoch, silo => silo.AddActivityPropagation());
        var brake = new Brake(cluster.Storage);

        var id = await cluster.Submit(Samples.Short("stop.evaluations=60040"));
        await brake.Catch(id);
        await cluster.Kill(await cluster.CoordinatorOf(id));
        brake.Release();
        var result = await cluster.Finish(id);
        var view = await cluster.Client.Status(id);

        Assert.Equal([view.TraceId], spans.Select(span => span.TraceId.ToString()).Distinct());
        Assert.Superset(
            new HashSet<string>
            {
                "job.submit", "job.start", "job.recover", "job.epoch", "job.migration", "job.checkpoint",
                "island.order", "island.store",
            },
            spans.Select(span => span.OperationName).ToHashSet());
        Assert.Contains(spans, span => span.Source.Name == "Microsoft.Orleans.Storage");
        Assert.Equal(300, view.Epochs);
        Assert.InRange(spans.Count(span => span.OperationName == "job.epoch"), 21, 30);
        Assert.InRange(spans.Count(span => span.OperationName == "island.order"), 21 * 4, 30 * 4);
        Assert.InRange(spans.Count, 1, 2_000);

        double Total(string name) => measured.Where(each => each.Name == name).Sum(each => each.Value);
        Assert.InRange(Total("optcluster.evaluations"), 60_040, 61_000);
        Assert.Equal(view.Recoveries, Total("optcluster.recoveries"));
        Assert.All(
            ["optcluster.migrants", "optcluster.epoch.duration", "optcluster.checkpoint.duration"],
            name => Assert.True(Total(name) > 0));
        Assert.Equal(result.Best.Objectives["objective"], measured.Last(each => each.Name == "optcluster.best").Value);
    }

    /// <summary>Samples as the hosts do: by the parent, and without one only a job's own spans.</summary>
    private static ActivityListener Trace(ConcurrentBag<Activity> spans)
    {
        static bool IsSampled(ActivityContext parent, string name) =>
            parent == default ? Telemetry.MayStartTrace(name) : parent.TraceFlags.HasFlag(ActivityTraceFlags.Recorded);

        var listener = new ActivityListener
        {
            ShouldListenTo = source =>
                source.Name is Telemetry.Name or "Microsoft.Orleans.Application" or "Microsoft.Orleans.Storage",
            Sample = (ref options) => IsSampled(options.Parent, options.Name)
                ? ActivitySamplingResult.AllDataAndRecorded
                : ActivitySamplingResult.None,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private static MeterListener Measure(ConcurrentQueue<(string Name, double Value)> measured)
    {
        var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name == Telemetry.Name)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => measured.Enqueue((instrument.Name, value)));
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => measured.Enqueue((instrument.Name, value)));
        listener.Start();
        return listener;
    }
}
