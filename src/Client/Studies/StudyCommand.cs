using System.CommandLine;
using OptCluster.Client.Shell;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Reports.Text;
using OptCluster.Running.Studies;
using OptCluster.Silo.Settings;

namespace OptCluster.Client.Studies;

internal sealed class StudyCommand : ConsoleCommand
{
    private const int DefaultTrials = 30;

    private readonly Option<int?> trials = SharedOptions.Whole(
        "--trials",
        $"Trials for each cell; trial k uses the seed plus k. Default: {DefaultTrials}.",
        min: 1,
        max: Limits.Trials);

    private readonly Option<string[]> sweeps = new("--sweep")
    {
        Description = "Try each of these values of a key. May be repeated.",
        HelpName = "KEY=A,B,…",
    };

    private readonly Option<bool> advise = new("--advise")
    {
        Description = "Measure one qpga island, and advise how to share the budget among two to four.",
    };

    private readonly ClusterFlags cluster;

    public StudyCommand()
        : base(
            "study",
            "Run a job many times and report its statistics: on this machine, or on the cluster when --db is set.",
            "study job.yaml --trials 100",
            "study job.yaml --trials 50 --sweep algorithm=de,cmaes --sweep problem.dimensions=10,30",
            "study job.yaml --trials 300 --advise")
    {
        Arguments.Add(SharedOptions.JobFile);
        Accept(
            trials,
            sweeps,
            advise,
            SharedOptions.Out,
            SharedOptions.Seed,
            SharedOptions.Set,
            SharedOptions.Threads,
            SharedOptions.Slots,
            SharedOptions.Json);
        cluster = new ClusterFlags(this);
    }

    protected override async Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var path = arguments.GetRequiredValue(SharedOptions.JobFile);
        var source = JobReader.Open(path, arguments.GetValue(SharedOptions.Seed), arguments.GetValue(SharedOptions.Set));
        Sweep[] swept = [.. (arguments.GetValue(sweeps) ?? []).Select(Sweep.Parse)];
        var design = new StudyDesign(source, arguments.GetValue(trials) ?? DefaultTrials, swept, arguments.GetValue(advise));
        var study = Study.Read(design, Path.GetDirectoryName(path) ?? "");
        await using var session = await StudySession.Open(arguments, cluster, interruption);
        using var folder = StudyFolder.Create(arguments.GetValue(SharedOptions.Out), study);
        var trialCount = Figures.Count(study.TrialCount, "trial");
        Terminal.Note($"Running {trialCount} from seed {study.SeedOf(0)} in {Terminal.AsArgument(folder.Location)}");
        return await session.Finish(folder, interruption);
    }
}
