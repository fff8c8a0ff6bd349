using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Stops each moved particle at its bounds, and then mends it by the problem's rules. A coordinate that hits a bound
/// loses its velocity.
/// </summary>
internal sealed class Repairer(Swarm swarm) : Agent
{
    private readonly double[] lower = swarm.Problem.Lower;
    private readonly double[] upper = swarm.Problem.Upper;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            if (swarm.Statuses[particle] == ParticleStatus.Flying)
            {
                Confine(swarm.Positions.GenesOf(particle), swarm.VelocityOf(particle));
                swarm.Problem.Repair(swarm.Positions.GenesOf(particle));
            }
        }

        return ValueTask.CompletedTask;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Confine(Span<double> position, Span<double> velocity)
    {
        var gene = 0;
        for (; gene <= position.Length - Vector<double>.Count; gene += Vector<double>.Count)
        {
            var here = new Vector<double>(position[gene..]);
            var low = new Vector<double>(lower, gene);
            var high = new Vector<double>(upper, gene);
            var below = Vector.LessThan(here, low);
            var above = Vector.GreaterThan(here, high);
            var outside = below | above;
            if (outside != Vector<long>.Zero)
            {
                var speed = new Vector<double>(velocity[gene..]);
                Vector.ConditionalSelect(outside, Vector<double>.Zero, speed).CopyTo(velocity[gene..]);
                Vector.ConditionalSelect(below, low, Vector.ConditionalSelect(above, high, here)).CopyTo(position[gene..]);
            }
        }

        for (; gene < position.Length; gene++)
        {
            if (position[gene] < lower[gene] || position[gene] > upper[gene])
            {
                velocity[gene] = 0;
                position[gene] = position[gene] < lower[gene] ? lower[gene] : upper[gene];
            }
        }
    }
}
