using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

internal static class Folding
{
    /// <summary>Works out a term whose inputs are all constant. Its own step does that, so the bits are a variable's.</summary>
    public static Term Folded(this Term term)
    {
        if (term.Length == 0)
        {
            return new Constant(term.Shape, []);
        }

        return Array.TrueForAll(term.Inputs, input => input is Constant)
            ? WholeNumbers.Folding(term, Planner.Interpret([term], inputs: 0).Evaluate([])[0])
            : term;
    }
}
