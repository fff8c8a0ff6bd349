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

        var observedNode = fit.Require("observed");
        var predictedNode = fit.Require("predicted");
        fit.RefuseUnknownKeys();

        // A header that is not a valid name needs no backquotes if it is the whole of the observed side.
        var written = (observedNode as ScalarNode)?.Text ?? "observed";
        var column = Names.IsValid(written)
            ? null
            : FormulaException.At(observedNode.Place, () => data?.Find(written, StringComparison.Ordinal));
        var observed = column?.Numbers ?? FormulaParser.Parse(observedNode, fit.NameOf("observed"), formulas.Scope);
        var observedName = formulas.Scope.TakeColumnsRead() is [var only] && only.Numbers == observed ? only.Header : written;
        var predicted = FormulaParser.Parse(predictedNode, fit.NameOf("predicted"), formulas.Scope);
        return FormulaException.At(predictedNode.Place, () =>
        {
            var residuals = Arithmetic.Apply(Operation.Subtract, observed, predicted);
            var sumOfSquares = Arithmetic.Sum(Arithmetic.Apply(Operation.Square, residuals));
            formulas.AddObjective(new Objective(ProblemFormulas.DefaultObjective, IsMaximized: false), sumOfSquares, fit.Place);

            var modelColumns = formulas.Scope.TakeColumnsRead();
            return new Fit(observedName, modelColumns, Planner.Interpret([observed, predicted], formulas.InputCount));
        });
    }
}
