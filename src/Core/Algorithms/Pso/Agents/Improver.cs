using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Pso.Agents;

/// <summary>
/// Moves each particle toward its own best and a member of the archive drawn at random, and now and then resets one coordinate.
/// </summary>
internal sealed class Improver(Swarm swarm) : Agent
{
    // One random word gives a gene both its draws. Each half of the word becomes the leading bits of the mantissa of a
    // double from 1 to 2, and 1 is then subtracted.
    private const ulong BitsOfOne = 0x3FF0000000000000;
    private const int SignAndExponentBits = 12;

    private readonly ulong[] draws = new ulong[Rng.RoundUpToLanes(swarm.Problem.Lower.Length)];
    private readonly double[] maxSpeeds =
        [.. swarm.Problem.Lower.Zip(swarm.Problem.Upper, (lower, upper) => swarm.Settings.Motion.MaxSpeed * (upper - lower))];

    public override bool HasWork => swarm.Problem.Archive.Members.Count > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ValueTask Act(IEvaluator evaluator)
    {
        var problem = swarm.Problem;
        var random = swarm.Random;
        var guides = problem.Archive.Members.Count;
        for (var particle = 0; particle < swarm.Count; particle++)
        {
            if (swarm.Statuses[particle] != ParticleStatus.Flying)
            {
                continue;
            }

            var lacksGuide = swarm.Guides[particle] >= guides;
            if (lacksGuide || (guides > 1 && !random.Chance(swarm.Settings.Loyalty)))
            {
                swarm.Guides[particle] = random.Next(guides);
            }

            var position = swarm.Positions.GenesOf(particle);
            random.Fill(draws);
            var guide = problem.Guide(swarm.Guides[particle]);
            Move(position, swarm.VelocityOf(particle), swarm.Bests.GenesOf(particle), guide);
            if (random.Chance(swarm.Settings.Mutation))
            {
                var gene = random.Next(position.Length);
                position[gene] = random.NextDouble(problem.Lower[gene], problem.Upper[gene]);
            }
        }

        return ValueTask.CompletedTask;
    }

    private static double Uniform(ulong bits) =>
        BitConverter.UInt64BitsToDouble((bits >>> SignAndExponentBits) | BitsOfOne) - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Uniform(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits >>> SignAndExponentBits) | new Vector<ulong>(BitsOfOne)) - Vector<double>.One;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(Span<double> position, Span<double> velocity, ReadOnlySpan<double> best, ReadOnlySpan<double> guide)
    {
        var (inertia, own, social, _) = swarm.Settings.Motion;
        var gene = 0;
        for (; gene <= position.Length - Vector<double>.Count; gene += Vector<double>.Count)
        {
            var here = new Vector<double>(position[gene..]);
            var bits = new Vector<ulong>(draws, gene);
            var limit = new Vector<double>(maxSpeeds, gene);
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
            speed = double.MinNative(double.MaxNative(speed, -maxSpeeds[gene]), maxSpeeds[gene]);
            velocity[gene] = speed;
            position[gene] += speed;
        }
    }
}
