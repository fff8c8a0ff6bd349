using System.CommandLine;
using OptCluster.Client.Local;

namespace OptCluster.Client;

/// <summary>Every command, in the order in which the help lists them.</summary>
internal static class Commands
{
    public static Command[] Create() =>
    [
        new ValidateCommand(),
        new RunCommand(),
        new ResumeCommand(),
    ];
}
