using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Operators.Gradients;
using OptCluster.Search;

namespace OptCluster.Algorithms.Sqp;

/// <summary>
/// Sequential quadratic programming over the real genes, with gradients from finite differences. It runs from one point to
/// the nearest local optimum. Its iterates may lie just outside a curved constraint, so it ends with a step back inside.
/// </summary>
internal sealed class Descent
{
    private const double LongestFirstStep = 0.2;
    private const double NegligibleGain = 1e-14;
    private const double NegligibleStep = 1e-20;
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
    private readonly BestPoint bestPoint;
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
        trials = problem.NewPopulation(Margins.Length);
        bestPoint = new BestPoint(Point);
        step = new double[reals.Length];
        scratch = new double[reals.Length];
        spareMultipliers = new double[problem.Constraints.Length];
    }

    /// <summary>The current iterate, as a population of one.</summary>
    public Population Point => state.Point;

    public bool IsRunning => state.IsRunning;

    public void Begin(Population points, int member)
    {
        Point.Set(0, points, member);
        slopes.Reset(Point);
        search.Reset();
        state.IsRunning = !Point.FitnessOf(0).IsFailed;
        state.Steps = 0;
        state.SlowSteps = 0;
        state.IsTwoSided = problem.Constraints.Length > 0;
    }

    public void Abandon() => state.IsRunning = false;

    public async ValueTask Step(IEvaluator evaluator)
    {
        await slopes.Measure(Point, twoSided: state.IsTwoSided || state.Steps == 0, evaluator);
        UpdateCurvature();
        var winner = FindStep() ? await SearchAlongStep(evaluator) : null;
        if (winner is { } trial && Accept(trial))
        {
            return;
        }

        // Progress has stopped. A descent that has taken at least two steps tries again: with two-sided differences if they
        // were one-sided, or else, if no better point was found, with the curvature reset.
        state.IsRunning = state.Steps > 1 && (winner is null || !state.IsTwoSided);
        if (state.IsTwoSided)
        {
            state.Steps = 0;
        }

        state.SlowSteps = 0;
        state.IsTwoSided = true;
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

        // A gene that the objective ignores may still matter to a constraint, so it too needs some curvature to limit its step.
        var gradient = slopes.Of(0);
        var least = Linear.Largest(gradient) * (problem.Constraints.Length > 0 ? 0.1 : 1e-12);
        for (var i = 0; i < scratch.Length; i++)
        {
            var measured = Math.Abs(slopes.SecondDerivativesOf(0)[i]);
            var toLimitStep = Math.Abs(gradient[i]) / (LongestFirstStep * slopes.ScaleOf(Point, i));
            var diagonal = Math.Max(measured, Math.Max(least, toLimitStep));
            scratch[i] = diagonal > 0 ? diagonal : 1;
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

    /// <summary>Solves the quadratic subproblem, relaxing its constraints if need be. Returns whether there is a step.</summary>
    private bool FindStep()
    {
        linearisation.Around(Point, margin: 0);
        var relaxations = 0;
        while (!curvature.Solve(slopes.Of(0), linearisation.Limits, step, state.Multipliers))
        {
            if (relaxations == MostRelaxations || Point.FitnessOf(0).IsFeasible)
            {
                Array.Clear(state.Multipliers);
                return false;
            }

            linearisation.Limits.Relax(0.25);
            relaxations++;
        }

        search.Reprice(state.Multipliers);
        return Linear.Largest(step) > 0;
    }

    /// <summary>
    /// Runs the line search. A straight step would leave a curved constraint, so where a constraint is active the full step is
    /// scored first, and its error gives a second-order correction.
    /// </summary>
    private async ValueTask<int?> SearchAlongStep(IEvaluator evaluator)
    {
        var correction = scratch;
        var isCorrected = false;
        if (Linear.Largest(state.Multipliers) > 0)
        {
            WriteTrial(0);
            await evaluator.Evaluate(trials, 0, 1);
            linearisation.Correct(Point, step, trials);
            isCorrected = !trials.FitnessOf(0).IsFailed
                && curvature.Solve(slopes.Of(0), linearisation.Limits, correction, spareMultipliers);
            Linear.AddScaled(correction, step, -1);
        }

        if (!(isCorrected && Linear.Norm(correction) < Linear.Norm(step)))
        {
            Array.Clear(correction);
        }

        return await search.Search(Point, step, correction, evaluator);
    }

    /// <summary>Moves to a trial of the line search, and returns whether the descent is still making progress.</summary>
    private bool Accept(int trial)
    {
        var genes = slopes.Genes;
        for (var i = 0; i < genes.Length; i++)
        {
            var gene = genes[i];
            state.LastStep[i] = (search.Trials.GenesOf(trial)[gene] - Point.Genes[gene]) / problem.Space.RangeOf(gene);
        }

        LagrangianGradient(state.LastGradient);
        var before = search.MeritOf(Point, 0);
        Point.Set(0, search.Trials, trial);
        state.Steps++;
        var gain = before - search.MeritOf(Point, 0);
        var isProgress = gain > NegligibleGain * Math.Abs(before) && Linear.Largest(state.LastStep) > NegligibleStep;
        state.SlowSteps = isProgress ? 0 : state.SlowSteps + 1;
        return state.SlowSteps < MostSlowSteps;
    }

    /// <summary>Tries the shortest steps to just inside the constraints, with ever wider margins, and keeps the best.</summary>
    private async ValueTask StepInside(IEvaluator evaluator)
    {
        if (Point.FitnessOf(0).IsFeasible)
        {
            return;
        }

        // With unit curvature and a zero gradient, the subproblem's solution is the shortest step that meets the limits.
        Array.Fill(scratch, 1);
        curvature.Reset(scratch);
        Array.Clear(scratch);
        var count = 0;
        foreach (var margin in Margins)
        {
            linearisation.Around(Point, margin);
            if (curvature.Solve(scratch, linearisation.Limits, step, spareMultipliers))
            {
                WriteTrial(count);
                count++;
            }
        }

        await evaluator.Evaluate(trials, 0, count);
        bestPoint.Offer(trials, 0, count);
    }

    private void WriteTrial(int trial)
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

        /// <summary>How many steps in a row have made negligible progress.</summary>
        [Id(6)]
        public int SlowSteps { get; set; }

        /// <summary>Whether every difference is two-sided.</summary>
        [Id(7)]
        public bool IsTwoSided { get; set; }
    }
}
