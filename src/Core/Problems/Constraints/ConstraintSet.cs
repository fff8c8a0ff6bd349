using System.Diagnostics.CodeAnalysis;
using OptCluster.Input;
using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>
/// A job's constraints, made ready for the search: each with its size and its tolerance, and those that are free to compute
/// chosen for repair.
/// </summary>
internal sealed class ConstraintSet
{
    // The work that one step of a repair may take, for it to be made at every point. A formula allows little, or the repair
    // would slow its search a hundredfold. The allowance grows with the work that the constraints take anyway.
    private const long WorkAllowedForFormula = 5_000;
    private const long WorkAllowedForProgram = 2_000_000;
    private const long WorkAllowedPerOperation = 20;

    // How many times as much a repair may take if it is made only at the few points that are nearly there.
    private const long AllowancesForFewPoints = 20;

    // The share of its sides by which rounding may tip a comparison of discrete values, and the most that this may come to.
    private const double RoundingShare = 1e-14;
    private const double MostRounding = 1e-6;

    // An equality that keeps the unscaled tolerance earns a warning if it is missed by more than this share of its sides.
    private const double QuietShare = 0.01;

    private readonly Constraint[] constraints;
    private readonly HeldConstraints? held;
    private readonly Func<Meter>? newMeter;

    public ConstraintSet(ConstraintSource source, double? tolerance, Edition edition)
    {
        constraints = [.. source.Constraints.Select(each => each with { Tolerance = tolerance ?? Constraint.DefaultTolerance })];
        if (constraints.Length == 0 || !(edition.WeighsConstraints || edition.RepairsPoints))
        {
            return;
        }

        var survey = new Survey(source.Space, source.Comparisons);
        if (edition.WeighsConstraints)
        {
            var all = Enumerable.Range(0, constraints.Length);
            Change(all, (each, i) => each with { Size = survey.Found.GetValueOrDefault(i).Size });
        }

        if (!edition.RepairsPoints)
        {
            return;
        }

        foreach (var comparison in source.Comparisons)
        {
            Change(comparison.Constraints, (each, i) => WithLimits(each, FindingsOf(comparison, i, survey), tolerance));
        }

        int[] movable = [.. survey.Found.Where(found => found.Value.ReadsReals).Select(found => found.Key).Order()];
        var closed = Array.FindAll(movable, i => tolerance is null && constraints[i].IsEquality);
        var linear = Array.FindAll(movable, i => survey.Found[i].IsLinear);
        held = ChooseHeld(source, survey, closed, linear);
        if (held is not null && closed.Length > 0)
        {
            var all = HeldConstraints.Of(source.Space, survey, movable);
            var gaps = new LeastGaps(constraints, closed, Fits(all, AllowancesForFewPoints, source) ? all : held, survey).Find();
            Change(closed, (each, i) => each.ClosedTo(gaps.GetValueOrDefault(i)));
        }

        newMeter = held?.CompileMeters();
    }

    public IReadOnlyList<Constraint> Constraints => constraints;

    public IRepair? CreateRepair() => held is null || newMeter is null ? null : new NewtonRepair(held, constraints, newMeter());

    /// <summary>Of a constraint on outputs, only a constant side is known.</summary>
    private static Findings FindingsOf(Comparison comparison, int constraint, Survey survey) =>
        survey.Found.TryGetValue(constraint, out var found)
            ? found
            : new Findings { SideSize = comparison.ConstantSideOf(constraint), ReadsOutputs = true };

    /// <summary>Sets by how much a constraint may be missed.</summary>
    private static Constraint WithLimits(Constraint constraint, Findings found, double? tolerance)
    {
        var sides = found.SideSize;
        constraint = constraint with { SideSize = sides };
        if (!constraint.IsEquality)
        {
            var isDiscrete = found is { ReadsReals: false, ReadsOutputs: false };
            return isDiscrete ? constraint with { Rounding = Math.Min(RoundingShare * sides, MostRounding) } : constraint;
        }

        if (tolerance is not null)
        {
            return constraint;
        }

        if (!found.ReadsReals)
        {
            return constraint with { WidestQuietGap = sides > 0 ? QuietShare * sides : null };
        }

        var scaled = Constraint.DefaultTolerance * (sides is > 0 and < 1 ? sides : 1);
        var size = constraint.Size > 0 ? constraint.Size : sides;
        return constraint with { Tolerance = scaled, ScaledTolerance = scaled, WidestQuietGap = scaled, Size = size };
    }

    private static bool Fits([NotNullWhen(true)] HeldConstraints? held, long allowances, ConstraintSource source)
    {
        var allowed = source.HasOutputs ? WorkAllowedForProgram : WorkAllowedForFormula;
        return held?.WorkPerStep <= allowances * (allowed + (WorkAllowedPerOperation * held?.WorkToMeasure));
    }

    /// <summary>Holds as much as is affordable. Equalities come first, since a search seldom meets them unaided.</summary>
    private HeldConstraints? ChooseHeld(ConstraintSource source, Survey survey, int[] closed, int[] linear)
    {
        var all = HeldConstraints.Of(source.Space, survey, closed.Union(linear));
        if (Fits(all, allowances: 1, source))
        {
            return all;
        }

        var equalities = HeldConstraints.Of(source.Space, survey, closed.Union(linear).Where(i => constraints[i].IsEquality));
        if (Fits(equalities, allowances: 1, source))
        {
            return equalities;
        }

        var dear = Array.Find([all, equalities], each => closed.Length > 0 && Fits(each, AllowancesForFewPoints, source));
        return dear is null ? null : dear with { MovesOnlyNearPoints = true };
    }

    private void Change(IEnumerable<int> numbers, Func<Constraint, int, Constraint> change)
    {
        foreach (var number in numbers)
        {
            constraints[number] = change(constraints[number], number);
        }
    }
}

/// <summary>A job's constraints as they were read.</summary>
internal sealed record ConstraintSource(
    SearchSpace Space,
    IReadOnlyList<Constraint> Constraints,
    IReadOnlyList<Comparison> Comparisons,
    bool HasOutputs);
