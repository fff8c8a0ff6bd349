using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Cluster;

internal sealed class JobsCommand() : ClusterCommand("jobs", "List a cluster's jobs, oldest first.", "jobs --json")
{
    public static string NameOf(JobStatus status) => status.ToString().ToLowerInvariant();

    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        await using var cluster = await Connect(arguments, interruption);
        var jobs = await cluster.Jobs.Jobs(interruption);
        if (cluster.AsJson)
        {
            Terminal.PrintJson(new JsonArray([.. jobs.Select(ToJson)]));
        }
        else if (jobs.Length == 0)
        {
            Terminal.Note($"The cluster has no jobs. Send one with: {CommandLine.Tool} submit JOB");
        }
        else
        {
            string[] header = ["job", "status", "algorithm", "evaluations", "best", "time", "submitted"];
            Terminal.Print(TextTable.Lines([header, .. jobs.Select(ToRow)]));
        }

        return ExitCode.Done;
    }

    private static JsonObject ToJson(JobSummary job) => new()
    {
        ["job"] = job.Id,
        ["name"] = job.Name,
        ["status"] = NameOf(job.Status),
        ["algorithm"] = job.Algorithm,
        ["evaluations"] = job.Evaluations,
        ["best"] = job.Best is { } best && double.IsFinite(best) ? best : null,
        ["feasible"] = job.IsFeasible,
        ["seconds"] = job.Seconds,
        ["submitted"] = job.Submitted.ToString("o", CultureInfo.InvariantCulture),
    };

    private static string[] ToRow(JobSummary job) =>
    [
        job.Id,
        NameOf(job.Status),
        job.Algorithm,
        Figures.Count(job.Evaluations),
        job.Best is { } best ? Figures.Number(best, Figures.ShortDigits) + (job.IsFeasible ? "" : " (not feasible)") : "-",
        Figures.Time(job.Seconds),
        job.Submitted.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
    ];
}
