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
    private readonly OrderedDictionary<string, Variable> earlier = [];
    private readonly HashSet<string> switches = [];
    private HashSet<string>? lets;
    private int defined;

    /// <summary>Lets the conditions that follow use a variable.</summary>
    public void Allow(Variable variable)
    {
        earlier.Add(variable.Name, variable);
        later.Remove(variable.Name);
        if (IsSwitch(variable))
        {
            switches.Add(variable.Name);
        }
    }

    public Term Read(Variable variable, Node when, string what)
    {
        RefuseLaterNames(variable, when, what);
        for (; defined < earlier.Count; defined++)
        {
            VariableTerms.DefineForConditions(earlier.GetAt(defined).Value, scope);
        }

        var test = FormulaParser.Parse(when, what, scope);
        if (!IsTrueOrFalse(test, when))
        {
            throw when.Mismatch(what, "a test, such as kernel == \"poly\" or layers >= 2", AdviseOnNonBoolean(when));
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

    private static bool IsSwitch(Variable variable) =>
        variable.Kind != VariableKind.Choice && (variable.IsFixed || variable.Kind == VariableKind.Integer)
        && variable.Min.Concat(variable.Max).All(bound => bound is 0 or 1);

    private string AdviseOnNonBoolean(Node when) => when is ScalarNode name && earlier.ContainsKey(name.Text)
        ? $" {NodeValues.Quote(name.Text)} is not a boolean. Compare it with a value, or declare it as {{type: boolean}}."
        : "";

    /// <summary>A test, or anything made only of variables that are 0 or 1, such as <c>use[2]</c>.</summary>
    private bool IsTrueOrFalse(Term test, Node when)
    {
        // This is how an index is guarded: use[k] if k < 3 else false.
        if (test is Map { Inputs: [_, { IsTest: true }, { IsTest: true }] } map && map.Operation == Operation.Where)
        {
            return true;
        }

        if (test.IsTest || test is Text)
        {
            return test.IsTest;
        }

        string[] used = [.. WrittenFormulas.NamesIn(when).Where(earlier.ContainsKey)];
        return used.Length > 0 && Array.TrueForAll(used, switches.Contains);
    }

    private void RefuseLaterNames(Variable variable, Node when, string what)
    {
        var maps = (problem.Find("let")?.AsItems() ?? []).OfType<MapNode>();
        lets ??= [.. maps.SelectMany(map => map.Entries).Select(entry => entry.Key.Text)];
        foreach (var name in WrittenFormulas.NamesIn(when).Distinct())
        {
            var cause = name == variable.Name ? "the variable itself. To rule out some of its values, write a constraint."
                : later.Contains(name) ? $"which is declared after it. Move {name} above {variable.Name}."
                : lets.Contains(name) ? "which is under let. Write its formula here instead."
                : null;
            if (cause is not null)
            {
                throw new InputException(
                    when.Place, $"{what} can use only earlier variables, but uses {NodeValues.Quote(name)}, {cause}");
            }
        }
    }
}
