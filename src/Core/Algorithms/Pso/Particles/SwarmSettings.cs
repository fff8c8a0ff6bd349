using OptCluster.Algorithms.Configuration;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Model.Fronts;
using OptCluster.Problems.Transport;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Particles;

/// <summary>
/// v ← Inertia·v + Own·r₁·(p − x) + Social·r₂·(g − x), for a particle at x with personal best p and guide g. Each speed
/// is limited to the share <see cref="MaxSpeed"/> of its gene's range.
/// </summary>
[GenerateSerializer, Immutable, Alias("pso.motion")]
internal sealed record Motion(double Inertia, double Own, double Social, double MaxSpeed)
{
    private enum Form
    {
        Constriction,
        Inertia,
    }

    public static Motion Read(Section options, double usualMaxSpeed)
    {
        var hasInertia = options.Find("inertia") is not null;
        var form = options.Keyword("motion", hasInertia ? Form.Inertia : Form.Constriction);
        var defaultPull = form == Form.Constriction ? 2.05 : 1.49618;
        var own = options.Number("c1", defaultPull, 0, 10);
        var social = options.Number("c2", defaultPull, 0, 10);
        var maxSpeed = options.Number("maxSpeed", usualMaxSpeed, 1e-9, 1);
        if (form == Form.Inertia)
        {
            return new Motion(options.Number("inertia", 0.7298, 0, 1.5), own, social, maxSpeed);
        }

        if (hasInertia)
        {
            throw options.Refuse(
                "inertia", "has no use with constriction, which sets its own factor. Remove it, or set motion to inertia.");
        }

        var sum = own + social;
        if (sum < 4)
        {
            var cause = FormattableString.Invariant(
                $"and c2 must add up to at least 4 for constriction, but add up to {sum}. Raise them, or set motion to inertia.");
            throw options.Refuse("c1", cause);
        }

        // The constriction factor of Clerc and Kennedy (2002).
        var factor = 2 / Math.Abs(2 - sum - Math.Sqrt((sum * sum) - (4 * sum)));
        return new Motion(factor, factor * own, factor * social, maxSpeed);
    }
}

/// <summary>What all swarms of a job have in common.</summary>
/// <param name="Population">The particles of one swarm.</param>
/// <param name="Motion">How they move.</param>
/// <param name="Mutation">The probability that a move also resets one coordinate at random.</param>
/// <param name="Patience">The moves without a new personal best after which a particle is replaced.</param>
/// <param name="Archive">The most points of a front.</param>
/// <param name="Loyalty">The probability that a particle keeps its guide on the front for another move.</param>
/// <param name="Repair">How a transport plan is mended.</param>
[GenerateSerializer, Immutable, Alias("pso.settings")]
internal sealed record SwarmSettings(
    int Population,
    Motion Motion,
    double Mutation,
    int Patience,
    int Archive,
    double Loyalty,
    RepairRule Repair)
{
    public static SwarmSettings Read(AlgorithmRequest request, int islands)
    {
        var options = request.Options;
        var isTransport = request.Problem is TransportProblem;
        var hasFront = request.Problem.Objectives.Length > 1;
        var defaultMutation =
            isTransport ? 1
            : hasFront ? 0.2
            : 0.02;
        return new SwarmSettings(
            Population: request.ReadPopulation(40, 2, islands),
            Motion: Motion.Read(options, usualMaxSpeed: isTransport ? 0.5 : 0.2),
            Mutation: options.Number("mutation", defaultMutation, 0, 1),
            Patience: options.Integer("patience", 100, 1, int.MaxValue),
            Archive: hasFront ? request.ReadArchive(islands) : 1,
            Loyalty: hasFront ? options.Number("loyalty", isTransport ? 0 : 0.9, 0, 1) : 0,
            Repair: isTransport ? options.Keyword("repair", RepairRule.Concentrated) : default);
    }

    public BestKeeper Keep(Population best) =>
        best.Layout.Objectives == 1 ? new BestPoint(best) : new ParetoArchive(best, Archive, ThinningRule.MeanDistance);

    /// <summary>The repair that whole points need in addition to their bounds, or null if the problem has none.</summary>
    public PlanRepair? RepairFor(AlgorithmContext context) =>
        context.Problem is TransportProblem transport ? new PlanRepair(transport.Instance, Repair, context.Random) : null;
}
