using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// L-SRTDE's breeding (Stanovov and Semenkin, 2024). The members are the best points so far, but parents come from the newest
/// successful trials, however good those are. The share of trials that succeed sets F and how greedily guides are chosen.
/// </summary>
internal sealed class SuccessRate(LshadeBlueprint settings, GuidedTrial guided, AlgorithmContext context) : Breeding
{
    private const double ScaleSpread = 0.02;
    private const double CrossoverSpread = 0.05;

    private readonly State state = context.State(() => new State { Newest = context.Problem.NewPopulation(0) });
    private readonly RateMemory crossovers = new(settings.Memory, first: 1, context);
    private readonly (Fitness Parent, double Crossover)[] origins = new (Fitness, double)[settings.Largest];
    private readonly Ranking newestRanking = new();
    private readonly Population survivors = context.Problem.NewPopulation(0);
    private readonly Rng random = context.Random;

    public override void Reset(Population members)
    {
        Copy(members, state.Newest);
        state.Rate = 0.5;
        state.LastReplaced = 0;
        crossovers.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Breed(Population members, Population trials, double level)
    {
        var newest = state.Newest;
        var count = members.Count;
        while (newest.Count > count)
        {
            newest.RemoveAt(newest.Worst());
        }

        var order = Ranking.Of(members, level);
        var newestOrder = newestRanking.Of(newest, level);
        var elite = Math.Max(2, (int)(0.7 * count * Elementary.Exp(-7 * state.Rate)));
        var meanScale = 0.4 + (0.25 * Elementary.Tanh(5 * state.Rate));
        for (var i = 0; i < count; i++)
        {
            var parent = random.Next(count);
            var scale = meanScale + (ScaleSpread * random.NextGaussian());
            var meanCrossover = crossovers[random.Next(settings.Memory)];
            var crossover = Math.Clamp(meanCrossover + (CrossoverSpread * random.NextGaussian()), 0, 1);
            var plus = newestOrder[FavourBetter(random, count)];
            var guide = order[random.Next(elite)];
            var minus = random.Next(count);
            var donors = new Donors(newest.GenesOf(parent), members.GenesOf(guide), newest.GenesOf(plus), members.GenesOf(minus));
            guided.Build(donors, scale, crossover, trials.GenesOf(i));
            origins[i] = (newest.FitnessOf(parent).Within(level), ShareChanged(trials.GenesOf(i), donors.Parent));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Select(Population members, Population trials, double level)
    {
        var count = members.Count;
        var successes = 0;
        Copy(members, survivors);
        for (var i = 0; i < count; i++)
        {
            var parent = origins[i].Parent;
            var trial = trials.FitnessOf(i).Within(level);
            if (trial.Beats(parent))
            {
                successes++;
                crossovers.Note(origins[i].Crossover, RateMemory.Gain(parent, trial));
            }

            if (!parent.Beats(trial))
            {
                survivors.Add(trials, i);
                state.LastReplaced = (state.LastReplaced + 1) % count;
                state.Newest.Set(state.LastReplaced, trials, i);
            }
        }

        var order = Ranking.Of(survivors, level);
        for (var rank = 0; rank < count; rank++)
        {
            members.Set(rank, survivors, order[rank]);
        }

        if (successes > 0)
        {
            crossovers.Commit(share: 0.5);
        }

        state.Rate = (double)successes / count;
        return successes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShareChanged(ReadOnlySpan<double> trial, ReadOnlySpan<double> parent)
    {
        var gene = 0;
        var changed = 0;
        for (; gene <= trial.Length - Vector<double>.Count; gene += Vector<double>.Count)
        {
            var isSame = Vector.Equals(new Vector<double>(trial[gene..]), new Vector<double>(parent[gene..]));
            changed += Vector.CountWhereAllBitsSet(~isSame);
        }

        for (; gene < trial.Length; gene++)
        {
            changed += Unsafe.BitCast<bool, byte>(trial[gene] != parent[gene]);
        }

        return (double)changed / trial.Length;
    }

    private static void Copy(Population source, Population target)
    {
        target.Resize(source.Count);
        for (var i = 0; i < source.Count; i++)
        {
            target.Set(i, source, i);
        }
    }

    [GenerateSerializer, Alias("lshade.success-rate")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Newest { get; init; }

        /// <summary>The place in <see cref="Newest"/> that was last overwritten. The places are reused in turn.</summary>
        [Id(1)]
        public int LastReplaced { get; set; }

        /// <summary>The share of the last generation's trials that beat their parents.</summary>
        [Id(2)]
        public double Rate { get; set; }
    }
}
