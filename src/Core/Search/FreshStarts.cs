using OptCluster.Model;

namespace OptCluster.Search;

/// <summary>The minimised objective at which a fresh start set out, and the best feasible one that it reached.</summary>
[GenerateSerializer, Immutable, Alias("arrival")]
internal readonly record struct Arrival(double From, double To);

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

    [Id(2)]
    public bool IsUnderWay { get; private set; }

    /// <summary>The best point of the start under way.</summary>
    [Id(3)]
    public Fitness Best { get; private set; } = Fitness.Failed;

    /// <summary>The best few, and that of the start under way.</summary>
    public Arrival[] Arrivals => Current is { } current ? [.. ended, current] : [.. ended];

    /// <summary>A start that never got beyond its first point counts for nothing: on a plateau, all would agree.</summary>
    private Arrival? Current =>
        IsUnderWay && Best.IsFeasible && Best.Beats(first) ? new Arrival(first.Objective, Best.Objective) : null;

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

    /// <summary>Notes a point. An island calls this only for those that it scores without its evaluator.</summary>
    public void See(Fitness point)
    {
        if (point.Beats(Best))
        {
            first = first.IsFailed ? point : first;
            Best = point;
        }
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
