using System.Runtime.CompilerServices;
using OptCluster.Model;

namespace OptCluster.Problems.Constraints;

/// <summary>Moves a point onto the held constraints by Newton steps, each the shortest that meets their linearisation.</summary>
internal sealed class NewtonRepair : IRepair
{
    private const int MostSteps = 50;
    private const int MostSlowSteps = 3;
    private const int MostRetries = 3;
    private const long MostWork = 50_000_000;

    // The shares of the error that are left after a step so good that its slopes can serve again, and after a poor one.
    private const double QuickStep = 1e-3;
    private const double SlowStep = 0.9;

    // In each stage of a repair, a gene keeps at least this share of its distance from a bound.
    private static readonly double[] Clearances = [0.1, 0.1, 0.01, 0];

    private readonly HeldConstraints held;
    private readonly RepairGoals goals;
    private readonly Meter meter;
    private readonly RepairStep step;
    private readonly int mostSystems;
    private double[] point;
    private double[] trial;
    private double[] values;
    private double[] trialValues;

    public NewtonRepair(HeldConstraints held, IReadOnlyList<Constraint> constraints, Meter meter)
    {
        this.held = held;
        this.meter = meter;
        goals = new RepairGoals([.. held.Numbers.Select(number => constraints[number])]);
        step = new RepairStep(held.Space, held.Reals, goals);
        mostSystems = (int)Math.Clamp(MostWork / (held.WorkPerStep + 1), 20, 400);
        point = new double[held.Space.Dimensions];
        trial = new double[held.Space.Dimensions];
        values = new double[held.Numbers.Length];
        trialValues = new double[held.Numbers.Length];
        held.FixedSlopes?.CopyTo(step.Slopes);
        step.ReadSlopes();
    }

    /// <remarks>
    /// A point that ends within rounding of its goals is moved even if that leaves it infeasible. Left where it was, it might
    /// win by using up an equality's tolerance.
    /// </remarks>
    public void Apply(Span<double> genes)
    {
        meter.AtGenes(genes, values);
        if (goals.ErrorOf(values) > 0 && (!held.MovesOnlyNearPoints || goals.AreTolerated(values)))
        {
            var wasTolerated = goals.AreTolerated(values);
            var error = Approach(genes);
            if (goals.AreTolerated(values) || (wasTolerated && RepairGoals.IsOnlyRounding(error)))
            {
                point.CopyTo(genes);
            }
        }
    }

    public bool IsAsGoodAsRepaired(ReadOnlySpan<double> genes)
    {
        meter.AtGenes(genes, values);
        return RepairGoals.IsNegligible(goals.ErrorOf(values)) && goals.AreTolerated(values);
    }

    /// <summary>Moves a point only if that meets every goal, up to rounding, and returns whether it does.</summary>
    public bool TryMeet(Span<double> genes)
    {
        meter.AtGenes(genes, values);
        var isMet = RepairGoals.IsNegligible(Approach(genes));
        if (isMet)
        {
            point.CopyTo(genes);
        }

        return isMet;
    }

    public void Measure(ReadOnlySpan<double> genes, Span<double> constraints)
    {
        meter.AtGenes(genes, values);
        for (var row = 0; row < values.Length; row++)
        {
            constraints[held.Numbers[row]] = values[row];
        }
    }

    public bool IsClosed(ReadOnlySpan<double> constraints)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (goals.IsOpen(row, constraints[held.Numbers[row]]))
            {
                return false;
            }
        }

        return true;
    }

    public void Differentiate(ReadOnlySpan<double> genes)
    {
        genes.CopyTo(point);
        meter.AtGenes(point, values);
        MeasureSlopes();
    }

    public double SlopeOf(int constraint, int gene) =>
        Array.BinarySearch(held.Reals, gene) is >= 0 and var real
            ? step.Slopes[(Array.BinarySearch(held.Numbers, constraint) * held.Reals.Length) + real]
            : 0;

    /// <summary>
    /// Steps from a point whose values have been measured, and returns the error where it ends. Genes stay off their
    /// bounds if they can. Otherwise nearly every random point would get shares of zero, whose logarithm or inverse
    /// fails.
    /// </summary>
    private double Approach(ReadOnlySpan<double> genes)
    {
        genes.CopyTo(point);
        step.SystemsLeft = mostSystems;
        var error = double.NaN;
        foreach (var clearance in Clearances)
        {
            step.SetBounds(point, clearance);
            error = Iterate();
            if (error == 0 || !step.WasHeldBack)
            {
                break;
            }
        }

        return error;
    }

    /// <summary>Takes steps while they help, and returns the error that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Iterate()
    {
        var error = goals.ErrorOf(values);
        var reusesSlopes = false;
        var slowSteps = 0;
        for (var steps = 0; steps < MostSteps && error > 0 && slowSteps < MostSlowSteps; steps++)
        {
            if (!reusesSlopes)
            {
                MeasureSlopes();
            }

            var reached = TryStep(error, isFirst: steps == 0);
            if (reached < error)
            {
                (point, trial) = (trial, point);
                (values, trialValues) = (trialValues, values);
                reusesSlopes = reached < QuickStep * error;
                slowSteps += reached > SlowStep * error ? 1 : 0;
                error = reached;
            }
            else if (reusesSlopes && held.FixedSlopes is null)
            {
                reusesSlopes = false;
            }
            else
            {
                break;
            }
        }

        return error;
    }

    private void MeasureSlopes()
    {
        if (held.FixedSlopes is null)
        {
            meter.Differentiate(point, values, held.Reals, takesLongSteps: false, step.Slopes);
            step.ReadSlopes();
        }
    }

    /// <summary>
    /// Writes a trial point, and returns its error. The first step aims at the very edge of an inequality, which keeps round
    /// numbers round. Later ones aim a little inside, since rounding may have left that point just outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TryStep(double error, bool isFirst)
    {
        var margin = isFirst ? 0 : 1.0;
        var length = 1.0;
        var reached = double.NaN;
        for (var retries = 0; retries <= MostRetries && !(reached < error); retries++)
        {
            if (!step.Find(point, values, margin))
            {
                break;
            }

            step.Take(point, length, snaps: RepairGoals.IsOnlyRounding(error), trial);
            meter.AtGenes(trial, trialValues);
            reached = goals.ErrorOf(trialValues);

            // Near the goal a failure comes from rounding, and elsewhere from curvature.
            if (RepairGoals.IsOnlyRounding(error))
            {
                margin = 16 * Math.Max(1, margin);
            }
            else if (held.FixedSlopes is null)
            {
                length /= 4;
            }
            else
            {
                break;
            }
        }

        return reached;
    }
}
