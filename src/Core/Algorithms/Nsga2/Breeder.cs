using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Operators.Permutations;
using OptCluster.Search;

namespace OptCluster.Algorithms.Nsga2;

/// <summary>Where children come from.</summary>
internal enum Variation
{
    /// <summary>Simulated binary crossover and polynomial mutation, as published.</summary>
    Sbx = 0,

    /// <summary>
    /// <see cref="Sbx"/>, two kinds of differential step and, under constraints, random resets. The more a method's
    /// children have lately gained, the more often it is used.
    /// </summary>
    Adaptive = 1,
}

/// <summary>Makes a generation's children, two at a time, from parents that are in order of merit.</summary>
internal sealed class Breeder(Nsga2Blueprint settings, AlgorithmContext context)
{
    // Each method makes at least this share of the children.
    private const double LeastShare = 0.1;

    // What each method's record is multiplied by in every generation, so that recent children count most.
    private const double Decay = 0.8;
    private const double PermutationMutation = 0.3;

    // A mutation throws a point out of a slanting valley, so the chance of one after a whole step is multiplied by this.
    private const double WholeStepMutation = 0.2;

    // Added to each method's gain, so that the shares are defined when no method has gained anything.
    private const double GainOffset = 1e-30;

    private readonly State state = context.State(() => RandomReset.Suits(context.Problem)
        ? new State { Tried = [1, 1, 1, 1], Earned = [0.1, 0.1, 0.1, 0.1] }
        : new State { Tried = [1, 1, 1], Earned = [0.1, 0.1, 0.1] });

    private readonly SearchSpace space = context.Problem.Space;
    private readonly Rng random = context.Random;
    private readonly SimulatedBinaryCrossover crossover = new(context.Problem.Space, context.Random, settings.CrossoverIndex);
    private readonly PolynomialMutation mutation = new(context.Problem.Space, context.Random, settings.MutationIndex);
    private readonly PermutationVariation permutations = new(context.Problem.Space, context.Random);
    private readonly DifferentialStep differential = new(context.Problem, context.Random);
    private readonly RandomReset reset = new(context.Problem.Space, context.Random);
    private readonly Method[] methods = new Method[settings.Population];
    private readonly int[] parentOf = new int[settings.Population + 1];
    private readonly double[] spare = new double[context.Problem.Space.Dimensions];
    private readonly Roulette roulette = new();

    private enum Method
    {
        Crossover,

        /// <summary>Moves every gene along the difference of two neighbours, which follows a valley in any direction.</summary>
        WholeStep,

        /// <summary>Takes a few genes from elsewhere in the population, which suits variables that act separately.</summary>
        SparseStep,

        /// <summary>Redraws one gene, which can jump over an infeasible region. It is used only under constraints.</summary>
        Reset,
    }

    private int Methods => state.Tried.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Breed(Population parents, Population children)
    {
        if (settings.Variation == Variation.Adaptive)
        {
            LoadRoulette();
            differential.MeasureRanges(parents);
        }

        for (var child = 0; child < children.Count;)
        {
            var method = settings.Variation == Variation.Adaptive ? (Method)roulette.Spin(random) : Method.Crossover;
            var count = Math.Min(2, children.Count - child);
            methods.AsSpan(child, count).Fill(method);
            parentOf[child] = Tournament(parents);
            parentOf[child + 1] = Tournament(parents);

            // If only one more child is needed, the second of the pair is thrown away.
            var one = children.GenesOf(child);
            var other = count == 2 ? children.GenesOf(child + 1) : spare;
            BreedPair(method, parents, parentOf[child], parentOf[child + 1], one, other);
            child += count;
        }
    }

    /// <summary>Credits each method with what its surviving children gained on their parents.</summary>
    /// <param name="rivals">The last generation's parents, followed by their children.</param>
    /// <param name="survivors">The indices of the rivals that survived.</param>
    public void Learn(Population rivals, ReadOnlySpan<int> survivors)
    {
        if (settings.Variation != Variation.Adaptive)
        {
            return;
        }

        for (var method = 0; method < Methods; method++)
        {
            state.Tried[method] *= Decay;
            state.Earned[method] *= Decay;
        }

        foreach (var method in methods)
        {
            state.Tried[(int)method]++;
        }

        foreach (var survivor in survivors)
        {
            var child = survivor - methods.Length;
            if (child >= 0)
            {
                // Counting survivors alone would favour the method with the smallest steps.
                var gain = differential.Gain(rivals.ScoreOf(parentOf[child]), rivals.ScoreOf(survivor));
                state.Earned[(int)methods[child]] += Math.Sqrt(gain);
            }
        }
    }

    private void LoadRoulette()
    {
        Span<double> shares = stackalloc double[Methods];
        var total = 0.0;
        for (var method = 0; method < Methods; method++)
        {
            var rate = (state.Earned[method] + GainOffset) / (state.Tried[method] + 1);
            shares[method] = rate * rate;
            total += shares[method];
        }

        foreach (ref var share in shares)
        {
            share = LeastShare + ((1 - (Methods * LeastShare)) * share / total);
        }

        roulette.Load(shares);
    }

    private void BreedPair(Method method, Population parents, int first, int second, Span<double> one, Span<double> other)
    {
        if (method == Method.Crossover)
        {
            Cross(parents.GenesOf(first), parents.GenesOf(second), one, other);
        }
        else if (method == Method.Reset)
        {
            reset.Build(parents.GenesOf(first), one);
            reset.Build(parents.GenesOf(second), other);
        }
        else
        {
            differential.Build(parents, first, method == Method.WholeStep, one);
            differential.Build(parents, second, method == Method.WholeStep, other);
            var chance = settings.Mutation * (method == Method.WholeStep ? WholeStepMutation : 1);
            mutation.Mutate(one, chance);
            mutation.Mutate(other, chance);
        }

        Finish(one, parents.GenesOf(first));
        Finish(other, parents.GenesOf(second));
    }

    /// <summary>A binary tournament. The parents are in order of merit, so the lower index wins.</summary>
    private int Tournament(Population parents) => Math.Min(random.Next(parents.Count), random.Next(parents.Count));

    private void Cross(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> one, Span<double> other)
    {
        if (random.Chance(settings.Crossover))
        {
            crossover.Cross(first, second, one, other);
            permutations.Cross(first, second, one);
            permutations.Cross(second, first, other);
        }
        else
        {
            first.CopyTo(one);
            second.CopyTo(other);
        }

        mutation.Mutate(one, settings.Mutation);
        mutation.Mutate(other, settings.Mutation);
    }

    /// <summary>A child that equals its parent would waste an evaluation, so it is mutated.</summary>
    private void Finish(Span<double> child, ReadOnlySpan<double> parent)
    {
        permutations.Mutate(child, PermutationMutation);
        space.Snap(child);
        if (child.SequenceEqual(parent))
        {
            mutation.MutateOne(child);
            permutations.Mutate(child, chance: 1);
        }
    }

    [GenerateSerializer, Alias("nsga2.breeder")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>How many children each method has made, with older generations counting for less.</summary>
        [Id(0)]
        public required double[] Tried { get; init; }

        /// <summary>What each method's surviving children gained on their parents, with the same discount.</summary>
        [Id(1)]
        public required double[] Earned { get; init; }
    }
}
