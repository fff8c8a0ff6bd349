using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>This part builds terms, counts them against the limits, and reports any mistake at a token.</summary>
internal sealed partial class FormulaParser
{
    private Term Apply(Token token, Operation operation, params Term[] operands)
    {
        var aligned = Aligned(token, operands);
        return Build(token, () => Arithmetic.Apply(operation, aligned));
    }

    private Term Invoke(Token token, Function function, IReadOnlyList<Term?> given)
    {
        if (function.IsElementwise)
        {
            var shape = At(token, () => Layout.CommonShape([.. given.OfType<Term>()]));
            given = [.. given.Select(term => term is null ? null : Stretched(token, term, shape))];
        }

        var arguments = new Arguments(function, given);
        return Build(token, () =>
        {
            scope.Charge(function.Work?.Invoke(arguments) ?? 0, arguments.All);
            return function.Build(arguments);
        });
    }

    /// <summary>The operands after broadcasting: each has the common shape, or is a lone number.</summary>
    private Term[] Aligned(Token token, params Term[] operands)
    {
        var shape = At(token, () => Layout.CommonShape(operands));
        return Array.ConvertAll(operands, operand => Stretched(token, operand, shape));
    }

    private Term Stretched(Token token, Term term, Shape shape) =>
        Layout.Stretch(term, shape) is var stretched && stretched == term ? term : Build(token, () => stretched);

    private Term Build(Token token, Func<Term> build) => At(token, () => scope.Admit(build()));

    private T At<T>(Token token, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (FormulaException mistake)
        {
            throw tokens.Error(token.Start, mistake.Message);
        }
    }
}
