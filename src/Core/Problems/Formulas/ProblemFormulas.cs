using OptCluster.Formulas;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Problems.Constraints;
using static System.FormattableString;

namespace OptCluster.Problems.Formulas;

/// <summary>The parts of a <see cref="FormulaProblem"/>, checked and gathered as they are read.</summary>
internal sealed class ProblemFormulas
{
    public const string DefaultObjective = "objective";

    private const int LongestConstraintText = 200;

    public ProblemFormulas(SearchSpace space, Reading reading, IColumnSource? data = null)
    {
        Space = space;
        Scope = new Scope(data) { Reading = reading };
        InputCount = space.Dimensions;
        VariableTerms.Define(space, Scope);
    }

    public SearchSpace Space { get; }

    public Scope Scope { get; }

    /// <summary>A point's values, and the external inputs after them.</summary>
    public int InputCount { get; private set; }

    public List<(Objective Objective, Term Term)> Objectives { get; } = [];

    /// <summary>One for each element of the <see cref="Comparisons"/>.</summary>
    public List<Constraint> Constraints { get; } = [];

    public List<Comparison> Comparisons { get; } = [];

    /// <summary>The job's own tolerance for equalities, if it gives one.</summary>
    public double? Tolerance { get; set; }

    /// <summary>What a result shows as its outputs.</summary>
    public List<(string Name, Term Term)> Reported { get; } = [];

    public Dictionary<string, Term> Lets { get; } = [];

    public void AddInput(ExternalInput input, Place place)
    {
        var term = new InputTerm(input.IsArray ? Shape.Array(input.Size) : Shape.Scalar, InputCount);
        Define(input.Name, term, place);
        Reported.Add((input.Name, term));
        InputCount += input.Size;
    }

    public void AddLet(ScalarNode name, Term term)
    {
        if (!Names.IsValid(name.Text))
        {
            throw name.Mismatch("a name under let", "letters, digits and underscores, with no digit first");
        }

        Define(name.Text, term, name.Place);
        Lets.Add(name.Text, term);
        if (term is { Shape.Rank: 0 } and not Text)
        {
            Reported.Add((name.Text, term));
        }
    }

    public void AddObjective(Objective objective, Term term, Place place)
    {
        if (FormulaException.At(place, () => Arithmetic.Numeric(term)).Length != 1)
        {
            throw new InputException(
                place,
                $"an objective must be one number, but this is {term.Shape}. "
                    + "Use sum, mean or max, or give several objectives a name each.");
        }

        if (Objectives.Exists(other => other.Objective.Name == objective.Name))
        {
            throw new InputException(
                place, $"two objectives are named '{objective.Name}'. Give each its own name, as in minimize: {{cost: …}}.");
        }

        if (Objectives.Count >= Limits.Objectives)
        {
            throw new InputException(place, $"a job may have {Limits.Objectives} objectives at most.");
        }

        Objectives.Add((objective, term));
    }

    public void AddConstraint(Requirement requirement, Place place)
    {
        var excess = requirement.Excess;
        if (Constraints.Count + excess.Length > Limits.Constraints)
        {
            throw new InputException(
                place,
                Invariant($"a job may have {Limits.Constraints:N0} constraints, counting each element of an array. ")
                    + "Join them, as in max(a - b) <= 0.");
        }

        var text = requirement.Text.ReplaceLineEndings(" ");
        var shortened = text.Length > LongestConstraintText ? text[..LongestConstraintText] + "…" : text;
        Comparisons.Add(Comparison.Of(requirement, first: Constraints.Count));
        for (var element = 0; element < excess.Length; element++)
        {
            var name = excess.Shape.Rank == 0 ? text : $"{shortened} (element {element})";
            Constraints.Add(new Constraint(name, requirement.IsEquality));
        }
    }

    public ConstraintSet PrepareConstraints() => new(
        new ConstraintSource(Space, Constraints, Comparisons, HasOutputs: InputCount > Space.Dimensions),
        Tolerance,
        Scope.Reading.Edition);

    private void Define(string name, Term term, Place place)
    {
        if (Scope.Defines(name))
        {
            throw new InputException(place, $"the name '{name}' is taken already. Choose another.");
        }

        Scope.Define(name, term);
    }
}
