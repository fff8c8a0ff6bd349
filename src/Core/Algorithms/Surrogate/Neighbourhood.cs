using OptCluster.Algorithms.Cmaes;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Discrete;

namespace OptCluster.Algorithms.Surrogate;

/// <summary>
/// The sites of a local model: the successful points nearest to the best one, as the search distribution measures distance.
/// Their coordinates, called features, are scaled to put them in the unit ball. Each value of a choice has a feature of its
/// own, so that all its values are equally far apart.
/// </summary>
internal sealed class Neighbourhood(SearchSpace space, FreeGenes free, SearchDistribution distribution, int mostPoints)
{
    private const double ChoiceDistance = 2;

    private readonly int features = FeaturesOf(space, free);
    private readonly (bool IsFailed, double Distance, int Member)[] nearest = new (bool, double, int)[mostPoints];
    private readonly double[] offsets = new double[mostPoints * FeaturesOf(space, free)];
    private readonly double[] centre = new double[space.Dimensions];
    private readonly double[] normal = new double[space.Dimensions];
    private int successes;
    private int points;

    public int Features => features;

    public int MostSites { get; } = MostSitesFor(FeaturesOf(space, free));

    public int Sites => Math.Min(MostSites, successes);

    /// <summary>How many of the distribution's standard deviations make one unit.</summary>
    public double Radius { get; private set; }

    public static int FeaturesOf(SearchSpace space, FreeGenes free) =>
        free.Ordered.Length + free.Choices.Sum(gene => (int)space.RangeOf(gene));

    /// <summary>The index of a site among the scored points.</summary>
    public int MemberAt(int site) => nearest[site].Member;

    public Span<double> PositionOf(int site) => offsets.Row(MemberAt(site), features);

    /// <summary>Chooses the sites. Returns false if too few points succeeded, or if they are too alike.</summary>
    public bool Gather(Population scored, int best)
    {
        space.Normalise(scored.GenesOf(best), centre);
        Radius = 1;
        points = scored.Count;
        successes = 0;
        for (var member = 0; member < points; member++)
        {
            var offset = offsets.Row(member, features);
            var isFailed = scored.FitnessOf(member).IsFailed;
            Locate(scored.GenesOf(member), offset);
            nearest[member] = (isFailed, Linear.Norm(offset), member);
            successes += isFailed ? 0 : 1;
        }

        // This puts the successes first, from the nearest to the farthest, and then the failures.
        nearest.AsSpan(0, points).Sort();
        Radius = Sites > 1 ? nearest[Sites - 1].Distance : 0;
        Linear.Scale(offsets.AsSpan(0, points * features), 1 / Radius);
        return Radius > 0 && double.IsFinite(Radius);
    }

    /// <summary>Writes a point's features.</summary>
    public void Locate(ReadOnlySpan<double> genes, Span<double> position)
    {
        space.Normalise(genes, normal);
        position.Clear();
        distribution.Standardise(normal, centre, position[..free.Ordered.Length]);
        var first = free.Ordered.Length;
        foreach (var gene in free.Choices)
        {
            position[first + (int)normal[gene]] += ChoiceDistance;
            position[first + (int)centre[gene]] -= ChoiceDistance;
            first += (int)space.RangeOf(gene);
        }

        Linear.Scale(position, 1 / Radius);
    }

    public double DistanceToSite(ReadOnlySpan<double> position) => LeastDistance(position, 0, Sites);

    public bool IsNearerToFailure(ReadOnlySpan<double> position) =>
        successes < points && LeastDistance(position, successes, points) < DistanceToSite(position);

    /// <summary>Nearly twice the sites that determine a quadratic, but few enough to solve for in every generation.</summary>
    private static int MostSitesFor(int features) => (int)Math.Clamp(0.85 * (features + 1) * (features + 2), 12, 160);

    private double LeastDistance(ReadOnlySpan<double> position, int first, int end)
    {
        var least = double.PositiveInfinity;
        for (var site = first; site < end; site++)
        {
            var other = PositionOf(site);
            var square = 0.0;
            for (var feature = 0; feature < features; feature++)
            {
                var difference = position[feature] - other[feature];
                square += difference * difference;
            }

            least = Math.Min(least, square);
        }

        return Math.Sqrt(least);
    }
}
