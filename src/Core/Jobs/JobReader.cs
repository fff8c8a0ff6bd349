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
        var root = new Section(document.AsMap("a job"), "");
        var (name, fileSeed) = (ReadName(root, source), root.OptionalCount("seed", long.MinValue, long.MaxValue));
        var (problemSection, algorithmNode, stopSection) = (root.Child("problem"), root.Find("algorithm"), root.Child("stop"));
        root.Find("reference");
        root.Find("$schema");
        root.RefuseUnknownKeys();

        var (problem, starts) = ProblemReader.Read(problemSection ?? throw root.Missing("problem", "It says what to optimise."), files, readProblem);
        var firstStop = StopReader.Read(stopSection, problem, edition);
        var (algorithm, settings) = Catalogue.Configure(algorithmNode ?? new MapNode(root.Place, []), problem, firstStop, edition);
        var stop = source.Extensions.Length == 0 ? firstStop : StopReader.Read(Extend(document, source.Extensions), problem, edition);

        // A drawn seed fits 31 bits, so that any JSON reader keeps it exact.
        var seed = source.Seed ?? fileSeed ?? RandomNumberGenerator.GetInt32(int.MaxValue);
        var spec = new SearchSpec(problem, algorithm, seed, stop)
        {
            Starts = starts,
            Reference = ReferenceReader.Read(root, problem, stop),
        };
        return new Job(name, spec, settings) { Source = source with { Seed = seed, Files = files.Kept } };
    }

    /// <summary>Refuses changes that would be wrong for any job, without the job at hand.</summary>
    public static void CheckExtensions(string[] extensions)
    {
        if (Extend(new MapNode(new Place("--set"), []), extensions) is { } stop)
        {
            StopReader.Read(stop);
        }
    }

    private static Node Parse(JobSource source)
    {
        var (text, file) = (StraySpaces().Replace(source.Text, run => run.Value.Replace('\u00A0', ' ').Replace('\t', ' ')), source.FileName);
        var document = text.Length > Limits.JobFileBytes ? throw TooLarge(file)
            : string.IsNullOrWhiteSpace(text) ? null
            : IsJson(text, file) ? JsonReader.Read(text, file)
            : YamlReader.Read(text, file);
        return document is { IsNull: false } ? document : throw new InputException($"{file}: the file is empty. 'optcluster init' writes a job to start from.");
    }

    /// <summary>The content decides, since YAML takes all of JSON but its comments.</summary>
    private static bool IsJson(string text, string file) => text.AsSpan().TrimStart() switch
    {
        ['/', '/' or '*', ..] => true,
        ['{', .. var rest] => Path.GetExtension(file).StartsWith(".json", StringComparison.OrdinalIgnoreCase)
            || (rest.TrimStart() is ['"' or '/', ..] && !Path.GetExtension(file).StartsWith(".y", StringComparison.OrdinalIgnoreCase)),
        _ => false,
    };

    private static string ReadName(Section root, JobSource source) => root.Text("name") switch
    {
        { Length: > Limits.NameLength } => throw root.Refuse("name", $"is longer than {Limits.NameLength} characters, which is the limit."),
        { Length: > 0 } name => name,
        _ => Path.GetFileNameWithoutExtension(source.FileName.Replace('\\', '/')) is { Length: > 0 } stem ? stem : "job",
    };

    private static Section? Extend(Node document, string[] extensions)
    {
        if (Array.Find(extensions, change => !Overrides.PathOf(change)[0].Equals("stop", StringComparison.OrdinalIgnoreCase)) is { } other)
        {
            throw new InputException(
                $"--set {NodeValues.Quote(other)}: only the stop rules can change once a job has started. Start a new run to change the rest.");
        }

        return new Section(Overrides.Apply(document, extensions).AsMap("a job"), "").Child("stop");
    }

    private static InputException TooLarge(string file) =>
        new($"{file}: the job file is larger than {Limits.JobFileBytes >> 20} MB, which is the limit. Put long tables in a data file.");

    /// <summary>
    /// What looks like a space but is refused as one: a tab on a blank line or before a comment, and the no-break spaces in text from
    /// a web page. One inside a word or a choice stays.
    /// </summary>
    [GeneratedRegex(@"^(?>[ \t]+)(?=#|$)|(?:^|[ :,\-\[{])\u00A0[ \u00A0]*|\u00A0[#\]}\n]", RegexOptions.Multiline)]
    private static partial Regex StraySpaces();
}
