using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;

namespace OptCluster.Model;

/// <summary>What formulas see of the variables.</summary>
internal static class VariableTerms
{
    public static void Define(SearchSpace space, Scope scope)
    {
        foreach (var variable in space.Variables)
        {
            scope.Define(variable.Name, TermOf(variable));
        }
    }

    private static Term TermOf(Variable variable)
    {
        var input = new InputTerm(variable.IsArray ? Shape.Array(variable.Size) : Shape.Scalar, variable.Offset);
        if (variable.Kind != VariableKind.Choice)
        {
            return input;
        }

        double[] numbers = [.. variable.Choices.Select(choice => choice.Number).OfType<double>()];
        return numbers.Length == variable.Choices.Count
            ? Indexing.Choose(new Constant(numbers), input)
            : new Text([.. variable.Choices.Select(choice => choice.Text)], input);
    }
}
