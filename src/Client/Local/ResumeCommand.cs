using System.CommandLine;
using OptCluster.Client.Cluster;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Client.Studies;
using OptCluster.Jobs;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Local;

internal sealed class ResumeCommand : ConsoleCommand
{
    private readonly Argument<string> target = new("DIR|ID")
    {
        Description = "A run's folder, or the id of a job on a cluster.",
    };

    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Follow a cluster's job until it stops. A local run is always followed.",
    };

    private readonly ClusterFlags cluster;

    public ResumeCommand()
        : base(
            "resume",
            "Continue an interrupted run or study, or a paused job. With --set stop.…, extend a finished one.",
            "resume runs/spring-20260114-093000",
            "resume runs/spring-20260114-093000 --set stop.evaluations=1e6",
            "resume spring-7f3k9q --db postgres://optcluster@localhost/optcluster")
    {
        Arguments.Add(target);
        Accept(SharedOptions.Set, SharedOptions.Threads, SharedOptions.Slots, SharedOptions.Json, wait);
        cluster = new ClusterFlags(this);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var location = arguments.GetRequiredValue(target);
        var extensions = arguments.GetValue(SharedOptions.Set) ?? [];
        JobReader.CheckExtensions(extensions);
        if (StudyFolder.IsAt(location))
        {
            if (extensions.Length > 0)
            {
                throw new InputException(
                    $"{location} holds a study, whose trials must all run alike. Leave out --set, or start a new study.");
            }

            return ResumeStudy(location, arguments, interruption);
        }

        if (cluster.HasDatabase(arguments) && !RunFolder.IsMeantBy(location))
        {
            return ResumeOnCluster(location, extensions, arguments, interruption);
        }

        var folder = RunFolder.Open(location);
        var unstored = folder.Manifest.IsStored ? null : folder.Manifest.ReadJob();
        Terminal.Note($"Resuming {Terminal.AsArgument(folder.Location)}");
        return LocalRun.From(arguments).Finish(folder, unstored, extensions, interruption);
    }

    private async Task<ExitCode> ResumeStudy(string location, ParseResult arguments, CancellationToken interruption)
    {
        using var folder = StudyFolder.Open(location);
        await using var session = await StudySession.Open(arguments, cluster, interruption);
        return await session.Finish(folder, interruption);
    }

    private async Task<ExitCode> ResumeOnCluster(
        string id,
        string[] extensions,
        ParseResult arguments,
        CancellationToken interruption)
    {
        var asJson = arguments.GetValue(SharedOptions.Json);
        await using var session = await ClusterSession.Open(cluster.Read(arguments), asJson, interruption);
        var job = await session.Jobs.Resume(id, extensions, interruption);
        WarningLog.Show(job.ReadResult().Warnings);
        return arguments.GetValue(wait) ? await session.Follow(job, folder: null, interruption) : session.Confirm(job);
    }
}
