using OptCluster.Model;

namespace OptCluster.Bench.Peers;

/// <summary>What one of pagmo's algorithms reached. <paramref name="Best"/> is infinite where nothing was feasible.</summary>
/// <param name="Front">With several objectives, those of the last population.</param>
internal sealed record PagmoRun(double Best, long Evaluations, double Seconds, double[][] Front);

/// <summary>
/// One of pagmo's problems, for our algorithms and for pagmo's. It keeps buffers, so one thread uses it at a time.
/// </summary>
internal sealed class PagmoProblem : Problem, IScorer, IDisposable
{
    private readonly nint handle;

    private PagmoProblem(nint handle, PagmoShim.Shape shape)
        : base(SpaceOf(handle, shape.Dimensions), [.. ObjectivesOf(shape)], [.. ConstraintsOf(shape)]) =>
        this.handle = handle;

    /// <summary>The objective at the best known point, for CEC2006.</summary>
    public double BestKnown => PagmoShim.BestKnown(handle);

    /// <summary>
    /// Opens a problem of cec2006, cec2013, cec2014 or zdt by its number, or rastrigin, rosenbrock or ackley.
    /// A shift moves the bounds too.
    /// </summary>
    public static PagmoProblem Open(string family, int number = 0, int dimensions = 0, double[]? shift = null)
    {
        var handle = PagmoShim.Open(family, number, dimensions, shift, out var shape);
        if (handle == 0)
        {
            throw PagmoShim.LastError();
        }

        return new PagmoProblem(handle, shape);
    }

    /// <summary>
    /// Runs pagmo's de, sade, de1220, cmaes, pso, nsga2, nsga2-paper or cstrs_self_adaptive, all in C++, until the
    /// budget or the target.
    /// </summary>
    public PagmoRun Solve(string algorithm, int population, long evaluations, int seed, double target = double.NegativeInfinity)
    {
        var front = new double[Objectives.Length > 1 ? population * Objectives.Length : 0];
        if (PagmoShim.Solve(handle, algorithm, population, evaluations, target, seed, out var outcome, front) == 0)
        {
            throw PagmoShim.LastError();
        }

        return new PagmoRun(outcome.Best, outcome.Evaluations, outcome.Seconds, [.. front.Chunk(Objectives.Length)]);
    }

    /// <summary>
    /// Runs whole generations for about so many evaluations, without the check of each one that slows <see cref="Solve"/> down.
    /// </summary>
    public PagmoRun Time(string algorithm, int population, long evaluations, int seed)
    {
        var generations = (int)((evaluations - 1) / population);
        if (PagmoShim.Time(handle, algorithm, population, generations, seed, out var outcome) == 0)
        {
            throw PagmoShim.LastError();
        }

        return new PagmoRun(outcome.Best, outcome.Evaluations, outcome.Seconds, []);
    }

    public override IScorer CreateScorer(ScorerContext context) => this;

    public ValueTask Score(ScoringBatch batch)
    {
        // A row of scores starts with the violation, which is not pagmo's to write.
        PagmoShim.Evaluate(handle, batch.Values.Span, batch.Count, batch.Scores.Span[1..], batch.Layout.Width);
        return ValueTask.CompletedTask;
    }

    public void Dispose() => PagmoShim.Close(handle);

    private static IEnumerable<Objective> ObjectivesOf(PagmoShim.Shape shape) =>
        Enumerable.Range(1, shape.Objectives).Select(number => new Objective($"f{number}", IsMaximized: false));

    /// <summary>pagmo lists the equalities first.</summary>
    private static IEnumerable<Constraint> ConstraintsOf(PagmoShim.Shape shape) =>
        Enumerable.Range(0, shape.Equalities + shape.Inequalities)
            .Select(index => new Constraint($"c{index + 1}", index < shape.Equalities) { Size = 0 });

    private static SearchSpace SpaceOf(nint handle, int dimensions)
    {
        var (lower, upper) = (new double[dimensions], new double[dimensions]);
        PagmoShim.Bounds(handle, lower, upper);
        return new SearchSpace([new Variable("x", VariableKind.Real, IsArray: true, lower, upper)]);
    }
}
