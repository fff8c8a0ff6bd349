using System.CommandLine;
using OptCluster.Client.Shell;
using OptCluster.Jobs;

namespace OptCluster.Client.Local;

internal sealed class ResumeCommand : ConsoleCommand
{
    private readonly Argument<string> target = new("DIR|ID") { Description = "A run's folder, or the id of a job on a cluster." };

    public ResumeCommand()
        : base(
            "resume",
            "Continue an interrupted run or a paused job. With --set stop.…, extend a finished one.",
            "resume runs/spring-20260114-093000",
            "resume runs/spring-20260114-093000 --set stop.evaluations=1e6",
            "resume spring-7f3k9q --db postgres://optcluster@localhost/optcluster")
    {
        Arguments.Add(target);
        Accept(SharedOptions.Set, SharedOptions.Threads, SharedOptions.Slots, SharedOptions.Db, SharedOptions.Json);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var (location, extensions) = (arguments.GetRequiredValue(target), arguments.GetValue(SharedOptions.Set) ?? []);
        JobReader.CheckExtensions(extensions);
        var folder = RunFolder.Open(location);
        var unstored = folder.Manifest.IsStored ? null : folder.Manifest.ReadJob().RequireSource();
        return LocalRun.From(arguments).Finish(folder, unstored, extensions, interruption);
    }
}
