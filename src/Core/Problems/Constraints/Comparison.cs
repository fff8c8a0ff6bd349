using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;

namespace OptCluster.Problems.Constraints;

/// <summary>One comparison of a job. It gives a constraint for each element of its excess, numbered from <c>First</c>.</summary>
internal sealed record Comparison(int First, Term Excess, Term Left, Term Right)
{
    public IEnumerable<int> Constraints => Enumerable.Range(First, Excess.Length);

    /// <summary>Takes <c>a - b == 0</c> for <c>a == b</c>, since a side of zero says nothing about sizes.</summary>
    public static Comparison Of(Requirement requirement, int first)
    {
        var (left, right) = (requirement.Left, requirement.Right);
        if (left is Text || right is Text)
        {
            return new Comparison(first, requirement.Excess, requirement.Excess, new Constant(0));
        }

        var lone = IsZero(right) ? left : IsZero(left) ? right : null;
        return lone is Map { Inputs: [var one, var other], Operation: var operation }
            && (operation == Operation.Add || operation == Operation.Subtract)
            ? new Comparison(first, requirement.Excess, one, other)
            : new Comparison(first, requirement.Excess, left, right);
    }

    /// <summary>A side's value in one of the constraints. A lone number stands for every element.</summary>
    public static double ElementOf(ReadOnlySpan<double> side, int element) => side[element % side.Length];

    private static bool IsZero(Term term) => term is Constant constant && constant.Values.All(value => value == 0);
}
