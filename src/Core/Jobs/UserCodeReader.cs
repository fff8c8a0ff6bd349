using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Programs;
using OptCluster.Programs.Plugins;
using OptCluster.Programs.Protocol;
using static System.FormattableString;

namespace OptCluster.Jobs;

/// <summary>
/// Reads a problem that has a <c>program</c> or a <c>plugin</c>.
/// It runs and loads nothing, so any silo may read such a job.
/// </summary>
internal static class UserCodeReader
{
    /// <summary>Null if the problem has neither.</summary>
    public static Problem? Read(Section problem, JobFiles files) => (problem.Has("program"), problem.Has("plugin")) switch
    {
        (true, true) => throw problem.Refuse("plugin", "cannot stand with program. Keep one of the two."),
        (true, false) => Read(problem, "program", files, ReadProgram),
        (false, true) => Read(problem, "plugin", files, ReadPlugin),
        _ => null,
    };

    private static UserCodeProblem Read(
        Section problem,
        string key,
        JobFiles files,
        Func<Section, InputLayout, OutputLayout, JobFiles, UserCode> readKind)
    {
        var section = problem.Child(key) ?? throw problem.Missing(key);
        var timeout = section.OptionalDuration("timeout") ?? UserCode.DefaultTimeout;
        var caches = section.Flag("cache", true);
        var listedPaths = section.Find("files")?.AsItems() ?? [];
        var outputs = ReadOutputs(section);
        var formulas = OutputProblem.ReadFormulas(problem, files, outputs);
        var code = readKind(section, InputsReader.Read(section, formulas), outputs, files);
        section.RefuseUnknownKeys();

        var listedFiles = listedPaths.SelectMany(path => files.Ship(path.AsText(section.NameOf("files")), path.Place));
        JobFile[] shipped = [.. listedFiles.Concat(code.Files).DistinctBy(file => file.Path)];
        return new UserCodeProblem(formulas, code with { Files = shipped, Timeout = timeout, Caches = caches });
    }

    private static OutputLayout ReadOutputs(Section section)
    {
        var what = section.NameOf("outputs");
        List<Output> outputs = section.Find("outputs") is { } node
            ? [.. node.AsItems().SelectMany(item => ReadOutputItem(item, what))]
            : [.. OutputLayout.Default.Outputs];

        var width = outputs.Sum(output => (long)output.Size);
        if (width is 0 or > Limits.Outputs)
        {
            throw section.Refuse("outputs", Invariant($"must hold from 1 to {Limits.Outputs:N0} numbers, not {width:N0}."));
        }

        foreach (var (name, count) in outputs.CountBy(output => output.Name))
        {
            if (count > 1)
            {
                throw section.Refuse("outputs", $"names {NodeValues.Quote(name)} twice.");
            }
        }

        return new OutputLayout(outputs);
    }

    /// <summary>An item is one name, or a map of names to sizes.</summary>
    private static IEnumerable<Output> ReadOutputItem(Node item, string what) => item is MapNode sized
        ? sized.Entries.Select(entry => ReadSizedOutput(entry, what))
        : [new Output(item.AsText(what).Trim(), 1, IsArray: false)];

    /// <summary>A size of one, or none, is a plain number, so that a map can mix numbers and arrays.</summary>
    private static Output ReadSizedOutput(MapEntry entry, string what)
    {
        var size = entry.Value.IsNull
            ? 1
            : (int)entry.Value.AsWhole($"the size of {NodeValues.Quote(entry.Key.Text)} in {what}", 1, Limits.Outputs);
        return new Output(entry.Key.Text.Trim(), size, IsArray: size > 1);
    }

    private static ProgramCode ReadProgram(Section section, InputLayout inputs, OutputLayout outputs, JobFiles files)
    {
        var mode = section.Keyword("mode", ProgramMode.Once);
        var node = section.Find("command")
            ?? throw section.Missing("command", "It is a list of words, such as [python3, model.py].");
        var words = node.AsItems().Select(word => ReadWord(word, section.NameOf("command")));
        var command = new CommandTemplate([.. words], inputs);
        var mistake = command switch
        {
            { Words: [] or ["", ..] } => "must start with the program to run.",
            { Words: [var line] } when node is ScalarNode && line.Contains(' ') && !files.CanShip(line) =>
                "is not run by a shell, so it must be a list of words: "
                + $"[{string.Join(", ", line.Split(' ', StringSplitOptions.RemoveEmptyEntries))}].",
            { FirstBadIndex: { } placeholder } =>
                $"holds {placeholder}, but that variable has no such element. Indices count from 0.",
            { FirstPlaceholder: { } placeholder } when mode == ProgramMode.Stream =>
                $"holds {placeholder}, but in stream mode one process serves many points. "
                + "Read the value from standard input, or use mode: once.",
            _ => null,
        };
        if (mistake is not null)
        {
            throw section.Refuse("command", mistake);
        }

        WarnOfUnderscores(command, section);
        var shipped = FilesNamedBy(command.Words, files).SelectMany(path => files.Ship(path, node.Place));
        return new ProgramCode(inputs, outputs, command, mode) { Files = [.. shipped] };
    }

    private static void WarnOfUnderscores(CommandTemplate command, Section section)
    {
        foreach (var variable in command.Variables)
        {
            if (variable.Choices.FirstOrDefault(choice => choice.Number is not null && choice.Text.Contains('_')) is { } grouped)
            {
                section.Reading.Warn(
                    section.Require("command").Place,
                    "choice",
                    $"{section.NameOf("command")} passes the choice {grouped.Text} of {variable.Name} as it is written, "
                        + $"and C's atoi reads that argument as {grouped.Text.Split('_')[0]}. "
                        + $"Write {grouped.Text.Replace("_", "")} in its values.");
            }
        }
    }

    /// <summary>YAML reads a bare <c>{width}</c> as a map of one key, which is surely not what was meant.</summary>
    private static string ReadWord(Node word, string what) => word switch
    {
        MapNode { Entries: [{ Value.IsNull: true } only] } => $"{{{only.Key.Text}}}",
        ScalarNode scalar when scalar.Text.Contains('\0') =>
            throw word.Mismatch($"a word of {what}", "free of null characters"),
        _ => word.AsText($"a word of {what}"),
    };

    /// <summary>
    /// A program given by a relative path must be sent. Any other word is sent if it is a file, alone or as in
    /// <c>--mesh=wing.msh</c>.
    /// </summary>
    private static IEnumerable<string> FilesNamedBy(IReadOnlyList<string> words, JobFiles files)
    {
        var program = words[0];
        var hasDirectory = program.AsSpan().ContainsAny('/', '\\');
        var isRooted = program is ['/' or '\\', ..] or [_, ':', ..];
        var hasPlaceholder = program.Contains('{');
        var isRelativePath = hasDirectory && !isRooted && !hasPlaceholder;

        static string[] PossiblePaths(string word) => [word, word[(word.IndexOf('=') + 1)..]];

        var named = words.SelectMany(PossiblePaths).Where(files.CanShip);
        return isRelativePath ? named.Prepend(program) : named;
    }

    private static PluginCode ReadPlugin(Section section, InputLayout inputs, OutputLayout outputs, JobFiles files)
    {
        var type = section.Text("type");
        var path = section.Text("assembly") ?? throw section.Missing("assembly", "It is the path of the plugin's .dll file.");
        if (Path.IsPathRooted(path))
        {
            return new PluginCode(inputs, outputs, path, type);
        }

        var assemblies = PluginFiles.Ship(path, section.Require("assembly").Place, files);
        return new PluginCode(inputs, outputs, assemblies[0].Path, type) { Files = assemblies };
    }
}
