using System.CommandLine;
using System.Diagnostics;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Programs;
using OptCluster.Reports.Text;
using OptCluster.Running;
using OptCluster.Running.Studies;
using OptCluster.Silo;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Studies;

/// <summary>Runs the trials that a study's folder still lacks, here or on a cluster, and delivers the result.</summary>
internal sealed class StudySession(ParseResult arguments, ClusterConnection? connection) : IAsyncDisposable
{
    private static readonly TimeSpan OutagePatience = TimeSpan.FromMinutes(2);

    public static async Task<StudySession> Open(ParseResult arguments, ClusterFlags cluster, CancellationToken interruption)
    {
        var connection = cluster.HasDatabase(arguments)
            ? await ClusterConnection.Open(cluster.Read(arguments), interruption)
            : null;
        return new StudySession(arguments, connection);
    }

    public async Task<ExitCode> Finish(StudyFolder folder, CancellationToken interruption)
    {
        WarningLog.Show(StudyWarnings.OfJobs(folder.Study));
        try
        {
            await ProgressDisplay.Show(report => Follow(folder, report, interruption));
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            var saved = $"{Figures.Count(folder.Finished.Length)} of {Figures.Count(folder.Study.TrialCount, "trial")}";
            var resume = FolderClaim.ResumeCommand(folder.Location);
            Terminal.Note($"The study is saved with {saved} done. Continue it with: {resume}");
            return ExitCode.Interrupted;
        }

        return Deliver(folder);
    }

    public ValueTask DisposeAsync() => connection?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>
    /// The folder keeps every collected trial, so the cluster's copy of the study is deleted when the study finishes,
    /// fails or is interrupted. It remains after any other ending, such as a killed console or a full disk.
    /// </summary>
    private static async Task RunOnCluster(JobClient cluster, StudyFolder folder, CancellationToken interruption)
    {
        try
        {
            await cluster.RunStudy(folder.Id, folder.Study.Design, folder.Pending, folder.Add, interruption);
        }
        catch (Exception ending) when (ending is OperationCanceledException or JobException)
        {
            await cluster.DeleteStudy(folder.Id);
            throw;
        }

        await cluster.DeleteStudy(folder.Id);
    }

    private async Task<bool> Follow(StudyFolder folder, Action<Progress> report, CancellationToken interruption)
    {
        var clock = Stopwatch.StartNew();
        var doneBefore = folder.Finished.Length;
        var running = connection is null
            ? RunHere(folder, interruption)
            : RunOnCluster(new JobClient(connection.Client) { Patience = OutagePatience }, folder, interruption);
        while (await Task.WhenAny(running, Task.Delay(ProgressDisplay.Interval, CancellationToken.None)) != running)
        {
            report(StudyText.Progress(folder.Study, folder.Finished, doneBefore, clock.Elapsed));
        }

        await running;
        return true;
    }

    private async Task RunHere(StudyFolder folder, CancellationToken interruption)
    {
        using var pool = new ComputePool(arguments.ThreadCount());
        await using var worker = Worker.Local(arguments.SlotCount());
        await new TrialRunner(folder.Study, pool, worker).Run(folder.Pending, folder.Add, interruption);
    }

    private ExitCode Deliver(StudyFolder folder)
    {
        var study = folder.Study;
        var trials = folder.Finished;
        var result = StudySummary.Of(study, trials, folder.Id);
        Terminal.Print(arguments.GetValue(SharedOptions.Json) ? [result.ToJson()] : StudyText.Summary(study, result));
        WarningLog.Show(result.Warnings);
        var files = StudyFiles.Write(folder.Location, study, trials, result);
        Terminal.Note($"Wrote {string.Join(", ", files)} to {Terminal.AsArgument(folder.Location)}");
        if (trials.All(trial => trial.Error is not null))
        {
            Terminal.Error($"every trial failed. {trials[0].Error}");
            return ExitCode.Failed;
        }

        return trials.Any(trial => trial.Violation == 0) ? ExitCode.Done : ExitCode.NothingFeasible;
    }
}
