using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Programs;
using OptCluster.Programs.Plugins;
using OptCluster.Programs.Protocol;
using static System.FormattableString;

namespace OptCluster.Jobs;

/// <summary>Reads a problem that has a <c>program</c> or a <c>plugin</c>. It runs and loads nothing, so any silo may read such a job.</summary>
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

    private static UserCodeProblem Read(Section problem, string key, JobFiles files, Func<Section, SearchSpace, OutputLayout, JobFiles, UserCode> readKind)
    {
        var section = problem.Child(key) ?? throw problem.Missing(key);
        var (timeout, caches, named) = (section.OptionalDuration("timeout"), section.Flag("cache", true), section.Find("files")?.AsItems() ?? []);
        var outputs = ReadOutputs(section);
        var formulas = OutputProblem.ReadFormulas(problem, files, outputs);
        var code = readKind(section, formulas.Space, outputs, files);
        section.RefuseUnknownKeys();
        var listed = named.SelectMany(path => files.Ship(path.AsText(section.NameOf("files")), path.Place));
        JobFile[] shipped = [.. listed.Concat(code.Files).DistinctBy(file => file.Path)];
        return new UserCodeProblem(formulas, code with { Files = shipped, Timeout = timeout ?? UserCode.DefaultTimeout, Caches = caches });
    }

    private static OutputLayout ReadOutputs(Section section)
    {
        var what = section.NameOf("outputs");
        List<Output> outputs = section.Find("outputs") switch
        {
            null => [.. OutputLayout.Default.Outputs],
            var node => [.. node.AsItems().SelectMany(item => item is MapNode sized
                ? sized.Entries.Select(entry => ReadSizedOutput(entry, what))
                : [new Output(item.AsText(what).Trim(), 1, IsArray: false)])],
        };
        var (width, repeated) = (outputs.Sum(output => (long)output.Size), outputs.CountBy(output => output.Name).FirstOrDefault(name => name.Value > 1).Key);
        return width is 0 or > Limits.Outputs ? throw section.Refuse("outputs", Invariant($"must hold from 1 to {Limits.Outputs:N0} numbers, not {width:N0}."))
            : repeated is not null ? throw section.Refuse("outputs", $"names {NodeValues.Quote(repeated)} twice.")
            : new OutputLayout(outputs);
    }

    /// <summary>A size of one, or none, is a plain number, so that a map can mix numbers and arrays.</summary>
    private static Output ReadSizedOutput(MapEntry entry, string what)
    {
        var size = entry.Value.IsNull ? 1 : (int)entry.Value.AsWhole($"the size of {NodeValues.Quote(entry.Key.Text)} in {what}", 1, Limits.Outputs);
        return new Output(entry.Key.Text.Trim(), size, IsArray: size > 1);
    }

    private static ProgramCode ReadProgram(Section section, SearchSpace space, OutputLayout outputs, JobFiles files)
    {
        var mode = section.Keyword("mode", ProgramMode.Once);
        var node = section.Find("command") ?? throw section.Missing("command", "It is a list of words, such as [python3, model.py].");
        var command = new CommandTemplate([.. node.AsItems().Select(word => ReadWord(word, section.NameOf("command")))], space);
        var mistake = command switch
        {
            { Words: [] or ["", ..] } => "must start with the program to run.",
            { Words: [var line] } when node is ScalarNode && line.Contains(' ') && !files.CanShip(line) =>
                $"is not run by a shell, so it must be a list of words: [{string.Join(", ", line.Split(' ', StringSplitOptions.RemoveEmptyEntries))}].",
            { FirstBadIndex: { } placeholder } => $"holds {placeholder}, but that variable has no such element. Indices count from 0.",
            { FirstPlaceholder: { } placeholder } when mode == ProgramMode.Stream =>
                $"holds {placeholder}, but in stream mode one process serves many points. Read the value from standard input, or use mode: once.",
            _ => null,
        };
        var named = mistake is null ? FilesNamedBy(command.Words, files) : throw section.Refuse("command", mistake);
        return new ProgramCode(space, outputs, command, mode) { Files = [.. named.SelectMany(path => files.Ship(path, node.Place))] };
    }

    /// <summary>YAML reads a bare <c>{width}</c> as a map of one key, which is surely not what was meant.</summary>
    private static string ReadWord(Node word, string what) => word switch
    {
        MapNode { Entries: [{ Value.IsNull: true } only] } => $"{{{only.Key.Text}}}",
        ScalarNode scalar when scalar.Text.Contains('\0') => throw word.Mismatch($"a word of {what}", "free of null characters"),
        _ => word.AsText($"a word of {what}"),
    };

    /// <summary>A program given by a relative path must be sent. Any other word is sent if it is a file, alone or as in <c>--mesh=wing.msh</c>.</summary>
    private static IEnumerable<string> FilesNamedBy(IReadOnlyList<string> words, JobFiles files)
    {
        var program = words[0];
        var isRelativePath = program.AsSpan().ContainsAny('/', '\\') && program is not (['/' or '\\', ..] or [_, ':', ..]) && !program.Contains('{');
        var named = words.SelectMany(word => (string[])[word, word[(word.IndexOf('=') + 1)..]]).Where(files.CanShip);
        return isRelativePath ? named.Prepend(program) : named;
    }

    private static PluginCode ReadPlugin(Section section, SearchSpace space, OutputLayout outputs, JobFiles files)
    {
        var type = section.Text("type");
        var path = section.Text("assembly") ?? throw section.Missing("assembly", "It is the path of the plugin's .dll file.");
        if (Path.IsPathRooted(path))
        {
            return new PluginCode(space, outputs, path, type);
        }

        var assemblies = PluginFiles.Ship(path, section.Require("assembly").Place, files);
        return new PluginCode(space, outputs, assemblies[0].Path, type) { Files = assemblies };
    }
}
