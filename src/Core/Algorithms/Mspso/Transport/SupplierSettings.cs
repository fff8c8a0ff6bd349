using OptCluster.Algorithms.Configuration;
using OptCluster.Problems.Transport;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>How a slave scores its supplier's row.</summary>
internal enum SlaveScore
{
    /// <summary>Within a plan from the archive, whose other rows are repaired around it.</summary>
    Context = 0,

    /// <summary>By itself: the Pareto rank of its cost and time, divided by the share of the demand that it meets.</summary>
    Share = 1,
}

/// <summary>The settings of slaves that each have a supplier.</summary>
/// <param name="Score">How a row is scored.</param>
/// <param name="CustomerWeights">How much each customer counts in a row's share of the demand.</param>
/// <param name="Handovers">The handovers that a slave tries in each iteration.</param>
/// <param name="Horizon">The evaluations over which the annealing of handovers cools for the first time.</param>
[GenerateSerializer, Immutable, Alias("mspso.supplier-settings")]
internal sealed record SupplierSettings(SlaveScore Score, double[] CustomerWeights, int Handovers, long Horizon)
{
    private const long UsualHorizon = 100_000;

    public static SupplierSettings Read(AlgorithmRequest request)
    {
        var options = request.Options;
        var customers = ((TransportProblem)request.Problem).Instance.Customers.Length;
        var score = options.Keyword("slaveScore", SlaveScore.Context);
        double[] weights = [.. Enumerable.Repeat(1.0 / customers, customers)];
        if (score == SlaveScore.Share)
        {
            weights = options.Numbers("customerWeights", weights, 0, 1e9);
        }
        else if (options.Find("customerWeights") is not null)
        {
            throw options.Refuse("customerWeights", "applies only where slaveScore is share. Remove it, or change slaveScore.");
        }

        var handovers = options.Integer("handovers", score == SlaveScore.Context ? 400 : 0, 0, 1_000_000);
        if (score == SlaveScore.Share && handovers > 0)
        {
            throw options.Refuse("handovers", "must be 0 where slaveScore is share, since such a slave sees no row but its own.");
        }

        return new SupplierSettings(score, weights, handovers, request.ReadHorizon() ?? UsualHorizon);
    }

    /// <summary>
    /// How far the current cooling has come, from 0 to 1. Past the horizon, cooling starts again, each time for twice as long.
    /// </summary>
    public double Progress(long evaluations)
    {
        double elapsed = evaluations;
        double length = Horizon;
        while (elapsed >= length)
        {
            elapsed -= length;
            length *= 2;
        }

        return elapsed / length;
    }
}
