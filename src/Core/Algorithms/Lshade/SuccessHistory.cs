using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Search;

namespace OptCluster.Algorithms.Lshade;

/// <summary>
/// L-SHADE's breeding (Tanabe and Fukunaga, 2014). F and CR are drawn around values that recently succeeded. The donor that is
/// subtracted may come from an archive of beaten parents. The one that is added is drawn by rank, as in L-SHADE-RSP
/// (Stanovov et al., 2018).
/// </summary>
internal sealed class SuccessHistory(LshadeBlueprint settings, GuidedTrial guided, AlgorithmContext context) : Breeding
{
    private const double RateSpread = 0.1;

    private readonly State state = context.State(() => new State { Archive = context.Problem.NewPopulation(0) });
    private readonly RateMemory scales = new(settings.Memory, first: 0.5, context);
    private readonly RateMemory crossovers = new(settings.Memory, first: 0.5, context);
    private readonly (double Scale, double Crossover)[] rates = new (double, double)[settings.Largest];
    private readonly Rng random = context.Random;

    public override void Reset(Population members)
    {
        // Growing to full size and shrinking again reserves the room, so that later generations allocate nothing.
        state.Archive.Resize(ArchiveSize(members));
        state.Archive.Resize(0);
        scales.Reset();
        crossovers.Reset();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Breed(Population members, Population trials, double level)
    {
        var archive = state.Archive;
        while (archive.Count > ArchiveSize(members))
        {
            archive.RemoveAt(random.Next(archive.Count));
        }

        var order = Ranking.Of(members, level);
        var elite = Math.Max(2, (int)(settings.Elite * members.Count));
        for (var i = 0; i < members.Count; i++)
        {
            var slot = random.Next(settings.Memory);
            var scale = DrawScale(scales[slot]);
            var crossover = Math.Clamp(crossovers[slot] + (RateSpread * random.NextGaussian()), 0, 1);
            var plus = order[FavourBetter(random, members.Count)];
            var minus = random.NextExcept(members.Count + archive.Count, plus);
            var minusGenes = minus < members.Count ? members.GenesOf(minus) : archive.GenesOf(minus - members.Count);
            var guide = order[random.Next(elite)];
            var donors = new Donors(members.GenesOf(i), members.GenesOf(guide), members.GenesOf(plus), minusGenes);
            guided.Build(donors, scale, crossover, trials.GenesOf(i));
            rates[i] = (scale, crossover);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Select(Population members, Population trials, double level)
    {
        var successes = 0;
        for (var i = 0; i < members.Count; i++)
        {
            var parent = members.FitnessOf(i).Within(level);
            var trial = trials.FitnessOf(i).Within(level);
            if (trial.Beats(parent))
            {
                successes++;
                var gain = RateMemory.Gain(parent, trial);
                scales.Note(rates[i].Scale, gain);
                crossovers.Note(rates[i].Crossover, gain);
                Archive(members, i);
            }

            if (!parent.Beats(trial))
            {
                members.Set(i, trials, i);
            }
        }

        if (successes > 0)
        {
            scales.Commit(share: 1);
            crossovers.Commit(share: 1);
        }

        return successes;
    }

    private int ArchiveSize(Population members) => (int)(settings.Archive * members.Count);

    private double DrawScale(double centre)
    {
        double scale;
        do
        {
            scale = centre + (RateSpread * random.NextCauchy());
        }
        while (scale <= 0);

        return Math.Min(scale, 1);
    }

    private void Archive(Population members, int beaten)
    {
        var archive = state.Archive;
        if (archive.Count < ArchiveSize(members))
        {
            archive.Add(members, beaten);
        }
        else if (archive.Count > 0)
        {
            archive.Set(random.Next(archive.Count), members, beaten);
        }
    }

    [GenerateSerializer, Alias("lshade.success-history")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Archive { get; init; }
    }
}
