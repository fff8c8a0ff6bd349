using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>Puts a new random solution in each vacant place.</summary>
internal sealed class Constructor(Swarm swarm) : Agent
{
    public override bool HasWork => Array.IndexOf(swarm.Statuses, ParticleStatus.Vacant) >= 0;

    public override ValueTask Act(IEvaluator evaluator)
    {
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            if (swarm.Statuses[particle] == ParticleStatus.Vacant)
            {
                swarm.Problem.Construct(swarm.Positions.GenesOf(particle), swarm.Random);
                swarm.Restart(particle, ParticleStatus.Fresh);
            }
        }

        return ValueTask.CompletedTask;
    }
}
