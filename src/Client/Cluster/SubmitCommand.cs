using System.CommandLine;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;

namespace OptCluster.Client.Cluster;

internal sealed class SubmitCommand : ClusterCommand
{
    private readonly Option<bool> wait = new("--wait") { Description = "Follow the job, and write its results to runs/<id> or to --out, which implies this." };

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
        var id = JobClient.NewId(job.Name);
        var folder = arguments.GetValue(SharedOptions.Out) ?? (arguments.GetValue(wait) ? Path.Combine("runs", id) : null);
        await using var cluster = await Connect(arguments, interruption);
        if (folder is not null)
        {
            FolderClaim.RefuseIfTaken(folder);
            ResultFiles.MakeFolder(folder);
        }

        // Once the job is on its way its user must learn the id, so this is not interrupted.
        var view = await cluster.Jobs.Submit(id, job.RequireSource(), CancellationToken.None);
        Terminal.Note($"Submitted {id} with seed {job.Seed}{(view.TraceId is { } trace ? $", trace {trace}" : "")}");
        if (folder is null)
        {
            Terminal.Print(cluster.AsJson ? new JsonObject { ["job"] = id }.ToJsonString(ResultJson.Readable.Options) : id);
        }

        if (job.Problem.IsExpensive)
        {
            SlotAdvice.Give(job, (await cluster.Jobs.Silos(interruption)).Where(silo => silo.AllowsCode).Sum(silo => silo.Slots));
        }

        return folder is null ? ExitCode.Done : await cluster.Follow(view, folder, interruption);
    }
}
