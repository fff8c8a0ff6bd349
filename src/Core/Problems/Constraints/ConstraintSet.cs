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

        int[] movable = [.. survey.Found.Where(found => found.Value.ReadsReals).Select(found => found.Key).Order()];
        var closed = Array.FindAll(movable, i => tolerance is null && constraints[i].IsEquality);
        var linear = Array.FindAll(movable, i => survey.Found[i].IsLinear);
        Change(closed, (each, i) => WithScaledTolerance(each, survey.Found[i].SideSize));
        held = ChooseHeld(source, survey, closed, linear);
        if (held is not null && closed.Length > 0)
        {
            Change(closed, (each, _) => each with { Gap = 0 });
            LeastGaps.Widen(constraints, HeldConstraints.Of(source.Space, survey, movable) ?? held, survey);
        }

        newMeter = held?.CompileMeters();
    }

    public IReadOnlyList<Constraint> Constraints => constraints;

    public IRepair? CreateRepair() => held is null || newMeter is null ? null : new NewtonRepair(held, constraints, newMeter());

    private static Constraint WithScaledTolerance(Constraint equality, double sideSize)
    {
        var scaled = Constraint.DefaultTolerance * (sideSize is > 0 and < 1 ? sideSize : 1);
        return equality with { Tolerance = scaled, ScaledTolerance = scaled };
    }

    /// <summary>Holds as much as is affordable. Equalities come first, since a search seldom meets them unaided.</summary>
    private HeldConstraints? ChooseHeld(ConstraintSource source, Survey survey, int[] closed, int[] linear)
    {
        var allowed = source.HasOutputs ? WorkAllowedForProgram : WorkAllowedForFormula;
        bool IsAffordable(HeldConstraints? each) =>
            each?.WorkPerStep <= allowed + (WorkAllowedPerOperation * each?.WorkToMeasure);

        var all = HeldConstraints.Of(source.Space, survey, closed.Union(linear));
        if (IsAffordable(all))
        {
            return all;
        }

        var equalities = HeldConstraints.Of(source.Space, survey, closed.Union(linear).Where(i => constraints[i].IsEquality));
        if (IsAffordable(equalities))
        {
            return equalities;
        }

        return closed.Length > 0 && (all ?? equalities) is { } dear ? dear with { MovesOnlyNearPoints = true } : null;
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
