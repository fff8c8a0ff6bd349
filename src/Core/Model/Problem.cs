using System.Text.Json.Nodes;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

internal sealed record Objective(string Name, bool IsMaximized)
{
    /// <summary>Converts between the user's value and the minimised one, either way. Zero never gains a minus sign.</summary>
    public double Orient(double value) => IsMaximized ? 0 - value : value;
}

/// <summary>What is to be optimised. It is immutable, and shared by all the islands of a process.</summary>
internal abstract class Problem(SearchSpace space, IReadOnlyList<Objective> objectives, IReadOnlyList<Constraint> constraints)
{
    public SearchSpace Space { get; } = space;

    public Objective[] Objectives { get; } = [.. objectives];

    public Constraint[] Constraints { get; } = [.. constraints];

    /// <summary>Whether the size of some constraint must be learnt from the first evaluations.</summary>
    public bool LearnsSizes { get; } = constraints.Any(constraint => constraint.Size == 0);

    public ScoreLayout Layout => new(Objectives.Length, Constraints.Length, StoredOutputs);

    public virtual ProblemTraits Traits =>
        (Objectives.Length > 1 ? ProblemTraits.SeveralObjectives : ProblemTraits.OneObjective)
        | (Space.Permutations.Length > 0 ? ProblemTraits.Permutations : ProblemTraits.None)
        | (Space.Permutations.Length < Space.Variables.Count ? ProblemTraits.Numbers : ProblemTraits.None);

    /// <summary>Whether an evaluation costs far more than a message, as a program's does. Epochs are then short.</summary>
    public virtual bool IsExpensive => false;

    /// <summary>Into how many equal parts an evaluation divides, where a part of a point can be scored by itself.</summary>
    public virtual int PartsPerEvaluation => 1;

    /// <summary>
    /// How many numbers a score keeps after its constraints, because they cannot be computed again from the point.
    /// </summary>
    protected virtual int StoredOutputs => 0;

    public abstract IScorer CreateScorer(ScorerContext context);

    public Population NewPopulation(int count) => new(Space.Dimensions, Layout, count);

    /// <summary>Null if the problem has no constraints that points can be moved onto for free.</summary>
    public virtual IRepair? CreateRepair() => null;

    /// <summary>A scored point's violation as a result gives it: the plain sum of the misses, each in its own unit.</summary>
    public double ReportedViolation(Score score)
    {
        if (score.Violation == 0 || score.IsFailed)
        {
            return score.Violation;
        }

        var sum = 0.0;
        for (var i = 0; i < Constraints.Length; i++)
        {
            sum += Math.Max(0, Constraints[i].ReportedExcess(score.Constraints[i]));
        }

        return Math.Min(sum, double.MaxValue);
    }

    /// <summary>
    /// How far each constraint moves when a decoded point's reals and outputs change by a share of themselves. NaN for one where
    /// that says nothing of its scale, and null if the problem cannot tell.
    /// </summary>
    public virtual double[]? SensitivitiesAt(double[] values, double[] storedOutputs, double share) => null;

    /// <summary>A decoded point as the user reads it, and as a program receives it.</summary>
    public virtual JsonObject DescribeVariables(double[] values) => PointWriter.Describe(Space, values);

    /// <summary>The inverse of <see cref="DescribeVariables"/>: the checked values of a point that the user wrote.</summary>
    public virtual double[] ReadVariables(Node point, string what, Reading? reading = null) =>
        PointReader.Read(Space, point, what, reading);

    /// <summary>
    /// A program's outputs and the scalar <c>let</c> values at a decoded point; null stands for one that is not finite.
    /// </summary>
    public virtual JsonObject DescribeOutputs(double[] values, double[] storedOutputs) => [];

    /// <summary>The problem's data that a result must include so that its points can be explained later, if any.</summary>
    public virtual JsonObject? DescribeInstance() => null;
}
