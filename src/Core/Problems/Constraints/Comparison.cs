using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;

namespace OptCluster.Problems.Constraints;

/// <summary>One comparison of a job. It gives a constraint for each element of its excess, numbered from <c>First</c>.</summary>
internal sealed record Comparison(int First, Term Excess, Term Left, Term Right)
{
    public IEnumerable<int> Constraints => Enumerable.Range(First, Excess.Length);

    /// <summary>Whether one number stands alone against zero, as in <c>g &lt;= 0</c>.</summary>
    public bool IsAgainstZero => IsZero(Left) || IsZero(Right);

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

    /// <summary>Those of the comparisons that depend on an input which passes the test.</summary>
    public static IEnumerable<Comparison> ThatRead(IReadOnlyList<Comparison> comparisons, Func<InputTerm, bool> test)
    {
        HashSet<Term> readers = [];
        static Term[] TermsOf(Comparison comparison) => [comparison.Excess, comparison.Left, comparison.Right];
        foreach (var term in Term.InOrder(comparisons.SelectMany(TermsOf)))
        {
            if ((term is InputTerm input && test(input)) || term.Inputs.Any(readers.Contains))
            {
                readers.Add(term);
            }
        }

        return comparisons.Where(comparison => TermsOf(comparison).Any(readers.Contains));
    }

    /// <summary>A side's value in one of the constraints. A lone number stands for every element.</summary>
    public static double ElementOf(ReadOnlySpan<double> side, int element) => side[element % side.Length];

    /// <summary>The magnitude of a constraint's constant side; zero if it has none.</summary>
    public double ConstantSideOf(int constraint) =>
        (Right as Constant ?? Left as Constant) is { } side ? Math.Abs(ElementOf(side.Values, constraint - First)) : 0;

    private static bool IsZero(Term term) => term is Constant constant && constant.Values.All(value => value == 0);
}
