using System.Globalization;
using System.Text.Json;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Grains;
using OptCluster.Jobs;
using OptCluster.Silo;

namespace OptCluster.Client.Local;

/// <summary>The folder that holds one run's state and results. Whoever creates its manifest owns it, so two runs never share one.</summary>
internal sealed class RunFolder
{
    private const string ManifestFile = "run.json";
    private const string DefaultParent = "runs";
    private const int LongestName = 60;

    private RunFolder(string location, RunManifest manifest) => (Location, Manifest) = (location, manifest);

    public string Location { get; }

    public RunManifest Manifest { get; private set; }

    public string ResumeCommand => $"{CommandLine.Tool} resume {Terminal.AsArgument(Location)}";

    /// <summary>Claims the folder that the user chose, or else a new one under <c>runs</c>.</summary>
    public static RunFolder Create(string? chosen, string name, JobSource source)
    {
        var manifest = new RunManifest(
            RunManifest.CurrentFormat, JobClient.NewId(name), Path.GetFullPath(source.FileName), source.Seed.GetValueOrDefault(), source.Overrides, source.Text);
        if (chosen is not null)
        {
            return TryClaim(chosen, manifest) ?? throw Taken(chosen);
        }

        var stem = Path.Combine(DefaultParent, $"{AsFileName(name)}-{DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture)}");
        return Enumerable.Range(1, int.MaxValue - 1).Select(number => TryClaim(number == 1 ? stem : $"{stem}-{number}", manifest)).OfType<RunFolder>().First();
    }

    /// <summary>Whether a word names a run's folder rather than a job on a cluster.</summary>
    public static bool IsMeantBy(string word) => Path.GetFileName(word) != word || File.Exists(Path.Combine(word, ManifestFile));

    public static RunFolder Open(string location)
    {
        var path = Path.Combine(location, ManifestFile);
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(location)
                ? $"{location} is not a run's folder: it has no {ManifestFile}. Name the folder that 'run' made, such as {DefaultParent}/<name>-<time>."
                : $"there is no run folder '{location}'. To resume a job on a cluster, give its id and --db.");
        }

        var folder = new RunFolder(location, ReadManifest(path));
        return folder.Manifest.IsStored && !File.Exists(Path.Combine(location, EmbeddedSilo.StateFile)) ? throw folder.LostState() : folder;
    }

    /// <summary>Refuses a folder whose results a new job would overwrite.</summary>
    public static void RefuseIfTaken(string location)
    {
        if (IsTaken(location))
        {
            throw Taken(location);
        }
    }

    public void MarkStored()
    {
        Manifest = Manifest with { IsStored = true };
        AtomicFile.Write(Path.Combine(Location, ManifestFile), ToJson(Manifest));
    }

    public InputException LostState() =>
        new($"{Location} is damaged: {EmbeddedSilo.StateFile} is missing or has lost the job. Restore it from a copy, or run the job again with --seed {Manifest.Seed}.");

    private static RunFolder? TryClaim(string location, RunManifest manifest)
    {
        ResultFiles.MakeFolder(location);
        return !IsTaken(location) && AtomicFile.TryCreate(Path.Combine(location, ManifestFile), ToJson(manifest)) ? new RunFolder(location, manifest) : null;
    }

    private static bool IsTaken(string location) =>
        Array.Exists([ManifestFile, EmbeddedSilo.StateFile, ResultFiles.Result], file => File.Exists(Path.Combine(location, file)));

    private static InputException Taken(string location)
    {
        var resume = File.Exists(Path.Combine(location, ManifestFile)) ? $", or continue that run with: {CommandLine.Tool} resume {Terminal.AsArgument(location)}" : ".";
        return new InputException($"{location} already holds a run, which is never overwritten. Choose another folder with --out{resume}");
    }

    private static RunManifest ReadManifest(string path)
    {
        try
        {
            // The version is read by itself, since a newer layout may lack what this one requires.
            var document = JsonElement.Parse(TextDecoder.Decode(File.ReadAllBytes(path), path));
            return document.GetProperty("format").GetInt32() is > RunManifest.CurrentFormat and var format
                ? throw new InputException($"{path} has format {format}, from a newer OptCluster; this one reads up to {RunManifest.CurrentFormat}. Upgrade to resume it.")
                : document.Deserialize(RunManifestJson.Default.RunManifest) ?? throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged, so the run cannot be resumed. Restore it from a copy, or run the job again.");
        }
    }

    private static string ToJson(RunManifest manifest) => JsonSerializer.Serialize(manifest, RunManifestJson.Default.RunManifest) + "\n";

    /// <summary>Letters of any script stay; nothing stays that a path or a shell would act on.</summary>
    private static string AsFileName(string name)
    {
        var plain = string.Concat(name.Take(LongestName).Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-'));
        return string.Join('-', plain.Split('-', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("job"));
    }
}
