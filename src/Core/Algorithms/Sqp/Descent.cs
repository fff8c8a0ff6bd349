using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Gradients;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// Sequential quadratic programming over the real genes, on finite differences: from one point down to the nearest local optimum.
/// Its iterates may lie just outside a curved constraint, so it ends with a step back inside.
/// </summary>
internal sealed class Descent
{
    private const double LongestFirstStep = 0.2;
    private const double Negligible = 1e-14;
    private const int MostRelaxations = 4;
    private const int MostSlowSteps = 4;
    private static readonly double[] Margins = [0, 1e-15, 1e-13, 1e-11, 1e-9, 1e-7];

    private readonly Problem problem;
    private readonly State state;
    private readonly Slopes slopes;
    private readonly Linearisation linearisation;
    private readonly Curvature curvature;
    private readonly LineSearch search;
    private readonly Population trials;
    private readonly BestPoint keeper;
    private readonly double[] step;
    private readonly double[] scratch;
    private readonly double[] spareMultipliers;

    public Descent(int[] reals, AlgorithmContext context)
    {
        problem = context.Problem;
        state = context.State(() => new State
        {
            Point = problem.NewPopulation(1),
            LastStep = new double[reals.Length],
            LastGradient = new double[reals.Length],
            Multipliers = new double[problem.Constraints.Length],
        });
        slopes = new Slopes(reals, context);
        linearisation = new Linearisation(problem, slopes);
        curvature = Curvature.For(reals.Length, context);
        search = new LineSearch(linearisation, context);
        (trials, keeper) = (problem.NewPopulation(Margins.Length), new BestPoint(Point));
        (step, scratch, spareMultipliers) = (new double[reals.Length], new double[reals.Length], new double[problem.Constraints.Length]);
    }

    /// <summary>A population of one: where it stands.</summary>
    public Population Point => state.Point;

    public bool IsRunning => state.IsRunning;

    public void Begin(Population points, int member)
    {
        Point.Set(0, points, member);
        slopes.Reset(Point);
        search.Reset();
        (state.IsRunning, state.Steps, state.SlowSteps, state.IsCareful) = (!Point.FitnessOf(0).IsFailed, 0, 0, problem.Constraints.Length > 0);
    }

    public void Abandon() => state.IsRunning = false;

    public async ValueTask Step(IEvaluator evaluator)
    {
        await slopes.Measure(Point, twoSided: state.IsCareful || state.Steps == 0, evaluator);
        UpdateCurvature();
        var winner = FindStep() ? await SearchAlongStep(evaluator) : null;
        if (winner is { } trial && Accept(trial))
        {
            return;
        }

        // One-sided differences or an outdated curvature may be to blame, so each gets a second chance.
        state.IsRunning = state.Steps > 1 && (winner is null || !state.IsCareful);
        (state.Steps, state.SlowSteps, state.IsCareful) = (state.IsCareful ? 0 : state.Steps, 0, true);
        Array.Clear(state.LastStep);
        if (!state.IsRunning)
        {
            await StepInside(evaluator);
        }
    }

    private void UpdateCurvature()
    {
        if (state.Steps > 0)
        {
            LagrangianGradient(scratch);
            Linear.AddScaled(scratch, state.LastGradient, -1);
            curvature.Learn(state.LastStep, scratch);
            return;
        }

        // A gene that the objective ignores may still matter to a constraint, and must not be moved for free.
        var gradient = slopes.Of(0);
        var least = Linear.Largest(gradient) * (problem.Constraints.Length > 0 ? 0.1 : 1e-12);
        for (var i = 0; i < scratch.Length; i++)
        {
            var bend = Math.Max(Math.Abs(slopes.BendsOf(0)[i]), Math.Max(least, Math.Abs(gradient[i]) / (LongestFirstStep * slopes.ScaleOf(Point, i))));
            scratch[i] = bend > 0 ? bend : 1;
        }

        curvature.Reset(scratch);
    }

    private void LagrangianGradient(Span<double> gradient)
    {
        slopes.Of(0).CopyTo(gradient);
        for (var row = 0; row < state.Multipliers.Length; row++)
        {
            Linear.AddScaled(gradient, slopes.Of(row + 1), state.Multipliers[row]);
        }
    }

