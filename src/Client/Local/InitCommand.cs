using System.CommandLine;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;

namespace OptCluster.Client.Local;

internal sealed class InitCommand : ConsoleCommand
{
    private const string DefaultJobFile = "job.yaml";

    private readonly Argument<string?> template = new("TEMPLATE")
    {
        Description = "formula (the default), program (in any language), fit (to data), tour, or multi (several objectives).",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> folder = new("--out")
    {
        Description = "The folder to write to, instead of the current one.",
        HelpName = "DIR",
    };

    public InitCommand()
        : base(
            "init",
            $"Write a commented starter job, {DefaultJobFile} or <TEMPLATE>.yaml, with the files that it needs.",
            "init",
            "init program --out beam")
    {
        Arguments.Add(template);
        Accept(folder);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var chosen = arguments.GetValue(template);
        var location = arguments.GetValue(folder) ?? "";
        var starter = Template.Named(chosen ?? Template.Names[0]);
        var jobPath = Path.Combine(location, chosen is null ? DefaultJobFile : $"{starter.Name}.yaml");
        (string Path, string Text)[] files =
        [
            (jobPath, starter.Job),
            .. starter.Files.Select(file => (Path.Combine(location, file.Name), file.Text)),
        ];
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } existing)
        {
            throw new InputException(
                $"{existing} exists already, and init never overwrites. Move it, or choose another folder with --out.");
        }

        ResultFiles.MakeFolder(Path.Combine(location, "."));
        foreach (var (path, text) in files.Append((Path.Combine(location, Template.SchemaFile), Template.Schema)))
        {
            if (AtomicFile.TryCreate(path, text))
            {
                Terminal.Print($"Wrote {path}");
            }
        }

        Terminal.Print($"Run it with: {CommandLine.Tool} run {Terminal.AsArgument(jobPath)}");
        return Task.FromResult(ExitCode.Done);
    }
}
