using System.CommandLine;
using OptCluster.Client.Cluster;
using OptCluster.Client.Local;

namespace OptCluster.Client;

/// <summary>Every command, in the order in which the help lists them.</summary>
internal static class Commands
{
    public static Command[] Create() =>
    [
        new InitCommand(),
        new ValidateCommand(),
        new RunCommand(),
        new ResumeCommand(),
        new Studies.StudyCommand(),
        new Transport.TripsCommand(),
        new SiloCommand(),
        new CertsCommand(),
        new SubmitCommand(),
        new JobsCommand(),
        new SilosCommand(),
        new StatusCommand(),
        new WatchCommand(),
        new ResultCommand(),
        new PauseCommand(),
        new CancelCommand(),
        new DeleteCommand(),
    ];
}