    private bool FindStep()
    {
        linearisation.Around(Point, margin: 0);
        for (var relaxations = 0; !curvature.Solve(slopes.Of(0), linearisation.Limits, step, state.Multipliers); relaxations++)
        {
            if (relaxations == MostRelaxations || Point.FitnessOf(0).IsFeasible)
            {
                Array.Clear(state.Multipliers);
                return false;
            }

            linearisation.Limits.Relax(0.25);
        }

        search.Reprice(state.Multipliers);
        return Linear.Largest(step) > 0;
    }

    /// <summary>A straight step leaves a curved constraint, so it is bent by what a first try shows (the second-order correction).</summary>
    private async ValueTask<int?> SearchAlongStep(IEvaluator evaluator)
    {
        var bend = scratch;
        var isBent = false;
        if (Linear.Largest(state.Multipliers) > 0)
        {
            Place(0);
            await evaluator.Evaluate(trials, 0, 1);
            linearisation.Correct(Point, step, trials);
            isBent = !trials.FitnessOf(0).IsFailed && curvature.Solve(slopes.Of(0), linearisation.Limits, bend, spareMultipliers);
            Linear.AddScaled(bend, step, -1);
        }

        if (!(isBent && Linear.Norm(bend) < Linear.Norm(step)))
        {
            Array.Clear(bend);
        }

        return await search.Search(Point, step, bend, evaluator);
    }

    /// <summary>Moves to a trial of the line search, and returns whether the descent is still getting somewhere.</summary>
    private bool Accept(int trial)
    {
        var genes = slopes.Genes;
        for (var i = 0; i < genes.Length; i++)
        {
            state.LastStep[i] = (search.Trials.GenesOf(trial)[genes[i]] - Point.Genes[genes[i]]) / problem.Space.RangeOf(genes[i]);
        }

        LagrangianGradient(state.LastGradient);
        var before = search.MeritOf(Point, 0);
        Point.Set(0, search.Trials, trial);
        state.Steps++;
        state.SlowSteps = before - search.MeritOf(Point, 0) > Negligible * Math.Abs(before) && Linear.Largest(state.LastStep) > 1e-20 ? 0 : state.SlowSteps + 1;
        return state.SlowSteps < MostSlowSteps;
    }

    /// <summary>Tries the shortest steps to just inside the constraints, with ever wider margins, and keeps the best.</summary>
    private async ValueTask StepInside(IEvaluator evaluator)
    {
        if (Point.FitnessOf(0).IsFeasible)
        {
            return;
        }

        Array.Fill(scratch, 1);
        curvature.Reset(scratch);
        Array.Clear(scratch);
        var count = 0;
        foreach (var margin in Margins)
        {
            linearisation.Around(Point, margin);
            if (curvature.Solve(scratch, linearisation.Limits, step, spareMultipliers))
            {
                Place(count++);
            }
        }

        await evaluator.Evaluate(trials, 0, count);
        keeper.Offer(trials, 0, count);
    }

    private void Place(int trial)
    {
        trials.Set(trial, Point, 0);
        linearisation.Move(trials.GenesOf(trial), step, 1);
    }

    [GenerateSerializer, Alias("sqp.descent")]
    internal sealed class State : AlgorithmState
    {
        [Id(0)]
        public required Population Point { get; init; }

        [Id(1)]
        public required double[] LastStep { get; init; }

        /// <summary>The Lagrangian's gradient before the last step.</summary>
        [Id(2)]
        public required double[] LastGradient { get; init; }

        [Id(3)]
        public required double[] Multipliers { get; init; }

        [Id(4)]
        public bool IsRunning { get; set; }

        /// <summary>The steps since the curvature was reset.</summary>
        [Id(5)]
        public long Steps { get; set; }

        [Id(6)]
        public int SlowSteps { get; set; }

        /// <summary>Whether every difference is two-sided.</summary>
        [Id(7)]
        public bool IsCareful { get; set; }
    }
}
