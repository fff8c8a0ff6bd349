using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Particles;

/// <summary>
/// The problem as one swarm sees it: its coordinates, how its points are made, mended and scored, and the archive of guides.
/// </summary>
internal abstract class SwarmProblem(double[] lower, double[] upper, ScoreLayout layout, BestKeeper archive)
{
    public double[] Lower { get; } = lower;

    public double[] Upper { get; } = upper;

    public BestKeeper Archive { get; } = archive;

    public Population NewPopulation(int count) => new(Lower.Length, layout, count);

    /// <summary>A member of the archive in the swarm's coordinates.</summary>
    public virtual ReadOnlySpan<double> Guide(int member) => Archive.Members.GenesOf(member);

    /// <summary>Takes the whole solutions within which parts are scored from now on.</summary>
    public virtual void Enter(Population context) => Archive.Clear();

    public virtual void Construct(Span<double> point, Rng random)
    {
        for (var gene = 0; gene < point.Length; gene++)
        {
            point[gene] = random.NextDouble(Lower[gene], Upper[gene]);
        }
    }

    /// <summary>Makes a point that is within its bounds meet the problem's other rules.</summary>
    public virtual void Repair(Span<double> point)
    {
    }

    /// <summary>
    /// Scores the points from <paramref name="start"/> on, and offers them to the archive. The points are the swarm's
    /// positions or its bests.
    /// </summary>
    public abstract ValueTask Score(Swarm swarm, Population points, int start, IEvaluator evaluator);
}
