using OptCluster.Formulas;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Problems.Formulas;
using OptCluster.Programs;

namespace OptCluster.Jobs;

/// <summary>Reads <c>inputs</c>: the values under <c>let</c> that a program or plugin is given besides the variables.</summary>
internal static class InputsReader
{
    public static InputLayout Read(Section code, FormulaProblem formulas)
    {
        var what = code.NameOf("inputs");
        List<LetInput> inputs = [];
        foreach (var item in code.Find("inputs")?.AsItems() ?? [])
        {
            var name = item.AsText($"each of {what}").Trim();
            var named = $"{what} names {NodeValues.Quote(name)}";
            if (!formulas.Lets.TryGetValue(name, out var term))
            {
                var cause = formulas.Space.Variables.Any(variable => variable.Name == name)
                    ? "which is a variable, and so is sent anyway. List only names under let."
                    : $"which is not under let.{Suggestion.Hint(name, formulas.Lets.Keys)} Define it there first.";
                throw new InputException(item.Place, $"{named}, {cause}");
            }

            var mistake = inputs.Exists(input => input.Variable.Name == name) ? " twice. Keep one of the two."
                : term.Length == 0 ? ", which is an empty array. Leave it out."
                : ReadsOutput(term, formulas.Space) ? ", which reads an output, and so is not known before the call. "
                    + "Send only values that follow from the variables and the data."
                : null;
            if (mistake is not null)
            {
                throw new InputException(item.Place, named + mistake);
            }

            inputs.Add(Describe(name, term, formulas.Space));
        }

        return FormulaException.At(code.Place, () => new InputLayout(formulas.Space, inputs));
    }

    private static bool ReadsOutput(Term term, SearchSpace space) =>
        Term.InOrder([NumbersOf(term)]).Exists(each => each is InputTerm input && input.Offset >= space.Dimensions);

    private static Term NumbersOf(Term term) => term is Text text ? text.Pick : term;

    private static LetInput Describe(string name, Term term, SearchSpace space)
    {
        double[] All(double bound) => [.. Enumerable.Repeat(bound, term.Length)];

        var kind = term is Text ? VariableKind.Choice : VariableKind.Real;
        var variable = VariableReader.Shaped(name, kind, term.Shape, All(double.NegativeInfinity), All(double.PositiveInfinity));
        variable = term switch
        {
            Text text => variable with { Choices = [.. text.Options.Select(option => new Choice(option, Number: null))] },
            { IsTest: true } => variable with { IsBoolean = true },
            _ => variable with { IsSentAsReal = !IsAlwaysWhole(term, space) },
        };
        return new LetInput(variable, NumbersOf(term));
    }

    /// <summary>A count such as <c>2 * n</c> must reach the program as 8, and a length such as <c>2 * x</c> as 8.0.</summary>
    private static bool IsAlwaysWhole(Term result, SearchSpace space)
    {
        var variables = space.Variables.ToDictionary(variable => variable.Offset);
        return WholeNumbers.IsAlwaysWhole(
            result,
            isWholeInput: input => variables[input.Offset].Kind != VariableKind.Real,
            isNeverNegative: input => variables[input.Offset].Min.All(least => least >= 0));
    }
}
