using System.Text.Json.Serialization;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;

namespace OptCluster.Client.Local;

/// <summary>What <c>run.json</c> holds: the version of the folder's layout, the job's id, and how the run was started.</summary>
internal sealed record RunManifest(int Format, string Job, string File, long Seed, string[] Overrides, string Text)
{
    public const int CurrentFormat = 2;

    /// <summary>
    /// Whether the job has reached the folder's database. A run that was killed sooner is started from <see cref="Text"/>.
    /// </summary>
    public bool IsStored { get; init; }

    /// <inheritdoc cref="JobSource.Edition"/>
    public string? Edition { get; init; }

    public Job ReadJob()
    {
        var source = new JobSource(File, Text) { Seed = Seed, Overrides = Overrides, Edition = Edition };
        return JobReader.Read(source, JobFiles.In(Path.GetDirectoryName(File) ?? ""));
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(RunManifest))]
internal sealed partial class RunManifestJson : JsonSerializerContext;
