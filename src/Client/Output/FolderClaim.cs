using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using OptCluster.Client.Shell;
using OptCluster.Input.Files;
using OptCluster.Silo;

namespace OptCluster.Client.Output;

/// <summary>Whoever creates a folder's manifest owns the folder, so two runs or studies never share one.</summary>
internal static class FolderClaim
{
    public const string RunManifest = "run.json";
    public const string StudyManifest = "study.json";
    public const string DefaultParent = "runs";

    private const int LongestName = 60;

    /// <summary>Claims the folder that the user chose, or else a new one under <c>runs</c>, and returns it.</summary>
    public static string Make(string? chosen, string name, string manifestFile, string manifest)
    {
        if (chosen is not null)
        {
            if (!TryClaim(chosen))
            {
                throw Taken(chosen);
            }

            return chosen;
        }

        var timestamp = DateTime.Now.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture);
        var stem = Path.Combine(DefaultParent, $"{AsFileName(name)}-{timestamp}");
        var candidate = stem;
        for (var number = 2; !TryClaim(candidate); number++)
        {
            candidate = $"{stem}-{number}";
        }

        return candidate;

        bool TryClaim(string location)
        {
            ResultFiles.MakeFolder(location);
            return !IsTaken(location) && AtomicFile.TryCreate(Path.Combine(location, manifestFile), manifest);
        }
    }

    /// <summary>Refuses a folder whose results a new job would overwrite.</summary>
    public static void RefuseIfTaken(string location)
    {
        if (IsTaken(location))
        {
            throw Taken(location);
        }
    }

    public static string ResumeCommand(string location) => $"{CommandLine.Tool} resume {Terminal.AsArgument(location)}";

    public static T ReadManifest<T>(string path, int currentFormat, JsonTypeInfo<T> type)
    {
        try
        {
            // The version is read by itself, since a newer layout may lack what this one requires.
            var document = JsonElement.Parse(TextDecoder.Decode(File.ReadAllBytes(path), path));
            var format = document.GetProperty("format").GetInt32();
            if (format > currentFormat)
            {
                throw new InputException(
                    $"{path} has format {format}, from a newer OptCluster; this one reads up to {currentFormat}. "
                    + "Upgrade to resume it.");
            }

            return document.Deserialize(type) ?? throw new JsonException();
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                $"{path} is damaged, so the run cannot be resumed. Restore it from a copy, or run the job again.");
        }
    }

    private static bool Holds(string location, params string[] files) =>
        Array.Exists(files, file => File.Exists(Path.Combine(location, file)));

    private static bool IsTaken(string location) =>
        Holds(location, RunManifest, StudyManifest, EmbeddedSilo.StateFile, ResultFiles.Result);

    private static InputException Taken(string location)
    {
        var canResume = Holds(location, RunManifest, StudyManifest);
        var resume = canResume ? $", or continue that run with: {ResumeCommand(location)}" : ".";
        return new InputException(
            $"{location} already holds a run, which is never overwritten. Choose another folder with --out{resume}");
    }

    /// <summary>Keeps digits, underscores and letters of any script, so nothing is special to a path or a shell.</summary>
    private static string AsFileName(string name)
    {
        static char OrHyphen(char letter) => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-';

        var plain = string.Concat(name.Take(LongestName).Select(OrHyphen));
        return string.Join('-', plain.Split('-', StringSplitOptions.RemoveEmptyEntries).DefaultIfEmpty("job"));
    }
}
