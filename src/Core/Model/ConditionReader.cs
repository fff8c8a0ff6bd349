using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Reads each variable's <c>when</c>, as a formula of the variables before it.</summary>
internal sealed class ConditionReader(Section problem, MapNode declared)
{
    private readonly Scope scope = new() { Reading = problem.Reading };
    private readonly HashSet<string> later = [.. declared.Entries.Select(entry => entry.Key.Text)];
    private readonly List<Variable> earlier = [];
    private int defined;

    /// <summary>Lets the conditions that follow use a variable.</summary>
    public void Allow(Variable variable)
    {
        earlier.Add(variable);
        later.Remove(variable.Name);
    }

    public Term Read(Variable variable, Node when, string what)
    {
        RefuseLaterNames(variable, when, what);
        for (; defined < earlier.Count; defined++)
        {
            VariableTerms.DefineForConditions(earlier[defined], scope);
        }

        var test = FormulaParser.Parse(when, what, scope);
        if (!IsTrueOrFalse(test, when))
        {
            throw when.Mismatch(what, "a test, such as kernel == \"poly\" or layers >= 2");
        }

        var suitsElements = test.Shape == variable.Shape && variable.Kind != VariableKind.Permutation;
        if (test.Shape.Rank > 0 && !suitsElements)
        {
            var each = variable is { IsArray: true, Kind: not VariableKind.Permutation } ? $", or {variable.Shape} of them" : "";
            throw new InputException(
                when.Place,
                $"{what} must be one test{each}, but is {test.Shape}. Pick an element, or count, as in sum(x > 0) >= 1.");
        }

        return test;
    }

    /// <summary>A test, or anything made only of variables that are 0 or 1, such as <c>use[2]</c>.</summary>
    private bool IsTrueOrFalse(Term test, Node when)
    {
        static bool IsSwitch(Variable variable) =>
            variable.Kind != VariableKind.Choice && (variable.IsFixed || variable.Kind == VariableKind.Integer)
            && variable.Min.Concat(variable.Max).All(bound => bound is 0 or 1);

        if (test.IsTest || test is Text)
        {
            return test.IsTest;
        }

        var names = WrittenFormulas.NamesIn(when).ToHashSet();
        return earlier.FindAll(variable => names.Contains(variable.Name)) is [_, ..] used && used.TrueForAll(IsSwitch);
    }

    private void RefuseLaterNames(Variable variable, Node when, string what)
    {
        var lets = (problem.Find("let")?.AsItems() ?? []).OfType<MapNode>().SelectMany(map => map.Entries);
        foreach (var name in WrittenFormulas.NamesIn(when).Distinct())
        {
            var cause = name == variable.Name ? "the variable itself. To rule out some of its values, write a constraint."
                : later.Contains(name) ? $"which is declared after it. Move {name} above {variable.Name}."
                : lets.Any(entry => entry.Key.Text == name) ? "which is under let. Write its formula here instead."
                : null;
            if (cause is not null)
            {
                throw new InputException(
                    when.Place, $"{what} can use only earlier variables, but uses {NodeValues.Quote(name)}, {cause}");
            }
        }
    }
}
