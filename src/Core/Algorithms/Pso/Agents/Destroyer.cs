using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Removes the particles that have never had a score, have not improved for a long time, or have come to rest on their
/// guide. The archive keeps what they found.
/// </summary>
internal sealed class Destroyer(Swarm swarm) : Agent
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            var fruitless = swarm.FruitlessMoves[particle];
            if (swarm.Bests.FitnessOf(particle).IsFailed
                || fruitless >= swarm.Settings.Patience
                || (fruitless > 0 && DuplicatesGuide(particle)))
            {
                swarm.Statuses[particle] = ParticleStatus.Vacant;
            }
        }

        return ValueTask.CompletedTask;
    }

    private bool DuplicatesGuide(int particle)
    {
        var problem = swarm.Problem;
        var guide = swarm.Guides[particle];
        return guide < problem.Archive.Members.Count
            && swarm.Positions.GenesOf(particle).SequenceEqual(problem.Guide(guide))
            && swarm.Bests.GenesOf(particle).SequenceEqual(problem.Guide(guide));
    }
}
