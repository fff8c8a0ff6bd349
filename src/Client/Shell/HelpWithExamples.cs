using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace OptCluster.Client.Shell;

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples : SynchronousCommandLineAction
{
    private static readonly string[] FirstSteps = ["init", "run job.yaml", "run --help"];

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        Terminal.Print("Examples:");
        foreach (var example in (parseResult.CommandResult.Command as ConsoleCommand)?.Examples ?? FirstSteps)
        {
            Terminal.Print($"  {CommandLine.Tool} {example}");
        }

        return (int)ExitCode.Done;
    }
}
