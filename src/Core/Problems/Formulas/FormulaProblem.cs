using System.Text.Json.Nodes;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Model;
using OptCluster.Problems.Constraints;

namespace OptCluster.Problems.Formulas;

/// <summary>
/// A problem whose objectives and constraints are formulas of its variables, and of any outputs that a program has stored
/// in the score.
/// </summary>
internal sealed class FormulaProblem : Problem
{
    private readonly Term[] objectiveTerms;
    private readonly Term[] constraintTerms;
    private readonly (string Name, Term Term)[] reported;
    private readonly Plan scoring;
    private readonly Plan reporting;
    private readonly ConstraintSet constraints;
    private readonly Sensitivity sensitivity;

    public FormulaProblem(ProblemFormulas formulas)
        : this(formulas, formulas.PrepareConstraints())
    {
    }

    private FormulaProblem(ProblemFormulas formulas, ConstraintSet constraints)
        : base(formulas.Space, [.. formulas.Objectives.Select(each => each.Objective)], constraints.Constraints)
    {
        this.constraints = constraints;
        objectiveTerms = [.. formulas.Objectives.Select(each => each.Term)];
        constraintTerms = [.. formulas.Comparisons.Select(comparison => comparison.Excess)];
        reported = [.. formulas.Reported];
        Lets = formulas.Lets;
        StoredOutputs = formulas.InputCount - Space.Dimensions;
        scoring = Planner.Compile([.. objectiveTerms, .. constraintTerms], formulas.InputCount);
        reporting = Planner.Interpret([.. reported.Select(each => each.Term)], formulas.InputCount);
        sensitivity = new Sensitivity(Space, formulas.Comparisons, formulas.InputCount);
    }

    /// <summary>Present where the job has a <c>fit</c>.</summary>
    public Fit? Fit { get; init; }

    /// <summary>The values under <c>let</c>, by name.</summary>
    public IReadOnlyDictionary<string, Term> Lets { get; }

    protected override int StoredOutputs { get; }

    public override IScorer CreateScorer(ScorerContext context)
    {
        var scorer = new FormulaScorer(scoring, Space.Dimensions);
        return Space.Conditions is { CanFail: true } conditions ? new ConditionCheck(conditions, scorer) : scorer;
    }

    public override IRepair? CreateRepair() => constraints.CreateRepair();

    public override double[]? SensitivitiesAt(double[] values, double[] storedOutputs, double share) =>
        sensitivity.At(values, storedOutputs, share);

    /// <summary>
    /// The genes in groups, such that each objective is a sum over the groups and each constraint reads only one.
    /// Null if a program takes part, since nothing is known of how its outputs depend on the genes.
    /// </summary>
    public int[][]? InteractingGroups() => StoredOutputs > 0
        ? null
        : Interactions.Group(objectiveTerms, [.. constraintTerms, .. Space.Conditions?.Links ?? []], Space.Dimensions);

    public override JsonObject DescribeOutputs(double[] values, double[] storedOutputs)
    {
        static JsonNode? Describe(double number) => double.IsFinite(number) ? number : null;

        JsonObject described = [];
        if (reported.Length > 0)
        {
            var results = reporting.Evaluate([.. values, .. storedOutputs]);
            foreach (var ((name, term), numbers) in reported.Zip(results))
            {
                described[name] = term.Shape.Rank == 0 ? Describe(numbers[0]) : new JsonArray([.. numbers.Select(Describe)]);
            }
        }

        return described;
    }
}
