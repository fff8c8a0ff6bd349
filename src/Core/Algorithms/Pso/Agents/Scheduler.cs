using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Takes in an order's <see cref="SwarmInput"/>. Its points replace the last particles. If it brings a new context,
/// every personal best is scored again.
/// </summary>
internal sealed class Scheduler(Swarm swarm) : Agent
{
    public override bool HasWork => swarm.Inbox is not null;

    public override ValueTask Act(IEvaluator evaluator)
    {
        if (swarm.Inbox is not var (points, context))
        {
            return ValueTask.CompletedTask;
        }

        swarm.Inbox = null;
        var firstReplaced = swarm.Count - points.Count;
        for (var particle = firstReplaced; particle < swarm.Count; particle++)
        {
            points.GenesOf(particle - firstReplaced).CopyTo(swarm.Positions.GenesOf(particle));
            swarm.Problem.Repair(swarm.Positions.GenesOf(particle));
            swarm.Restart(particle, ParticleStatus.Flying);
        }

        if (context is not null)
        {
            swarm.Problem.Enter(context);
        }

        var firstToScore = context is null ? firstReplaced : 0;
        return swarm.Problem.Score(swarm, swarm.Bests, firstToScore, evaluator);
    }
}
