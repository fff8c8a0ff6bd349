using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Discrete;
using OptCluster.Search;

namespace OptCluster.Operators.Gradients;

/// <summary>
/// Moves a point onto the constraints by Newton steps (after Takahama and Sakai, 2006), since random trials hardly ever meet an
/// equality. Each step is the shortest that meets the linearised constraints within the bounds.
/// </summary>
internal sealed class GradientRepair
{
    private const int MostGenes = 200;
    private const int MostSteps = 3;
    private const double Margin = 1e-6;

    private readonly Slopes slopes;
    private readonly Linearisation linearisation;
    private readonly QuadraticProgram program;
    private readonly Population point;
    private readonly Population moved;
    private readonly double[] identity;
    private readonly double[] zeroGradient;
    private readonly double[] step;
    private readonly double[] multipliers;
    private readonly Rng random;
    private readonly double chance;

    private GradientRepair(int[] reals, double chance, AlgorithmContext context)
    {
        this.chance = chance;
        random = context.Random;
        slopes = new Slopes(reals, context);
        linearisation = new Linearisation(context.Problem, slopes);
        program = new QuadraticProgram(reals.Length);
        point = context.Problem.NewPopulation(1);
        moved = context.Problem.NewPopulation(1);
        identity = new double[reals.Length * reals.Length];
        zeroGradient = new double[reals.Length];
        step = new double[reals.Length];
        multipliers = new double[context.Problem.Constraints.Length];
        Linear.SetIdentity(identity, reals.Length);
    }

    /// <summary>
    /// A repair that takes each infeasible trial with the given chance. Null if the problem has no equality constraint, or if
    /// its gradients would cost too much.
    /// </summary>
    public static GradientRepair? For(FreeGenes free, double chance, AlgorithmContext context)
    {
        var isAffordable = free.Reals.Length <= MostGenes && Slopes.AreAffordable(free.Reals.Length, context.Problem);
        var hasEquality = context.Problem.Constraints.Any(constraint => constraint.IsEquality);
        return chance > 0 && isAffordable && hasEquality ? new GradientRepair(free.Reals, chance, context) : null;
    }

    /// <summary>
    /// If a scored trial's violation is above the level, repairs it in place with this repair's chance. Returns the evaluations
    /// spent.
    /// </summary>
    public async ValueTask<int> Try(Population trials, int trial, double level, IEvaluator evaluator)
    {
        if (trials.FitnessOf(trial).IsFailed || trials.FitnessOf(trial).Violation <= level || !random.Chance(chance))
        {
            return 0;
        }

        point.Set(0, trials, trial);
        var spent = 0;
        for (var steps = 0; steps < MostSteps && point.FitnessOf(0).Violation > level; steps++)
        {
            slopes.Reset(point);
            await slopes.Measure(point, twoSided: false, evaluator);
            spent += step.Length + 1;
            if (!await TryStep(evaluator))
            {
                break;
            }
        }

        trials.Set(trial, point, 0);
        return spent;
    }

    private async ValueTask<bool> TryStep(IEvaluator evaluator)
    {
        linearisation.Around(point, Margin);
        if (!program.Solve(identity, zeroGradient, linearisation.Limits, step, multipliers))
        {
            return false;
        }

        moved.Set(0, point, 0);
        linearisation.Move(moved.GenesOf(0), step, 1);
        await evaluator.Evaluate(moved);
        var isNearer = moved.FitnessOf(0).Violation < point.FitnessOf(0).Violation;
        if (isNearer)
        {
            point.Set(0, moved, 0);
        }

        return isNearer;
    }
}
