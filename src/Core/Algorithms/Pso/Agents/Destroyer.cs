using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Vacates the particles that have never had a score, have long found nothing, or have come to rest on their guide. The archive keeps their
/// finds.
/// </summary>
internal sealed class Destroyer(Swarm swarm) : Agent
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            var fruitless = swarm.FruitlessMoves[particle];
            if (swarm.Bests.FitnessOf(particle).IsFailed || fruitless >= swarm.Settings.Patience || (fruitless > 0 && DuplicatesGuide(particle)))
            {
                swarm.Statuses[particle] = ParticleStatus.Vacant;
            }
        }

        return ValueTask.CompletedTask;
    }

    private bool DuplicatesGuide(int particle)
    {
        var (swarmProblem, guide) = (swarm.Problem, swarm.Guides[particle]);
        return guide < swarmProblem.Archive.Members.Count
            && swarm.Positions.GenesOf(particle).SequenceEqual(swarmProblem.Guide(guide))
            && swarm.Bests.GenesOf(particle).SequenceEqual(swarmProblem.Guide(guide));
    }
}
