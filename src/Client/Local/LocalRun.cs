using System.CommandLine;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Silo;

namespace OptCluster.Client.Local;

/// <summary>Takes a run folder's job to its end on an embedded silo, or to a checkpoint if the user interrupts it.</summary>
internal sealed record LocalRun(int Threads, int Slots, bool AsJson)
{
    public static LocalRun From(ParseResult arguments) =>
        new(arguments.ThreadCount(), arguments.SlotCount(), arguments.GetValue(SharedOptions.Json));

    /// <param name="folder">The run's folder.</param>
    /// <param name="unstored">The job, unless the folder's database has it already.</param>
    /// <param name="extensions">Changes to its stop rules.</param>
    /// <param name="interruption">Signals that the job is to be paused.</param>
    public async Task<ExitCode> Finish(RunFolder folder, Job? unstored, string[] extensions, CancellationToken interruption)
    {
        // Starting is brief, and is not interrupted: the folder then always ends with a checkpoint and a result.
        await using var silo = await EmbeddedSilo.Start(folder.Location, Threads, Slots, CancellationToken.None);
        StartupProfile.Current?.SiloHasStarted();
        var jobs = new JobClient(silo.Client);
        await Begin(jobs, folder, unstored, extensions);
        var view = await FollowOrPause(jobs, folder.Manifest.Job, interruption);
        var upToDateJob = extensions.Length == 0 ? unstored : null;
        var exitCode = await ResultDelivery.Deliver(jobs, view, AsJson, folder.Location, upToDateJob);
        if (view.Status == JobStatus.Paused)
        {
            Terminal.Note($"The run is saved. Continue it with: {folder.ResumeCommand}");
        }

        return exitCode;
    }

    private static async Task Begin(JobClient jobs, RunFolder folder, Job? unstored, string[] extensions)
    {
        var id = folder.Manifest.Job;
        try
        {
            var view = unstored is null ? await jobs.Status(id) : await jobs.Submit(id, unstored.RequireSource());
            if (unstored is not null)
            {
                folder.MarkStored();
            }

            if (extensions.Length > 0 || (unstored is null && view.Status != JobStatus.Completed))
            {
                view = await jobs.Resume(id, extensions);
            }
            else if (unstored is null)
            {
                var advice = view.EvidenceFor(view.ReadResult()).TriedEveryPoint
                    ? "It has tried every point."
                    : $"To extend it, raise a limit: {folder.ResumeCommand} --set stop.evaluations=N";
                Terminal.Note($"This run is complete. {advice}");
            }

            WarningLog.Show(view.ReadResult().Warnings);
        }
        catch (JobException error) when (error.Error == JobError.NotFound)
        {
            throw folder.LostState();
        }
    }

    private static async Task<JobView> FollowOrPause(JobClient jobs, string id, CancellationToken interruption)
    {
        try
        {
            return await JobFollower.Follow(jobs, id, interruption);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return await jobs.Pause(id, CancellationToken.None);
        }
    }
}
