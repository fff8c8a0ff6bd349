using System.CommandLine;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Jobs.Results;

namespace OptCluster.Client.Cluster;

internal sealed class SubmitCommand : ClusterCommand
{
    private const string ReceiptFile = "submitted.json";

    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Follow the job, and write its results as 'run' does. --out implies this.",
    };

    public SubmitCommand()
        : base(
            "submit",
            "Send a job and its files to a cluster, and print its id. The job outlives this command.",
            "submit job.yaml --db postgres://optcluster@localhost/optcluster",
            "submit job.yaml --wait --seed 7 --out runs/seven")
    {
        Arguments.Add(SharedOptions.JobFile);
        Accept(wait, SharedOptions.Out, SharedOptions.Seed, SharedOptions.Set);
    }

    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var job = arguments.LoadJob();
        WarningLog.Show(job.Warnings);
        var id = JobClient.NewId(job.Name);
        var receipt = new JsonObject { ["job"] = id }.ToJsonString(ResultJson.Readable.Options);
        await using var cluster = await Connect(arguments, interruption);
        var chosen = arguments.GetValue(SharedOptions.Out);
        var shouldFollow = chosen is not null || arguments.GetValue(wait);
        var folder = shouldFollow ? FolderClaim.Make(chosen, job.Name, ReceiptFile, receipt + "\n") : null;
        try
        {
            var view = await Submit(cluster.Jobs, id, job, folder);
            var trace = view.TraceId is { } traceId ? $", trace {traceId}" : "";
            Terminal.Note($"Submitted {id} with seed {job.Seed}{trace}");
            if (folder is null)
            {
                Terminal.Print(cluster.AsJson ? receipt : id);
            }

            await AdviseOnSlots(cluster.Jobs, job, interruption);
            return folder is null ? ExitCode.Done : await cluster.Follow(view, folder, interruption);
        }
        catch (ClusterUnavailableException fault)
        {
            var advice = $"The cluster may have the job: try '{CommandLine.Tool} status {id}' before you submit it again.";
            throw new ClusterUnavailableException($"{fault.Message.TrimEnd('.')}. {advice}", fault);
        }
    }

    private static async Task AdviseOnSlots(JobClient jobs, Job job, CancellationToken interruption)
    {
        if (job.Problem.IsExpensive)
        {
            var silos = await jobs.Silos(interruption);
            SlotAdvice.Give(job, silos.Where(silo => silo.AllowsCode).Sum(silo => silo.Slots));
        }
    }

    private static async Task<JobView> Submit(JobClient jobs, string id, Job job, string? folder)
    {
        try
        {
            // Once the job is on its way its user must learn the id, so this is not interrupted.
            return await jobs.Submit(id, job.RequireSource(), CancellationToken.None);
        }
        catch (JobException) when (folder is not null)
        {
            // Release the folder, so that the user can submit a corrected job with the same --out.
            File.Delete(Path.Combine(folder, ReceiptFile));
            throw;
        }
    }
}
