using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators;
using OptCluster.Search;

namespace OptCluster.Algorithms.Memetic;

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) in batches: it scores several neighbours of one point at once, and moves to
/// the one that passes the Metropolis test by most. A run cools by accepting an ever smaller share of rises, then returns to its best
/// point and quenches it.
/// </summary>
internal sealed class Annealer
{
    // The shares of rises that are acceptable at the start and the end of cooling.
    private const double HottestShare = 0.1;
    private const double ColdestShare = 0.003;
    private const double SweepsForAShareOfOne = 300;

    // How many times over a run the temperature must be able to change by a factor of e.
    private const double FoldsInARun = 30;
    private const double QuenchDepth = 1e-9;

    private readonly Rng random;
    private readonly State state;
    private readonly Neighbourhood[] neighbourhoods;
    private readonly Roulette groups = new();
    private readonly TemperatureControl thermostat;
    private readonly Penalty penalty;
    private readonly Population candidates;
    private readonly BestPoint best;
    private readonly double moves;
    private readonly double quenchFrom;

    public Annealer(int width, AlgorithmContext context)
    {
        var problem = context.Problem;
        state = context.State(() => new State { Current = problem.NewPopulation(1), Best = problem.NewPopulation(0) });
        (random, candidates, best) = (context.Random, problem.NewPopulation(width), new BestPoint(state.Best));
        (thermostat, penalty, moves) = (new TemperatureControl(context), new Penalty(context), CountMoves(problem.Space));
        neighbourhoods = Divide(width, context);
        groups.Load([.. neighbourhoods.Select(group => Math.Sqrt(group.Genes))]);
        quenchFrom = neighbourhoods.All(group => group.IsDiscrete) ? 0.9 : 0.7;
    }

    /// <summary>The best point of this run, if it has had a success.</summary>
    public Population Best => state.Best;

    public bool IsFinished => state.Spent >= state.Length;

    private double Progress => (double)state.Spent / state.Length;

    /// <summary>About how many different moves a point has, which is what a run's length must be measured against.</summary>
    public static double CountMoves(SearchSpace space) =>
        space.Permutations.Sum(permutation => 0.5 * permutation.Size * permutation.Size) + (10.0 * space.Kinds.Count(kind => kind != VariableKind.Permutation));

    /// <summary>Starts a run of so many evaluations. A <paramref name="heat"/> of 1 forgets the start; toward 0, ever more of it is kept.</summary>
    public void Begin(Population starts, int member, long length, double heat)
    {
        state.Best.Resize(0);
        Visit(starts, member);
        (state.Spent, state.Length, state.Heat) = (0, length, heat);
        thermostat.Reset();
        penalty.Reset();
        foreach (var neighbourhood in neighbourhoods)
        {
            neighbourhood.BeginRun();
        }
    }

    /// <summary>Moves to a scored point if it is the best of this run.</summary>
    public void Visit(Population points, int member)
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

    private static Neighbourhood[] Divide(int width, AlgorithmContext context)
    {
        var space = context.Problem.Space;
        var genes = Enumerable.Range(0, space.Dimensions);
        int[] reals = [.. genes.Where(gene => space.Kinds[gene] == VariableKind.Real && space.Upper[gene] > space.Lower[gene])];
        int[] wholes = [.. genes.Where(gene => space.Kinds[gene] is VariableKind.Integer or VariableKind.Choice && space.RangeOf(gene) > 1)];
        Neighbourhood[] all =
        [
            .. space.Permutations.Where(permutation => permutation.Size > 1).Select(permutation => new PermutationMoves(permutation, width, context)),
            new WholeNumberMoves(wholes, width, context),
            new RealMoves(reals, width, context),
        ];
        return [.. all.Where(group => group.Genes > 0)];
    }

    private int? Choose(Neighbourhood neighbourhood)
    {
        var current = state.Current.FitnessOf(0);
        var steers = neighbourhood.IsDiscrete && Progress < quenchFrom;
        var wantedShare = steers ? WantedShare() : 0;
        var (chosen, widestMargin) = ((int?)null, 0.0);
        for (var candidate = 0; candidate < candidates.Count; candidate++)
        {
            var change = penalty.Change(current, candidates.FitnessOf(candidate));
            var margin = (-thermostat.Temperature * Elementary.Log(1 - random.NextDouble())) - change;
            neighbourhood.Learn(candidate, margin >= 0, change);
            (chosen, widestMargin) = margin >= widestMargin ? (candidate, margin) : (chosen, widestMargin);
            if (steers && change > 0 && double.IsFinite(change))
            {
                thermostat.Observe(change, wantedShare, haste: FoldsInARun / state.Length);
            }
        }

        return chosen;
    }

    /// <summary>Falls geometrically. A run that is short for its problem starts cold, since it would have no time to freeze.</summary>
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
            thermostat.Cool(Elementary.Pow(QuenchDepth, candidates.Count / ((1 - quenchFrom) * state.Length)));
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
