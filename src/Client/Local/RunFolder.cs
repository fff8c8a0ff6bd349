using System.Text.Json;
using OptCluster.Client.Output;
using OptCluster.Grains;
using OptCluster.Input;
using OptCluster.Silo;

namespace OptCluster.Client.Local;

/// <summary>The folder that holds one run's state and results.</summary>
internal sealed class RunFolder
{
    private const string ManifestFile = FolderClaim.RunManifest;

    private RunFolder(string location, RunManifest manifest)
    {
        Location = location;
        Manifest = manifest;
    }

    public string Location { get; }

    public RunManifest Manifest { get; private set; }

    public string ResumeCommand => FolderClaim.ResumeCommand(Location);

    /// <summary>Claims the folder that the user chose, or else a new one under <c>runs</c>.</summary>
    public static RunFolder Create(string? chosen, string name, JobSource source)
    {
        var manifest = new RunManifest(
            RunManifest.CurrentFormat,
            JobClient.NewId(name),
            Path.GetFullPath(source.FileName),
            source.Seed.GetValueOrDefault(),
            source.Overrides,
            source.Text)
        {
            Edition = source.Edition,
        };
        return new RunFolder(FolderClaim.Make(chosen, name, ManifestFile, ToJson(manifest)), manifest);
    }

    /// <summary>Whether a word names a run's folder rather than a job on a cluster.</summary>
    public static bool IsMeantBy(string word) =>
        Path.GetFileName(word) != word || File.Exists(Path.Combine(word, ManifestFile));

    public static RunFolder Open(string location)
    {
        var path = Path.Combine(location, ManifestFile);
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(location)
                ? $"{location} is not a run's folder: it has no {ManifestFile}. "
                    + $"Name one such as {FolderClaim.DefaultParent}/<name>-<time>."
                : $"there is no run folder '{location}'. To resume a job on a cluster, give its id and --db.");
        }

        var manifest = FolderClaim.ReadManifest(path, RunManifest.CurrentFormat, RunManifestJson.Default.RunManifest);
        var folder = new RunFolder(location, manifest);
        if (manifest.IsStored && !File.Exists(Path.Combine(location, EmbeddedSilo.StateFile)))
        {
            throw folder.LostState();
        }

        return folder;
    }

    public void MarkStored()
    {
        Manifest = Manifest with { IsStored = true };
        AtomicFile.Write(Path.Combine(Location, ManifestFile), ToJson(Manifest));
    }

    public InputException LostState() => new(
        $"{Location} is damaged: {EmbeddedSilo.StateFile} has lost the job. "
        + $"Restore it from a copy, or run again with --seed {Manifest.Seed}.");

    private static string ToJson(RunManifest manifest) =>
        JsonSerializer.Serialize(manifest, RunManifestJson.Default.RunManifest) + "\n";
}
