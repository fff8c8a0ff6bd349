using System.CommandLine;
using OptCluster.Client.Display;
using OptCluster.Client.Shell;

namespace OptCluster.Client.Local;

internal sealed class RunCommand : ConsoleCommand
{
    public RunCommand()
        : base(
            "run",
            "Run a job on this machine. Its state and results go to runs/<name>-<time>, or to --out.",
            "run job.yaml",
            "run job.yaml --seed 7 --set stop.time=10m --out runs/long")
    {
        Arguments.Add(SharedOptions.JobFile);
        Accept(
            SharedOptions.Out,
            SharedOptions.Seed,
            SharedOptions.Set,
            SharedOptions.Threads,
            SharedOptions.Slots,
            SharedOptions.Json);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var job = arguments.LoadJob();
        var run = LocalRun.From(arguments);
        var folder = RunFolder.Create(arguments.GetValue(SharedOptions.Out), job.Name, job.RequireSource());
        Terminal.Note($"Running {Terminal.Safe(job.Name)} with seed {job.Seed} in {Terminal.AsArgument(folder.Location)}");
        WarningLog.Show(job.Warnings);
        SlotAdvice.Give(job, run.Slots);
        return run.Finish(folder, job, [], interruption);
    }
}
