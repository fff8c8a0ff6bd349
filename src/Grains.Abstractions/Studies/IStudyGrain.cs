using OptCluster.Running.Studies;

namespace OptCluster.Grains;

/// <summary>
/// Deals a study's trials to the silos and stores what they return, with or without a console watching.
/// Its key is the study's id.
/// </summary>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    /// <summary>Checks the study and starts these trials. A study that has been started already stays as it is.</summary>
    [Alias("start")]
    Task Start(StudyDesign design, int[] trials);

    /// <summary>
    /// Stored trials from the given count onward, in the order of their storing.
    /// If there is none yet, it waits a moment for one.
    /// </summary>
    [Alias("collect")]
    Task<FinishedTrials> Collect(int from);

    [Alias("design")]
    Task<StudyDesign> Design();

    /// <summary>Stops the study and removes all that is stored of it.</summary>
    [Alias("delete")]
    Task Delete();
}

/// <summary>Some of a study's stored trials. <see cref="Error"/> says why the study has stopped short, if it has.</summary>
[GenerateSerializer, Immutable, Alias("harvest")]
internal sealed record FinishedTrials(Trial[] Trials, bool IsLast, string? Error);

/// <summary>Runs trials on the silo whose address is its key.</summary>
[Alias("trials")]
internal interface ITrialGrain : IGrainWithStringKey
{
    /// <summary>
    /// Makes these the study's trials on this silo, and returns those that are done, after a short wait for the rest.
    /// Asking again is harmless. Trials that are no longer named, or not asked about for a while, are dropped.
    /// </summary>
    /// <returns>Null if the silo is leaving, and has dropped them all.</returns>
    [Alias("work")]
    Task<Trial[]?> Work(string study, int[] trials);
}
