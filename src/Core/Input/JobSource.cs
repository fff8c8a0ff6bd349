namespace OptCluster.Input;

/// <summary>
/// A job as it is sent and stored: the user's own text and files, which each process reads and checks for itself.
/// </summary>
/// <param name="FileName">The job file's name, for messages and for the job's default name.</param>
/// <param name="Text">The job file's decoded text.</param>
[GenerateSerializer, Immutable, Alias("job-source")]
internal sealed record JobSource(string FileName, string Text)
{
    /// <summary>Overrides the file's seed. The source of a job that has been read always has one.</summary>
    [Id(0)]
    public long? Seed { get; init; }

    /// <summary>Changes to the file, each as <c>key.path=value</c>.</summary>
    [Id(1)]
    public string[] Overrides { get; init; } = [];

    /// <summary>Changes to the stop rules made after the start. The algorithm's settings and horizon do not see them.</summary>
    [Id(2)]
    public string[] Extensions { get; init; } = [];

    /// <summary>The files that the job names, by the path that it gives.</summary>
    [Id(3)]
    public JobFile[] Files { get; init; } = [];

    /// <summary>
    /// The name of the defaults that the job began with. Version 1.0 stored none, and reading a stored source does not run this
    /// initialiser, so null stands for 1.0.
    /// </summary>
    [Id(4)]
    public string? Edition { get; init; } = Input.Edition.Current.Name;
}

[GenerateSerializer, Immutable, Alias("job-file")]
internal sealed record JobFile(string Path, byte[] Content, bool IsExecutable = false);
