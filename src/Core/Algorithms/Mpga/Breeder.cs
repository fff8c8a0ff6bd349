using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Mpga;

/// <summary>The highest rates of crossover, for a pair, and of mutation, for a gene.</summary>
[GenerateSerializer, Immutable, Alias("mpga.rates")]
internal readonly record struct BreedingRates(double Crossover, double Mutation);

/// <summary>Replaces a population by its best member and the children of parents drawn by roulette.</summary>
internal sealed class Breeder(BreedingRates rates, int capacity, AlgorithmContext context)
{
    // With this steepness the logistic curve is within 5e-5 of its ends at the mean and at the best.
    private const double Steepness = 9.903438;

    private readonly SearchSpace space = context.Problem.Space;
    private readonly Rng random = context.Random;
    private readonly Merit merit = new();
    private readonly Roulette roulette = new();
    private readonly Population next = context.Problem.NewPopulation(0);
    private readonly Offspring changed = new(context.Problem, capacity);

    /// <summary>
    /// The paper's D: the mean of ((f − f̄)/(f + f̄))². It is 0 when all merits are equal, and about 0.139 for uniform ones.
    /// </summary>
    public static double Diversity(ReadOnlySpan<double> merits)
    {
        var mean = Mean(merits);
        var total = 0.0;
        foreach (var each in merits)
        {
            var contrast = (each - mean) / (each + mean);
            total += contrast * contrast;
        }

        return total / merits.Length;
    }

    /// <summary>
    /// The factor on a pair's rates of crossover and mutation: 1 below the mean merit, falling to almost 0 at the best.
    /// </summary>
    public static double Adaptation(double worseParent, double mean, double best)
    {
        if (worseParent < mean || best <= mean)
        {
            return 1;
        }

        // From −1 at the mean to 1 at the best.
        var position = (2 * (worseParent - mean) / (best - mean)) - 1;
        return 1 / (1 + Elementary.Exp(Steepness * position));
    }

    /// <summary>
    /// Moves the worse parent toward the better one, and the better one onward in the same direction. More diversity
    /// shortens the first step and lengthens the second.
    /// </summary>
    public static void Cross(Span<double> better, Span<double> worse, double diversity, Rng random)
    {
        for (var gene = 0; gene < better.Length; gene++)
        {
            var step = better[gene] - worse[gene];
            worse[gene] += (1 - diversity) * random.NextDouble() * step;
            better[gene] += (1 + diversity) * random.NextDouble() * step;
        }
    }

    public async ValueTask Breed(Population members, IEvaluator evaluator)
    {
        Mate(members);
        for (var member = 0; member < members.Count; member++)
        {
            members.Set(member, next, member);
        }

        await changed.Evaluate(evaluator);
        changed.ReplaceParents(members);
    }

    private static double Mean(ReadOnlySpan<double> merits)
    {
        var total = 0.0;
        foreach (var each in merits)
        {
            total += each;
        }

        return total / merits.Length;
    }

    private void Mate(Population members)
    {
        var merits = merit.Of(members);
        var elite = members.Best();
        var mean = Mean(merits);
        var diversity = Diversity(merits);
        roulette.Load(merits);

        // One spare place takes the second child of the last pair, if the population has room only for the first.
        next.Resize(members.Count + 1);
        next.Set(0, members, elite);
        for (var child = 1; child < members.Count; child += 2)
        {
            var one = roulette.Spin(random);
            var other = roulette.Spin(random);
            var (better, worse) = merits[one] >= merits[other] ? (one, other) : (other, one);
            var adaptation = Adaptation(merits[worse], mean, merits[elite]);
            next.Set(child, members, better);
            next.Set(child + 1, members, worse);
            var crosses = random.Chance(rates.Crossover * adaptation);
            if (crosses)
            {
                Cross(next.GenesOf(child), next.GenesOf(child + 1), diversity, random);
            }

            for (var each = child; each < Math.Min(child + 2, members.Count); each++)
            {
                // An unchanged copy keeps its parent's score, and costs nothing.
                var mutated = Mutate(next.GenesOf(each), rates.Mutation * adaptation);
                if (mutated || crosses)
                {
                    space.Clamp(changed.Add(next, each));

                    // The parent holds the place until the child is scored, since the budget may run out first.
                    next.Set(each, members, each == child ? better : worse);
                }
            }
        }
    }

    private bool Mutate(Span<double> genes, double rate)
    {
        var mutated = false;
        for (var gene = 0; gene < genes.Length; gene++)
        {
            if (random.Chance(rate))
            {
                genes[gene] = random.NextDouble(space.Lower[gene], space.Upper[gene]);
                mutated = true;
            }
        }

        return mutated;
    }
}
