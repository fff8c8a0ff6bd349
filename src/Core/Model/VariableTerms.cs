using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;

namespace OptCluster.Model;

/// <summary>What formulas see of the variables.</summary>
internal static class VariableTerms
{
    private static readonly Operation WhereAmongTests = new(Lanewise.Where) { IsTest = true };

    public static void Define(SearchSpace space, Scope scope)
    {
        foreach (var variable in space.Variables)
        {
            Define(variable, ValueOf(variable), scope);
        }
    }

    /// <summary>Defines a variable for the conditions of later ones, which run before inactive values have been reset.</summary>
    public static void DefineForConditions(Variable variable, Scope scope) =>
        Define(variable, ValueUnderCondition(variable), scope);

    /// <summary>A variable's value where its condition holds, and its inactive value elsewhere.</summary>
    public static Term ValueUnderCondition(Variable variable)
    {
        if (variable.When is not { } test)
        {
            return ValueOf(variable);
        }

        var inactive = new Constant(variable.Shape, [.. Enumerable.Range(0, variable.Size).Select(variable.InactiveValue)]);
        return Arithmetic.Apply(variable.IsBoolean ? WhereAmongTests : Operation.Where, test, ValueOf(variable), inactive);
    }

    private static void Define(Variable variable, Term value, Scope scope)
    {
        scope.Define(variable.Name, TermOf(variable, value));
        if (variable.Kind == VariableKind.Integer && variable.Min.Concat(variable.Max).All(bound => bound is 0 or 1))
        {
            scope.Bits.Add(value);
        }
    }

    private static Term ValueOf(Variable variable) => variable.IsFixed
        ? new Constant(variable.Shape, [.. variable.Min]) { IsTest = variable.IsBoolean, IsReal = variable.IsSentAsReal }
        : new InputTerm(variable.Shape, variable.Offset) { IsTest = variable.IsBoolean };

    private static Term TermOf(Variable variable, Term value)
    {
        if (variable.Kind != VariableKind.Choice)
        {
            return value;
        }

        double[] numbers = [.. variable.Choices.Select(choice => choice.Number).OfType<double>()];
        return numbers.Length == variable.Choices.Count
            ? Indexing.Choose(new Constant(numbers) { IsReal = variable.Choices.Any(choice => choice.IsSentAsReal) }, value)
            : new Text([.. variable.Choices.Select(choice => choice.Text)], value) { IsFixed = variable.IsFixed };
    }
}
