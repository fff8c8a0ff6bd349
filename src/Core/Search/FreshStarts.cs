using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>What a fresh start achieved.</summary>
/// <param name="From">The minimised objective at which it set out.</param>
/// <param name="To">The best feasible one that it reached.</param>
/// <param name="Spot">Where that was, by <see cref="Spots"/>.</param>
[GenerateSerializer, Immutable, Alias("arrival")]
internal readonly record struct Arrival(double From, double To, double Spot = double.NaN);

/// <summary>
/// What an island's searches reached on their own. A fresh start begins at random points, and ends when it takes in a point
/// that another search has found. So two that reach the same value are evidence for it. No search reads this.
/// </summary>
[GenerateSerializer, Alias("fresh-starts")]
internal sealed class FreshStarts
{
    private const int MostKept = 8;

    [Id(0)] private readonly List<Arrival> ended = new(MostKept + 1);
    [Id(1)] private Fitness first = Fitness.Failed;
    [Id(4)] private double spot = double.NaN;

    [Id(2)]
    public bool IsUnderWay { get; private set; }

    /// <summary>The best point of the start under way.</summary>
    [Id(3)]
    public Fitness Best { get; private set; } = Fitness.Failed;

    /// <summary>
    /// Finds where <see cref="Best"/> lies, by <see cref="Spots"/>. It is called only once that is asked for, as each report
    /// does, since nearly every generation has a new best.
    /// </summary>
    [field: NonSerialized]
    public Func<double>? FindSpot { private get; set; }

    /// <summary>The best few, and that of the start under way.</summary>
    public Arrival[] Arrivals => Current is { } current ? [.. ended, current] : [.. ended];

    /// <summary>A start that never got beyond its first point counts for nothing: on a plateau, all would agree.</summary>
    private Arrival? Current =>
        IsUnderWay && Best.IsFeasible && Best.Beats(first) ? new Arrival(first.Objective, Best.Objective, Spot()) : null;

    /// <summary>Says that the points scored from now on owe nothing to any scored before.</summary>
    public void Begin()
    {
        End();
        IsUnderWay = true;
        first = Fitness.Failed;
        Best = Fitness.Failed;
    }

    /// <summary>Says that the search is about to use a point that it did not find.</summary>
    public void End()
    {
        if (Current is { } arrival)
        {
            Keep(arrival);
        }

        IsUnderWay = false;
    }

    /// <summary>
    /// Notes a point, and returns whether it is the new best. An island calls this only for those that it scores without
    /// its evaluator.
    /// </summary>
    public bool See(Fitness point)
    {
        if (!point.Beats(Best))
        {
            return false;
        }

        first = first.IsFailed ? point : first;
        Best = point;
        spot = double.NaN;
        FindSpot = null;
        return true;
    }

    private double Spot()
    {
        spot = FindSpot?.Invoke() ?? spot;
        FindSpot = null;
        return spot;
    }

    private void Keep(Arrival arrival)
    {
        var place = ended.Count;
        while (place > 0 && arrival.To < ended[place - 1].To)
        {
            place--;
        }

        ended.Insert(place, arrival);
        if (ended.Count > MostKept)
        {
            ended.RemoveAt(MostKept);
        }
    }
}
