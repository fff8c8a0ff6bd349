using OptCluster.Formulas;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Problems.Formulas;

/// <summary>Reads <c>fit</c>, whose objective is the sum of squared differences.</summary>
internal static class FitReader
{
    public static Fit? Read(Section problem, ProblemFormulas formulas, IColumnSource? data)
    {
        if (problem.Child("fit") is not { } fit)
        {
            return null;
        }

        var (observedNode, predictedNode) = (fit.Require("observed"), fit.Require("predicted"));
        fit.RefuseUnknownKeys();

        // A whole header needs no backquotes here.
        var written = (observedNode as ScalarNode)?.Text ?? "observed";
        var observed = !Names.IsValid(written) && FormulaException.At(observedNode.Place, () => data?.Find(written, StringComparison.Ordinal)) is { } column
            ? column.Numbers
            : FormulaParser.Parse(observedNode, fit.NameOf("observed"), formulas.Scope);
        var observedName = formulas.Scope.TakeColumnsRead() is [var only] && only.Numbers == observed ? only.Header : written;
        var predicted = FormulaParser.Parse(predictedNode, fit.NameOf("predicted"), formulas.Scope);
        return FormulaException.At(predictedNode.Place, () =>
        {
            var squares = Arithmetic.Apply(Operation.Square, Arithmetic.Apply(Operation.Subtract, observed, predicted));
            formulas.AddObjective(new Objective(ProblemFormulas.DefaultObjective, IsMaximized: false), Arithmetic.Sum(squares), fit.Place);
            return new Fit(observedName, formulas.Scope.TakeColumnsRead(), Planner.Interpret([observed, predicted], formulas.InputCount));
        });
    }
}
