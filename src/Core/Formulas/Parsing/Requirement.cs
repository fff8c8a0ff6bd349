using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>
/// One comparison in a constraint.
/// Its excess is at most zero where an inequality holds, and zero where an equality does.
/// </summary>
internal sealed record Requirement(string Text, Term Excess, bool IsEquality, Term Left, Term Right)
{
    /// <summary>What stands in for this one where its condition is false: it holds, and is not on its boundary.</summary>
    public Requirement Waived => Comparing(Text, new Constant(0), IsEquality ? "==" : "<=", new Constant(IsEquality ? 0 : 1));

    /// <summary>The same requirement, with sides that are not texts.</summary>
    public Requirement InNumbers => Left is Terms.Text ? this with { Left = Excess, Right = new Constant(0) } : this;

    public static Requirement Comparing(string text, Term left, string comparison, Term right) =>
        new(text, ExcessOf(left, comparison, right), comparison == "==" && left is not Terms.Text, left, right);

    /// <summary>
    /// That a test is true. A comparison is taken apart, since the search needs to know by how much a point misses it.
    /// Any other test is missed by 1.
    /// </summary>
    public static Requirement Holding(string text, Term test)
    {
        var (inner, isDenied) = test is Map { Inputs: [var denied] } map && map.Operation == Operation.Not
            ? (denied, true)
            : (test, false);
        var comparison = inner is Map { Operation: var operation } ? SymbolOf(operation, isDenied) : null;
        if (isDenied && comparison is "<" or ">")
        {
            throw new FormulaException(
                $"This means {comparison}, but the best point often lies on the boundary. "
                + $"Write {comparison}= without the 'not'. To stay off the boundary, add a margin.");
        }

        return comparison is null or "!="
            ? Comparing(text, test, ">=", new Constant(1))
            : Comparing(text, inner.Inputs[0], comparison, inner.Inputs[1]);
    }

    private static string? SymbolOf(Operation operation, bool isDenied)
    {
        (Operation Operation, string Symbol, string Opposite)[] comparisons =
        [
            (Operation.Less, "<", ">="), (Operation.AtMost, "<=", ">"), (Operation.Equal, "==", "!="),
            (Operation.Greater, ">", "<="), (Operation.AtLeast, ">=", "<"), (Operation.NotEqual, "!=", "=="),
        ];
        var found = Array.Find(comparisons, each => each.Operation == operation);
        return isDenied ? found.Opposite : found.Symbol;
    }

    private static Term ExcessOf(Term left, string comparison, Term right) => comparison switch
    {
        ">=" => Arithmetic.Apply(Operation.Subtract, right, left),
        "==" when left is Text => Arithmetic.Compare(Operation.NotEqual, left, right),
        "!=" when left is Text => Arithmetic.Compare(Operation.Equal, left, right),
        "<=" or "==" => Arithmetic.Apply(Operation.Subtract, left, right),
        "!=" => throw new FormulaException(
            "A constraint compares with <=, >= or ==. To keep two numbers apart, write abs(a - b) >= 1, or another margin."),
        _ => throw new FormulaException(
            $"Write {comparison}= instead of {comparison}: the best point often lies on the boundary. "
            + "To stay off it, add a margin."),
    };
}
