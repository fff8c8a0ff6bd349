using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Silo.Network;
using OptCluster.Silo.Security;

namespace OptCluster.Client.Shell;

/// <summary>Parses the command line, runs the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    public const string Tool = "optcluster";

    public static async Task<ExitCode> Run(Func<Command[]> createCommands, string[] args)
    {
        Terminal.UseUtf8();
        using var interruption = new Interruption();
        try
        {
            var arguments = Parse(createCommands(), args);
            var invocation = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return (ExitCode)await arguments.InvokeAsync(invocation, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            if (ExitCodeOf(error) is { } exitCode)
            {
                Terminal.Error(error.Message);
                return exitCode;
            }

            Terminal.Error($"this is a fault in OptCluster, not in your job. Please report it.\n{error}");
            return ExitCode.Failed;
        }
    }

    private static ExitCode? ExitCodeOf(Exception error) => error switch
    {
        InputException or JobException { Error: JobError.NotFound or JobError.Refused } => ExitCode.BadInput,
        CannotConnectException or ClusterUnavailableException => ExitCode.Unreachable,
        JobException or IOException or UnauthorizedAccessException => ExitCode.Failed,
        _ => null,
    };

    private static ParseResult Parse(Command[] commands, string[] args)
    {
        var root = new RootCommand("Finds the best inputs of a formula, a program or a route, on this machine or on a cluster.");
        Array.ForEach(commands, root.Subcommands.Add);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples();

        string[] words = args switch
        {
            [] => [help.Name],
            ["help", .. var command] => [.. command, help.Name],
            _ => args,
        };

        // Without this setting, an argument that starts with @ would name a file of more arguments.
        var arguments = root.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (arguments.Action is ParseErrorAction)
        {
            throw Explain(arguments, words);
        }

        return arguments;
    }

    private static InputException Explain(ParseResult arguments, string[] words)
    {
        var command = arguments.CommandResult.Command;
        var helpCommand = command is RootCommand ? Tool : $"{Tool} {command.Name}";
        return new InputException($"{Secrets.Hide(CauseOf(arguments, words))} See '{helpCommand} --help'.");
    }

    private static string CauseOf(ParseResult arguments, string[] words)
    {
        if (arguments.UnmatchedTokens is not [var unmatched, ..])
        {
            return arguments.Errors[0].Message;
        }

        var command = arguments.CommandResult.Command;
        List<string> known = [.. command.Subcommands.Select(each => each.Name), .. command.Options.Select(each => each.Name)];
        bool IsUnknownOption(string word) =>
            word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word.Split('=')[0]);

        // A mistyped option before the argument is taken for the argument, which leaves the real argument unmatched.
        var stray = Array.Find(words, IsUnknownOption) ?? unmatched;
        var expected = command is RootCommand ? "a command" : $"an option or argument of {command.Name}";
        return $"'{stray}' is not {expected}.{Suggestion.Hint(stray, known)}";
    }
}
