using OptCluster.Reports.Text;

namespace OptCluster.Client.Display;

/// <summary>How some long work stands, in words and figures that either display can show.</summary>
/// <param name="Title">What is being done.</param>
/// <param name="Seconds">The time spent on it.</param>
/// <param name="Fraction">The share done, if its end is known.</param>
internal sealed record Progress(string Title, double Seconds, double? Fraction)
{
    /// <summary>The figures that matter most, such as the best so far.</summary>
    public IReadOnlyList<(string Label, string Value)> Facts { get; init; } = [];

    /// <summary>Values in order of time, for a sparkline.</summary>
    public IReadOnlyList<double> Trend { get; init; } = [];

    /// <summary>A header and rows, shown as far as the terminal has room.</summary>
    public IReadOnlyList<string[]> Table { get; init; } = [];

    /// <summary>Passing troubles, such as a wait for a silo. In a pipe each is written only once.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The job's warnings so far, which stay on the screen when the progress is erased.</summary>
    public IReadOnlyList<JobWarning> Warnings { get; init; } = [];

    /// <summary>The time spent and, at the pace so far, the time left.</summary>
    public string Timing => Fraction is > 0 and < 1 and var done && Seconds >= 1
        ? $"{Figures.Time(Seconds)}, about {Figures.Time(Math.Ceiling(Seconds * (1 - done) / done))} left"
        : Figures.Time(Seconds);
}
