using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Model;
using OptCluster.Numerics;

namespace OptCluster.Problems.Constraints;

/// <summary>The constraints that points are moved onto, and what all islands share to do that.</summary>
internal sealed record HeldConstraints
{
    // Past these, even one set of slopes would take too long or too much memory.
    private const int MostRows = 500;
    private const long MostSlopes = 1_000_000;
    private const long MostWorkForSlopes = 400_000_000;

    public required SearchSpace Space { get; init; }

    /// <summary>Their numbers among all the constraints, in order. Their places in this array are called rows.</summary>
    public required int[] Numbers { get; init; }

    /// <summary>The free real genes that they read.</summary>
    public required int[] Reals { get; init; }

    /// <summary>Their slopes, a row each, if those are the same everywhere.</summary>
    public double[]? FixedSlopes { get; private init; }

    /// <summary>About how many operations it takes to compute them at one point.</summary>
    public required long WorkToMeasure { get; init; }

    /// <summary>Whether moving every point would cost too much, so that only points within the tolerance are moved.</summary>
    public bool MovesOnlyNearPoints { get; init; }

    /// <summary>About how many operations one step of a repair takes.</summary>
    public long WorkPerStep
    {
        get
        {
            long rows = Numbers.Length;
            var toDifferentiate = FixedSlopes is null ? Reals.Length * WorkToMeasure : 0;

            // Vector instructions do about four at a time.
            return (toDifferentiate + (rows * rows * Reals.Length / 2) + (rows * rows * rows / 6)) / 4;
        }
    }

    private Term[] Terms { get; init; } = [];

    /// <summary>Where each row stands among the elements of the <see cref="Terms"/>.</summary>
    private int[] Places { get; init; } = [];

    /// <summary>Null if there are none, or too many.</summary>
    public static HeldConstraints? Of(SearchSpace space, Survey survey, IEnumerable<int> constraints)
    {
        var wanted = constraints.ToHashSet();
        var comparisons = Array.FindAll(survey.Comparisons, comparison => comparison.Constraints.Any(wanted.Contains));
        var terms = Array.ConvertAll(comparisons, comparison => comparison.Excess);
        var reals = RealsReadBy(terms, space);
        var work = Survey.WorkOf(comparisons);
        var isAffordable = wanted.Count <= MostRows
            && (long)wanted.Count * reals.Length <= MostSlopes
            && (work + space.Dimensions) * reals.Length <= MostWorkForSlopes;
        if (reals.Length == 0 || !isAffordable)
        {
            return null;
        }

        var rows = comparisons.SelectMany(each => each.Constraints).Index().Where(each => wanted.Contains(each.Item)).ToList();
        var held = new HeldConstraints
        {
            Space = space,
            Numbers = [.. rows.Select(row => row.Item)],
            Reals = reals,
            WorkToMeasure = work,
            Terms = terms,
            Places = [.. rows.Select(row => row.Index)],
        };
        var isLinear = wanted.All(number => survey.Found[number].IsLinear);
        return isLinear ? held with { FixedSlopes = held.FindFixedSlopes(survey) } : held;
    }

    /// <summary>Makes meters for many repairs, which share one compiled plan.</summary>
    public Func<Meter> CompileMeters()
    {
        var plan = Planner.Compile(Terms, Space.Dimensions);
        return () => new Meter(Space, plan, Places);
    }

    /// <summary>A meter for a few repairs, which costs nothing to start.</summary>
    public Meter InterpretingMeter() => new(Space, Planner.Interpret(Terms, Space.Dimensions), Places);

    private static int[] RealsReadBy(Term[] terms, SearchSpace space) =>
    [
        .. Term.InOrder(terms)
            .OfType<InputTerm>()
            .SelectMany(input => Enumerable.Range(input.Offset, input.Length))
            .Where(space.IsFreeReal)
            .Distinct()
            .Order(),
    ];

    /// <summary>A linear formula's slopes still vary if a variable has a log scale, or if an integer multiplies it.</summary>
    private double[]? FindFixedSlopes(Survey survey)
    {
        var meter = InterpretingMeter();
        var slopes = new double[Numbers.Length * Reals.Length];
        var (here, there) = (new double[Numbers.Length], new double[Numbers.Length]);
        meter.AtGenes(survey.Points[0], here);
        meter.Differentiate(survey.Points[0], here, Reals, takesLongSteps: true, slopes);
        foreach (var (one, other) in survey.Pairs())
        {
            meter.AtGenes(one, here);
            meter.AtGenes(other, there);
            var step = Array.ConvertAll(Reals, gene => (other[gene] - one[gene]) / Space.RangeOf(gene));
            for (var row = 0; row < Numbers.Length; row++)
            {
                var predicted = here[row] + Linear.Dot(step, slopes.AsSpan(row * Reals.Length));
                if (!Survey.Agree(predicted, there[row], Math.Abs(here[row]) + Math.Abs(there[row])))
                {
                    return null;
                }
            }
        }

        return slopes;
    }
}
