using System.Security.Cryptography;
using System.Text.RegularExpressions;
using OptCluster.Algorithms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Jobs;

/// <summary>Turns a job file into a checked job, or into an <see cref="InputException"/>.</summary>
internal static partial class JobReader
{
    /// <summary>Reads a job and its files from the disk. The job's source then holds all that another process needs.</summary>
    public static Job Load(string path, long? seed = null, IEnumerable<string>? overrides = null) =>
        Read(Open(path, seed, overrides), JobFiles.In(Path.GetDirectoryName(path) ?? ""));

    /// <summary>A job file's text, as yet unchecked and without its files.</summary>
    public static JobSource Open(string path, long? seed, IEnumerable<string>? overrides)
    {
        var bytes = DiskFiles.Read(path, Limits.JobFileBytes, place: null) ?? throw TooLarge(path);
        return new JobSource(path, TextDecoder.Decode(bytes, path)) { Seed = seed, Overrides = [.. overrides ?? []] };
    }

    /// <summary>Reads a job that was sent or stored. It never touches the disk.</summary>
    public static Job Read(JobSource source) => Read(source, JobFiles.From(source));

    public static Job Read(JobSource source, JobFiles files, Func<Section, JobFiles, Problem>? readProblem = null)
    {
        var edition = Edition.Of(source);
        var document = Overrides.Apply(Parse(source), source.Overrides);
        var root = new Section(document.AsMap("a job"), "", new Reading(edition));
        var name = ReadName(root, source);
        var fileSeed = root.OptionalCount("seed", long.MinValue, long.MaxValue);
        var problemSection = root.Child("problem");
        var algorithmNode = root.Find("algorithm") ?? new MapNode(root.Place, []);
        var stopSection = root.Child("stop");

        // Looking a key up marks it as known. The reference is read later, and $schema is only for editors.
        root.Find("reference");
        root.Find("$schema");
        root.RefuseUnknownKeys();
        if (problemSection is null)
        {
            throw root.Missing("problem", "It says what to optimise.");
        }

        var (problem, starts) = ProblemReader.Read(problemSection, files, readProblem);

        // The algorithm is configured from the original stop rules, so that extending a job leaves its settings alone.
        var originalStop = StopReader.Read(stopSection, problem, edition);
        var (algorithm, settings) = Catalogue.Configure(algorithmNode, problem, originalStop, edition);
        var stop = source.Extensions.Length == 0
            ? originalStop
            : StopReader.Read(ExtendStop(document, source.Extensions), problem, edition);

        // A drawn seed fits 31 bits, so that any JSON reader keeps it exact.
        var seed = source.Seed ?? fileSeed ?? RandomNumberGenerator.GetInt32(int.MaxValue);
        var spec = new SearchSpec(problem, algorithm, seed, stop)
        {
            Starts = starts,
            Reference = ReferenceReader.Read(root, problem, stop),
        };
        return new Job(name, spec, settings)
        {
            Source = source with { Seed = seed, Files = files.Kept },
            Warnings = root.Reading.Warnings,
        };
    }

    /// <summary>Refuses changes that would be wrong for any job, without the job at hand.</summary>
    public static void CheckExtensions(string[] extensions)
    {
        if (ExtendStop(new MapNode(new Place("--set"), []), extensions) is { } stop)
        {
            StopReader.Read(stop);
        }
    }

    private static Node Parse(JobSource source)
    {
        var file = source.FileName;
        var text = StraySpaces().Replace(source.Text, run => run.Value.Replace('\u00A0', ' ').Replace('\t', ' '));
        if (text.Length > Limits.JobFileBytes)
        {
            throw TooLarge(file);
        }

        var document = string.IsNullOrWhiteSpace(text) ? null
            : IsJson(text, file) ? JsonReader.Read(text, file)
            : YamlReader.Read(text, file);
        if (document is null || document.IsNull)
        {
            throw new InputException($"{file}: the file is empty. 'optcluster init' writes a job to start from.");
        }

        return document;
    }

    /// <summary>Judges by the content first, since YAML accepts all of JSON except its comments.</summary>
    private static bool IsJson(string text, string file)
    {
        bool ExtensionStartsWith(string prefix) =>
            Path.GetExtension(file).StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

        return text.AsSpan().TrimStart() switch
        {
            ['/', '/' or '*', ..] => true,
            ['{', ..] when ExtensionStartsWith(".json") => true,
            ['{', .. var rest] => rest.TrimStart() is ['"' or '/', ..] && !ExtensionStartsWith(".y"),
            _ => false,
        };
    }

    private static string ReadName(Section root, JobSource source)
    {
        var name = root.Text("name");
        if (name is { Length: > Limits.NameLength })
        {
            throw root.Refuse("name", $"is longer than {Limits.NameLength} characters, which is the limit.");
        }

        if (!string.IsNullOrEmpty(name))
        {
            return name;
        }

        var stem = Path.GetFileNameWithoutExtension(source.FileName.Replace('\\', '/'));
        return string.IsNullOrEmpty(stem) ? "job" : stem;
    }

    /// <summary>The <c>stop</c> section with the extensions applied. A change to any other section is refused.</summary>
    private static Section? ExtendStop(Node document, string[] extensions)
    {
        static bool ChangesStop(string change) =>
            Overrides.PathOf(change)[0].Equals("stop", StringComparison.OrdinalIgnoreCase);

        if (Array.Find(extensions, change => !ChangesStop(change)) is { } other)
        {
            throw new InputException(
                $"--set {NodeValues.Quote(other)}: only the stop rules can change once a job has started. "
                + "Start a new run to change the rest.");
        }

        return new Section(Overrides.Apply(document, extensions).AsMap("a job"), "").Child("stop");
    }

    private static InputException TooLarge(string file) =>
        new($"{file}: the job file is larger than {Limits.JobFileBytes >> 20} MB, which is the limit. "
            + "Put long tables in a data file.");

    /// <summary>
    /// Characters that look like spaces but that the parsers refuse as such: a tab on a blank line or before a comment,
    /// and the no-break spaces in text copied from a web page. Those inside a word or a choice are not matched.
    /// </summary>
    [GeneratedRegex(@"^(?>[ \t]+)(?=#|$)|(?:^|[ :,\-\[{])\u00A0[ \u00A0]*|\u00A0[#\]}\n]", RegexOptions.Multiline)]
    private static partial Regex StraySpaces();
}
