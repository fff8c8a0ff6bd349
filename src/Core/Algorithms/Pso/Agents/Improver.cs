using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>Moves each particle toward its own best and a member of the archive drawn at random, and now and then resets one coordinate.</summary>
internal sealed class Improver(Swarm swarm) : Agent
{
    // A random word gives a gene both its draws: each half becomes the leading bits of a number from 1 to 2.
    private const ulong One = 0x3FF0000000000000;
    private const int ExponentBits = 12;

    private readonly ulong[] draws = new ulong[Rng.InWholeLanes(swarm.Problem.Lower.Length)];
    private readonly double[] maxSpeeds = [.. swarm.Problem.Lower.Zip(swarm.Problem.Upper, (lower, upper) => swarm.Settings.Motion.MaxSpeed * (upper - lower))];

    public override bool HasWork => swarm.Problem.Archive.Members.Count > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        var (swarmProblem, random, guides) = (swarm.Problem, swarm.Random, swarm.Problem.Archive.Members.Count);
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            if (swarm.Statuses[particle] != ParticleStatus.Flying)
            {
                continue;
            }

            if (swarm.Guides[particle] >= guides || (guides > 1 && !random.Chance(swarm.Settings.Loyalty)))
            {
                swarm.Guides[particle] = random.Next(guides);
            }

            var position = swarm.Positions.GenesOf(particle);
            random.Fill(draws);
            Move(position, swarm.VelocityOf(particle), swarm.Bests.GenesOf(particle), swarmProblem.Guide(swarm.Guides[particle]));
            if (random.Chance(swarm.Settings.Mutation))
            {
                var gene = random.Next(position.Length);
                position[gene] = random.NextDouble(swarmProblem.Lower[gene], swarmProblem.Upper[gene]);
            }
        }

        return ValueTask.CompletedTask;
    }

    private static double Uniform(ulong bits) => BitConverter.UInt64BitsToDouble((bits >>> ExponentBits) | One) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Uniform(Vector<ulong> bits) => Vector.AsVectorDouble((bits >>> ExponentBits) | new Vector<ulong>(One)) - Vector<double>.One;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(Span<double> position, Span<double> velocity, ReadOnlySpan<double> best, ReadOnlySpan<double> guide)
    {
        var (inertia, own, social, _) = swarm.Settings.Motion;
        var gene = 0;
        for (; gene <= position.Length - Vector<double>.Count; gene += Vector<double>.Count)
        {
            var (here, bits, limit) = (new Vector<double>(position[gene..]), new Vector<ulong>(draws, gene), new Vector<double>(maxSpeeds, gene));
            var speed = (inertia * new Vector<double>(velocity[gene..]))
                + (own * Uniform(bits) * (new Vector<double>(best[gene..]) - here))
                + (social * Uniform(bits << 32) * (new Vector<double>(guide[gene..]) - here));
            speed = Vector.MinNative(Vector.MaxNative(speed, -limit), limit);
            speed.CopyTo(velocity[gene..]);
            (here + speed).CopyTo(position[gene..]);
        }

        for (; gene < position.Length; gene++)
        {
            var speed = (inertia * velocity[gene])
                + (own * Uniform(draws[gene]) * (best[gene] - position[gene]))
                + (social * Uniform(draws[gene] << 32) * (guide[gene] - position[gene]));
            position[gene] += velocity[gene] = double.MinNative(double.MaxNative(speed, -maxSpeeds[gene]), maxSpeeds[gene]);
        }
    }
}
