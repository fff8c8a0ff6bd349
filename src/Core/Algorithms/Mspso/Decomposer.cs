using OptCluster.Algorithms.Mspso.Decomposition;
using OptCluster.Algorithms.Pso.Particles;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Algorithms.Mspso;

/// <summary>Cuts one round's whole solutions into an input for each slave.</summary>
/// <param name="solutions">The master's solutions, in random order.</param>
/// <param name="best">The job's best point or its front.</param>
/// <param name="slavePopulation">The particles of a slave.</param>
/// <param name="random">The coordination's generator.</param>
internal sealed class Decomposer(Population solutions, Population best, int slavePopulation, Rng random)
{
    private const int ParticlesPerSentPart = 10;

    /// <summary>
    /// An input whose context is one of the best solutions. Its points are that solution's part and the parts of a few
    /// of the master's solutions, so the slave keeps most of its particles.
    /// </summary>
    public SwarmInput CutFew(Part part)
    {
        var context = best.Pick(part.Objective is { } objective ? BestOn(objective) : random.Next(best.Count));
        var parts = Cut(part, Math.Max(1, slavePopulation / ParticlesPerSentPart));
        part.Read(context.GenesOf(0), parts.GenesOf(0));
        return new SwarmInput(parts, context);
    }

    /// <summary>An input whose context is the whole front, and whose points are the parts of the master's solutions.</summary>
    public SwarmInput CutAll(Part part) => new(Cut(part, slavePopulation), best);

    private Population Cut(Part part, int most)
    {
        var count = Math.Min(most, solutions.Count);
        var parts = new Population(part.Genes.Length, new ScoreLayout(Objectives: 1, Constraints: 0, Outputs: 0), count);
        for (var solution = 0; solution < count; solution++)
        {
            part.Read(solutions.GenesOf(solution), parts.GenesOf(solution));
        }

        return parts;
    }

    private int BestOn(int objective) =>
        Enumerable.Range(0, best.Count).MinBy(member => best.ScoreOf(member).Objectives[objective]);
}
