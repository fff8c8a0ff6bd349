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

    /// <summary>That, two kinds of differential step and, under constraints, leaps: each the more often the more its children have lately gained.</summary>
    Adaptive = 1,
}

/// <summary>Makes a generation's children, two at a time, from parents that are in order of merit.</summary>
internal sealed class Breeder(Nsga2Blueprint settings, AlgorithmContext context)
{
    private const double LeastShare = 0.1;
    private const double Memory = 0.8;
    private const double PermutationMutation = 0.3;

    // A mutation throws a point out of a slanting valley, so whole steps get only this share of it.
    private const double WholeStepMutation = 0.2;

    // Keeps the shares defined when no method has earned anything.
    private const double Alms = 1e-30;

    private readonly State state = context.State(() => RandomReset.Suits(context.Problem)
        ? new State { Tried = [1, 1, 1, 1], Earned = [0.1, 0.1, 0.1, 0.1] }
        : new State { Tried = [1, 1, 1], Earned = [0.1, 0.1, 0.1] });

    private readonly SearchSpace space = context.Problem.Space;
    private readonly Rng random = context.Random;
    private readonly SimulatedBinaryCrossover crossover = new(context.Problem.Space, context.Random, settings.CrossoverIndex);
    private readonly PolynomialMutation mutation = new(context.Problem.Space, context.Random, settings.MutationIndex);
    private readonly PermutationVariation permutations = new(context.Problem.Space, context.Random);
    private readonly DifferentialStep differential = new(context.Problem, context.Random);
    private readonly RandomReset leap = new(context.Problem.Space, context.Random);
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

        /// <summary>Crosses infeasible ground. It takes part only where there are constraints.</summary>
        Leap,
    }

    private int Methods => state.Tried.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Breed(Population parents, Population children)
    {
        if (settings.Variation == Variation.Adaptive)
        {
            DealShares();
            differential.Survey(parents);
        }

        for (var child = 0; child < children.Count;)
        {
            var method = settings.Variation == Variation.Adaptive ? (Method)roulette.Spin(random) : Method.Crossover;
            var litter = Math.Min(2, children.Count - child);
            methods.AsSpan(child, litter).Fill(method);
            (parentOf[child], parentOf[child + 1]) = (Tournament(parents), Tournament(parents));
            BreedPair(method, parents, parentOf[child], parentOf[child + 1], children.GenesOf(child), litter == 2 ? children.GenesOf(child + 1) : spare);
            child += litter;
        }
    }

    /// <summary>Takes the last parents followed by their children, and which of them survived.</summary>
    public void Learn(Population rivals, ReadOnlySpan<int> survivors)
    {
        if (settings.Variation != Variation.Adaptive)
        {
            return;
        }

        for (var method = 0; method < Methods; method++)
        {
            state.Tried[method] *= Memory;
            state.Earned[method] *= Memory;
        }

        foreach (var method in methods)
        {
            state.Tried[(int)method]++;
        }

        foreach (var survivor in survivors)
        {
            if (survivor - methods.Length is var child and >= 0)
            {
                // Counting survivors alone would favour the method with the smallest steps.
                state.Earned[(int)methods[child]] += Math.Sqrt(differential.Gain(rivals.ScoreOf(parentOf[child]), rivals.ScoreOf(survivor)));
            }
        }
    }

    private void DealShares()
    {
        Span<double> shares = stackalloc double[Methods];
        var total = 0.0;
        for (var method = 0; method < Methods; method++)
        {
            var rate = (state.Earned[method] + Alms) / (state.Tried[method] + 1);
            total += shares[method] = rate * rate;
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
        else if (method == Method.Leap)
        {
            leap.Build(parents.GenesOf(first), one);
            leap.Build(parents.GenesOf(second), other);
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
        if (space.NeedsDecoding)
        {
            space.Decode(child, child);
        }

        if (child.SequenceEqual(parent))
        {
            mutation.MutateOne(child);
            permutations.Mutate(child, chance: 1);
        }
    }

    [GenerateSerializer, Alias("nsga2.breeder")]
    internal sealed class State : AlgorithmState
    {
        /// <summary>Each method's children, with older generations counting for less.</summary>
        [Id(0)]
        public required double[] Tried { get; init; }

        /// <summary>What those that survived gained on their parents, likewise.</summary>
        [Id(1)]
        public required double[] Earned { get; init; }
    }
}
