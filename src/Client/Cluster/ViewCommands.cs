using System.CommandLine;
using System.Text.Json;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Reports;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Cluster;

internal sealed class StatusCommand()
    : JobCommand("status", "Show where a job stands, and which silo has each island.", "status spring-7f3k9q --json")
{
    protected override async Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption)
    {
        var job = await cluster.Jobs.Status(id, interruption);
        if (cluster.AsJson)
        {
            Terminal.PrintJson(job.ResultJson);
        }
        else
        {
            var progress = JobFollower.Describe(job);
            Terminal.Print(TextTable.Lines(Facts(job, progress).Select(fact => new[] { fact.Label, fact.Value })));
            Terminal.Print();
            Terminal.Print(TextTable.Lines(progress.Table));
        }

        return ExitCode.Done;
    }

    private static IEnumerable<(string Label, string Value)> Facts(JobView job, Progress progress)
    {
        var result = job.ReadResult();
        (string Label, string? Value)[] facts =
        [
            ("job", progress.Title),
            ("status", JobsCommand.NameOf(job.Status) + (result.StopReason is { } reason ? $" ({reason})" : "")),
            ("time", job.Status == JobStatus.Running ? progress.Timing : Figures.Time(progress.Seconds)),
            .. progress.Facts,
            ("trace", job.TraceId),
            ("error", result.Error),
            ("verdict", SearchVerdict.Of(job, result)?.Finding),
            .. progress.Notices.Select(notice => ("warning", notice)),
            .. progress.Warnings.Select(warning => ("warning", WarningLog.LineOf(warning))),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => (fact.Label, fact.Value ?? ""));
    }
}

/// <summary>A command that delivers a job's result, and writes its files if given a folder.</summary>
internal abstract class DeliveryCommand : JobCommand
{
    protected DeliveryCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => Accept(SharedOptions.Out);

    protected sealed override async Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption)
    {
        var job = await cluster.Jobs.Status(id, interruption);
        var folder = arguments.GetValue(SharedOptions.Out);
        if (folder is not null && !HoldsAResultOf(folder, id))
        {
            FolderClaim.RefuseIfTaken(folder);
            ResultFiles.MakeFolder(folder);
        }

        return await Deliver(cluster, job, folder, interruption);
    }

    protected abstract Task<ExitCode> Deliver(
        ClusterSession cluster,
        JobView job,
        string? folder,
        CancellationToken interruption);

    // A job's earlier result may be brought up to date; nothing else is overwritten.
    private static bool HoldsAResultOf(string folder, string id)
    {
        var path = Path.Combine(folder, ResultFiles.Result);
        try
        {
            return File.Exists(path) && JobResult.FromJson(File.ReadAllText(path)).Job == id;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}

internal sealed class WatchCommand()
    : DeliveryCommand(
        "watch",
        "Follow a job until it stops, and print its result. Ctrl+C leaves it running.",
        "watch spring-7f3k9q")
{
    protected override Task<ExitCode> Deliver(
        ClusterSession cluster,
        JobView job,
        string? folder,
        CancellationToken interruption) =>
        cluster.Follow(job, folder, interruption);
}

internal sealed class ResultCommand()
    : DeliveryCommand("result", "Print a job's result, or its best so far.", "result spring-7f3k9q --out runs/spring")
{
    protected override async Task<ExitCode> Deliver(
        ClusterSession cluster,
        JobView job,
        string? folder,
        CancellationToken interruption)
    {
        // This command asks only for the best so far, so a paused or cancelled job counts as a success.
        var exitCode = await ResultDelivery.Deliver(cluster.Jobs, job, cluster.AsJson, folder);
        return exitCode == ExitCode.Interrupted ? ExitCode.Done : exitCode;
    }
}
