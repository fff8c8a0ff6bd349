using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) in batches: it scores several neighbours of one point at
/// once, and moves to the one that passes the Metropolis test by the widest margin. A run cools by accepting an ever
/// smaller share of the moves that raise the cost. It then returns to its best point and quenches: the temperature
/// falls to almost zero.
/// </summary>
internal sealed class Annealer
{
    // The shares of the cost-raising moves that are acceptable at the start and at the end of cooling.
    private const double HottestShare = 0.1;
    private const double ColdestShare = 0.003;

    // A run starts by accepting a share of the moves that raise the cost: at most its sweeps divided by this number.
    // A sweep is one evaluation for each move that a point has.
    private const double SweepsForAShareOfOne = 300;

    // How many times during a run the temperature must be able to change by a factor of e.
    private const double EFoldingsPerRun = 30;

    // The factor by which the temperature falls over the whole quench.
    private const double QuenchDepth = 1e-9;

    private readonly Rng random;
    private readonly State state;
    private readonly Neighbourhood[] neighbourhoods;
    private readonly Roulette groups = new();
    private readonly TemperatureControl temperature;
    private readonly Penalty penalty;
    private readonly Population candidates;
    private readonly BestPoint best;
    private readonly double moves;

    // The progress at which cooling ends and the quench begins.
    private readonly double quenchFrom;

    public Annealer(int width, AlgorithmContext context)
    {
        var problem = context.Problem;
        state = context.State(() => new State { Current = problem.NewPopulation(1), Best = problem.NewPopulation(0) });
        random = context.Random;
        candidates = problem.NewPopulation(width);
        best = new BestPoint(state.Best);
        temperature = new TemperatureControl(context);
        penalty = new Penalty(context);
        moves = CountMoves(problem.Space);
        neighbourhoods = CreateNeighbourhoods(width, context);
        groups.Load([.. neighbourhoods.Select(group => Math.Sqrt(group.Genes))]);
        quenchFrom = neighbourhoods.All(group => group.IsDiscrete) ? 0.9 : 0.7;
    }

    /// <summary>The best point of this run. It is empty until an evaluation has succeeded.</summary>
    public Population Best => state.Best;

    public bool IsFinished => state.Spent >= state.Length;

    private double Progress => (double)state.Spent / state.Length;

    /// <summary>About how many different moves a point has. A run is long or short in relation to this number.</summary>
    public static double CountMoves(SearchSpace space)
    {
        var permutationMoves = space.Permutations.Sum(permutation => 0.5 * permutation.Size * permutation.Size);
        var numberMoves = 10.0 * space.Kinds.Count(kind => kind != VariableKind.Permutation);
        return permutationMoves + numberMoves;
    }

    /// <summary>
    /// Starts a run of <paramref name="length"/> evaluations. A <paramref name="heat"/> of 1 is hot enough to forget
    /// the starting point; the nearer it is to 0, the more of that point survives.
    /// </summary>
    public void Begin(Population starts, int member, long length, double heat)
    {
        state.Best.Resize(0);
        MoveIfBest(starts, member);
        state.Spent = 0;
        state.Length = length;
        state.Heat = heat;
        temperature.Reset();
        penalty.Reset();
        foreach (var neighbourhood in neighbourhoods)
        {
            neighbourhood.BeginRun();
        }
    }

    /// <summary>Moves to a scored point if it is the best of this run.</summary>
    public void MoveIfBest(Population points, int member)
    {
        if (best.Offer(points, member, 1) || state.Best.Count == 0)
        {
            state.Current.Set(0, points, member);
        }
    }

    public async ValueTask Step(IEvaluator evaluator)
    {
        var neighbourhood = neighbourhoods.Length == 0 ? null : neighbourhoods[groups.Spin(random)];
        neighbourhood?.BeginBatch();
        for (var candidate = 0; candidate < candidates.Count; candidate++)
        {
            candidates.Set(candidate, state.Current, 0);
            neighbourhood?.Vary(candidate, candidates.GenesOf(candidate));
        }

        await evaluator.Evaluate(candidates);
        best.Offer(candidates, 0, candidates.Count);
        if (neighbourhood is not null && Choose(neighbourhood) is { } chosen)
        {
            neighbourhood.Follow(state.Current.GenesOf(0), candidates.GenesOf(chosen));
            state.Current.Set(0, candidates, chosen);
        }

        penalty.Adjust(state.Current.FitnessOf(0));
        Advance();
    }

    private static Neighbourhood[] CreateNeighbourhoods(int width, AlgorithmContext context)
    {
        var space = context.Problem.Space;
        bool IsFreeWhole(int gene) => space.Kinds[gene] is VariableKind.Integer or VariableKind.Choice && space.RangeOf(gene) > 1;

        var genes = Enumerable.Range(0, space.Dimensions);
        int[] reals = [.. genes.Where(space.IsFreeReal)];
        int[] wholes = [.. genes.Where(IsFreeWhole)];
        var permutations = space.Permutations.Where(permutation => permutation.Size > 1);
        Neighbourhood[] all =
        [
            .. permutations.Select(permutation => new PermutationMoves(permutation, width, context)),
            new WholeNumberMoves(wholes, width, context),
            new RealMoves(reals, width, context),
        ];
        return [.. all.Where(group => group.Genes > 0)];
    }

    /// <summary>The candidate that passes the Metropolis test by the widest margin, or null if none passes.</summary>
    private int? Choose(Neighbourhood neighbourhood)
    {
        var current = state.Current.FitnessOf(0);
        var steersTemperature = neighbourhood.IsDiscrete && Progress < quenchFrom;
        var wantedShare = steersTemperature ? WantedShare() : 0;
        int? chosen = null;
        var widestMargin = 0.0;
        for (var candidate = 0; candidate < candidates.Count; candidate++)
        {
            var change = penalty.Change(current, candidates.FitnessOf(candidate));
            var acceptableRise = -temperature.Temperature * Elementary.Log(1 - random.NextDouble());
            var margin = acceptableRise - change;
            neighbourhood.Learn(candidate, margin >= 0, change);
            if (margin >= widestMargin)
            {
                chosen = candidate;
                widestMargin = margin;
            }

            if (steersTemperature && change > 0 && double.IsFinite(change))
            {
                temperature.Observe(change, wantedShare, leastCooling: EFoldingsPerRun / state.Length);
            }
        }

        return chosen;
    }

    /// <summary>
    /// The share of cost-raising moves to accept now, which falls geometrically. A run that is short for its problem
    /// starts cold, since it would have no time to cool.
    /// </summary>
    private double WantedShare()
    {
        var first = Math.Min(HottestShare, state.Length / moves / SweepsForAShareOfOne);
        var last = Math.Min(first, ColdestShare);
        return last * Elementary.Pow(first / last, state.Heat * (1 - (Progress / quenchFrom)));
    }

    private void Advance()
    {
        var wasQuenching = Progress >= quenchFrom;
        state.Spent += candidates.Count;
        if (wasQuenching)
        {
            temperature.Cool(Elementary.Pow(QuenchDepth, candidates.Count / ((1 - quenchFrom) * state.Length)));
        }
        else if (Progress >= quenchFrom && state.Best.Count > 0)
        {
            state.Current.Set(0, state.Best, 0);
        }
    }

    [GenerateSerializer, Alias("memetic.annealer")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Current { get; init; }

        [Id(1)]
        public required Population Best { get; init; }

        [Id(2)]
        public long Spent { get; set; }

        [Id(3)]
        public long Length { get; set; }

        [Id(4)]
        public double Heat { get; set; }
    }
}
