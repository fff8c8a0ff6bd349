using System.Text.Json;
using System.Text.Json.Serialization;
using OptCluster.Client.Output;
using OptCluster.Grains;
using OptCluster.Running.Studies;

namespace OptCluster.Client.Studies;

/// <summary>What <c>study.json</c> holds: all that is needed to run any of the study's trials.</summary>
internal sealed record StudyManifest(int Format, string Study, StudyDesign Design);

/// <summary>
/// A study's folder.
/// Each finished trial is appended to its journal as a line, and the journal's lock keeps a second console out.
/// </summary>
internal sealed class StudyFolder : IDisposable
{
    public const int Format = 2;

    private const string JournalFile = "trials.jsonl";

    private readonly FileStream journal;
    private readonly Trial?[] trials;

    private StudyFolder(string location, string id, Study study)
    {
        Location = location;
        Id = id;
        Study = study;
        trials = new Trial?[study.TrialCount];
        var path = Path.Combine(location, JournalFile);
        try
        {
            journal = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(
                $"{location} is in use by another console. Wait for that one to end, or stop it with Ctrl+C.");
        }

        Replay();
    }

    public string Location { get; }

    public string Id { get; }

    public Study Study { get; }

    /// <summary>The finished trials, in the order of their indices.</summary>
    public Trial[] Finished => [.. trials.OfType<Trial>()];

    public int[] Pending => [.. Enumerable.Range(0, trials.Length).Where(index => trials[index] is null)];

    public static bool IsAt(string location) => File.Exists(Path.Combine(location, FolderClaim.StudyManifest));

    public static StudyFolder Create(string? chosen, Study study)
    {
        var name = $"{study.Cells[0].Job.Name}-study";
        var manifest = new StudyManifest(Format, JobClient.NewId(name), study.Design);
        var json = JsonSerializer.Serialize(manifest, StudyFolderJson.Default.StudyManifest) + "\n";
        var location = FolderClaim.Make(chosen, name, FolderClaim.StudyManifest, json);
        return new StudyFolder(location, manifest.Study, study);
    }

    public static StudyFolder Open(string location)
    {
        var path = Path.Combine(location, FolderClaim.StudyManifest);
        var manifest = FolderClaim.ReadManifest(path, Format, StudyFolderJson.Default.StudyManifest);
        return new StudyFolder(location, manifest.Study, Study.Read(manifest.Design));
    }

    public void Add(Trial trial)
    {
        if (trials[trial.Index] is null)
        {
            journal.Write([.. JsonSerializer.SerializeToUtf8Bytes(trial, StudyFolderJson.Default.Trial), (byte)'\n']);
            trials[trial.Index] = trial;
        }
    }

    public void Dispose() => journal.Dispose();

    /// <summary>A line that a crash or a full disk has damaged is passed over, and its trial runs again.</summary>
    private void Replay()
    {
        using var reader = new StreamReader(journal, leaveOpen: true);
        while (reader.ReadLine() is { } line)
        {
            if (TryRead(line) is { Index: >= 0 } trial && trial.Index < trials.Length)
            {
                trials[trial.Index] = trial;
            }
        }

        EndLastLine();
    }

    /// <summary>Ends a line that was cut short, so that the next trial is not appended to it.</summary>
    private void EndLastLine()
    {
        if (journal.Length == 0)
        {
            return;
        }

        journal.Seek(-1, SeekOrigin.End);
        if (journal.ReadByte() != '\n')
        {
            journal.WriteByte((byte)'\n');
        }
    }

    private static Trial? TryRead(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, StudyFolderJson.Default.Trial);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StudyManifest))]
[JsonSerializable(typeof(Trial))]
internal sealed partial class StudyFolderJson : JsonSerializerContext;
