using System.CommandLine;

namespace OptCluster.Client.Shell;

/// <summary>
/// A command of the console.
/// It reports a failure by throwing, and <see cref="CommandLine"/> makes the message and the exit code.
/// </summary>
internal abstract class ConsoleCommand : Command
{
    /// <param name="name">What the user types.</param>
    /// <param name="description">One sentence for the help.</param>
    /// <param name="examples">Command lines for the help, each without the leading <c>optcluster</c>.</param>
    protected ConsoleCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(async (arguments, interruption) => (int)await Run(arguments, interruption));
    }

    public IReadOnlyList<string> Examples { get; }

    /// <param name="arguments">The command line.</param>
    /// <param name="interruption">Signals the first Ctrl+C or SIGTERM. The process lives on until the command returns.</param>
    protected abstract Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption);

    protected void Accept(params Option[] options) => Array.ForEach(options, Options.Add);
}
