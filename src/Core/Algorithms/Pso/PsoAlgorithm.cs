using OptCluster.Algorithms.Configuration;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Operators.Migration;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso;

/// <summary>Particle swarms that move whole solutions.</summary>
internal sealed class PsoAlgorithm(SwarmSettings settings, int islands, int migrants) : Algorithm
{
    public const ProblemTraits Handles =
        ProblemTraits.Numbers | ProblemTraits.Transport | ProblemTraits.OneObjective | ProblemTraits.SeveralObjectives;

    public static AlgorithmEntry Entry { get; } =
        new("pso", "a particle swarm, for one objective or several", Handles, Configure);

    public override int Width => islands * settings.Population;

    public override Coordination Coordinate(AlgorithmContext context) =>
        new BroadcastCoordination(new PsoBlueprint(settings), islands, migrants, context);

    public override BestKeeper KeepBest(Problem problem, Population best) => settings.Keep(best);

    private static PsoAlgorithm Configure(AlgorithmRequest request)
    {
        var islands = request.ReadIslands(1);
        var settings = SwarmSettings.Read(request, islands);
        var migrants = request.Options.Integer("migrants", settings.Archive, 0, settings.Archive);
        return new PsoAlgorithm(settings, islands, migrants);
    }
}
