using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>
/// One comparison in a constraint.
/// Its excess is at most zero where an inequality holds, and zero where an equality does.
/// </summary>
internal sealed record Requirement(string Text, Term Excess, bool IsEquality, Term Left, Term Right)
{
    public static Term ExcessOf(Term left, string comparison, Term right) => comparison switch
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
