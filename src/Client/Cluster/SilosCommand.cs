using System.CommandLine;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Cluster;

internal sealed class SilosCommand()
    : ClusterCommand("silos", "List a cluster's live silos, and the work that each has.", "silos --json")
{
    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        await using var cluster = await Connect(arguments, interruption);
        var silos = await cluster.Jobs.Silos(interruption);
        if (cluster.AsJson)
        {
            Terminal.PrintJson(new JsonArray([.. silos.Select(ToJson)]));
        }
        else
        {
            string[] header = ["silo", "status", "threads", "slots", "code", "jobs", "islands", "version"];
            Terminal.Print(TextTable.Lines([header, .. silos.Select(ToRow)]));
        }

        return ExitCode.Done;
    }

    private static string StatusOf(SiloInfo silo) => silo.IsLeaving ? "leaving" : "active";

    private static JsonObject ToJson(SiloInfo silo) => new()
    {
        ["silo"] = silo.Address,
        ["status"] = StatusOf(silo),
        ["threads"] = silo.Threads,
        ["slots"] = silo.Slots,
        ["allowCode"] = silo.AllowsCode,
        ["jobs"] = silo.Jobs,
        ["islands"] = silo.Islands,
        ["version"] = silo.Version,
    };

    private static string[] ToRow(SiloInfo silo) =>
    [
        silo.Address,
        StatusOf(silo),
        Figures.Count(silo.Threads),
        Figures.Count(silo.Slots),
        silo.AllowsCode ? "allowed" : "refused",
        Figures.Count(silo.Jobs),
        Figures.Count(silo.Islands),
        silo.Version,
    ];
}
