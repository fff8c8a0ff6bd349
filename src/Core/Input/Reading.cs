namespace OptCluster.Input;

/// <summary>What all the readers of one job share: the defaults that apply to it, and the warnings that it has earned.</summary>
internal sealed class Reading(Edition edition)
{
    /// <summary>A generated job may repeat one slip a thousand times, and the first few say all there is to say.</summary>
    private const int MostOfOneCode = 5;

    private readonly List<JobWarning> warnings = [];

    public Edition Edition => edition;

    public IReadOnlyList<JobWarning> Warnings => warnings;

    /// <param name="place">Where the job says it.</param>
    /// <param name="code">One of those that the manual lists.</param>
    /// <param name="message">The cause and what to write instead, worded like that of an <see cref="InputException"/>.</param>
    public void Warn(Place place, string code, string message)
    {
        var warning = new JobWarning { Code = code, Message = $"{place}: {message}" };
        if (warnings.Count(earlier => earlier.Code == code) < MostOfOneCode && !warnings.Contains(warning))
        {
            warnings.Add(warning);
        }
    }
}
