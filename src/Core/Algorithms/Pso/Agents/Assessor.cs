using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Has the positions scored. A position replaces its particle's best if it dominates that best, and half of the time if
/// neither dominates the other.
/// </summary>
internal sealed class Assessor(Swarm swarm) : Agent
{
    public override async ValueTask Act(IEvaluator evaluator)
    {
        await swarm.Problem.Score(swarm, swarm.Positions, 0, evaluator);
        KeepBests();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepBests()
    {
        var positions = swarm.Positions;
        var bests = swarm.Bests;
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            var here = positions.ScoreOf(particle);
            var best = bests.ScoreOf(particle);
            var wins = here.Dominates(best);
            var loses = best.Dominates(here);
            var replaces = wins || (!loses && swarm.Random.Chance(0.5));

            // A point that only equals the best may replace it, which lets a particle cross a plateau, but that is no progress.
            var progresses = wins || (replaces && !here.Objectives.SequenceEqual(best.Objectives));
            if (replaces)
            {
                bests.Set(particle, positions, particle);
            }

            swarm.FruitlessMoves[particle] = progresses ? 0 : swarm.FruitlessMoves[particle] + 1;
            swarm.Statuses[particle] = ParticleStatus.Flying;
        }
    }
}
