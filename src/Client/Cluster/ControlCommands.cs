using System.CommandLine;
using System.Text.Json.Nodes;
using OptCluster.Client.Shell;

namespace OptCluster.Client.Cluster;

internal sealed class PauseCommand()
    : JobCommand("pause", "Stop a job at a checkpoint, until 'resume' continues it.", "pause spring-7f3k9q")
{
    protected override async Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption) =>
        cluster.Confirm(await cluster.Jobs.Pause(id, interruption));
}

internal sealed class CancelCommand()
    : JobCommand("cancel", "End a job for good, and keep its best so far.", "cancel spring-7f3k9q")
{
    protected override async Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption) =>
        cluster.Confirm(await cluster.Jobs.Cancel(id, interruption));
}

internal sealed class DeleteCommand()
    : JobCommand("delete", "Stop a job, and remove all that the cluster stores of it.", "delete spring-7f3k9q")
{
    protected override async Task<ExitCode> Run(
        ClusterSession cluster,
        string id,
        ParseResult arguments,
        CancellationToken interruption)
    {
        await cluster.Jobs.Delete(id, interruption);
        if (cluster.AsJson)
        {
            Terminal.PrintJson(new JsonObject { ["job"] = id, ["deleted"] = true });
        }
        else
        {
            Terminal.Print($"{id}: deleted");
        }

        return ExitCode.Done;
    }
}
