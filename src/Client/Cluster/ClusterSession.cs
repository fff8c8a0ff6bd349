using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Reports.Text;
using OptCluster.Silo;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Cluster;

/// <summary>One command's connection to a cluster, and its ways of showing a job.</summary>
internal sealed class ClusterSession(ClusterConnection connection, bool asJson) : IAsyncDisposable
{
    /// <summary>Long enough for the cluster to notice a dead silo.</summary>
    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(12);

    /// <summary>Long enough for every silo, or the database, to be started again.</summary>
    private static readonly TimeSpan OutagePatience = TimeSpan.FromMinutes(2);

    public JobClient Jobs { get; } = new(connection.Client) { Patience = CallPatience };

    public bool AsJson => asJson;

    public static async Task<ClusterSession> Open(ClusterAccess access, bool asJson, CancellationToken interruption) =>
        new(await ClusterConnection.Open(access, interruption), asJson);

    /// <summary>
    /// Shows the job until it stops, and delivers its result. An interruption ends the watching, and not the job.
    /// </summary>
    public async Task<ExitCode> Follow(JobView job, string? folder, CancellationToken interruption)
    {
        WarningLog.Show(job.ReadResult().Warnings);
        try
        {
            job = await FollowThroughOutages(job.Id, interruption);
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            Terminal.Note(
                $"The job goes on. Follow it with '{CommandLine.Tool} watch {job.Id}', or stop it with 'pause' or 'cancel'.");
            return ExitCode.Interrupted;
        }

        var exitCode = await ResultDelivery.Deliver(Jobs, job, asJson, folder);
        if (job.Status == JobStatus.Paused)
        {
            Terminal.Note($"The job is paused. Continue it with: {CommandLine.Tool} resume {job.Id}");
        }

        return exitCode;
    }

    /// <summary>Says where a job stands after a command on it.</summary>
    public ExitCode Confirm(JobView job)
    {
        if (asJson)
        {
            Terminal.PrintJson(job.ResultJson);
        }
        else
        {
            var evaluations = Figures.Count(job.Summary.Evaluations, "evaluation");
            Terminal.Print($"{job.Id}: {JobsCommand.NameOf(job.Status)} at {evaluations}");
        }

        return ExitCode.Done;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private async Task<JobView> FollowThroughOutages(string id, CancellationToken interruption)
    {
        while (true)
        {
            try
            {
                return await JobFollower.Follow(Jobs, id, interruption);
            }
            catch (ClusterUnavailableException)
            {
                var longestWait = Figures.Time(OutagePatience.TotalSeconds);
                Terminal.Warn($"the cluster does not answer. Waiting up to {longestWait} for it; the job needs no watcher.");
                var patientClient = new JobClient(connection.Client) { Patience = OutagePatience };
                await patientClient.Status(id, interruption);
                Terminal.Note("The cluster is back.");
            }
        }
    }
}
