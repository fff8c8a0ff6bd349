using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>From the loosest binding to the tightest.</summary>
internal enum Precedence
{
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Sign,
}

/// <summary>The operators that stand between two operands and group to the left.</summary>
internal static class InfixOperators
{
    private static readonly Dictionary<string, InfixOperator> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["or"] = new(Precedence.Or, Operation.Or),
        ["|"] = new(Precedence.Or, Operation.Or),
        ["and"] = new(Precedence.And, Operation.And),
        ["&"] = new(Precedence.And, Operation.And),
        ["<"] = new(Precedence.Comparison, Operation.Less),
        ["<="] = new(Precedence.Comparison, Operation.AtMost),
        [">"] = new(Precedence.Comparison, Operation.Greater),
        [">="] = new(Precedence.Comparison, Operation.AtLeast),
        ["=="] = new(Precedence.Comparison, Operation.Equal),
        ["!="] = new(Precedence.Comparison, Operation.NotEqual),
        ["+"] = new(Precedence.Sum, Operation.Add),
        ["-"] = new(Precedence.Sum, Operation.Subtract),
        ["*"] = new(Precedence.Product, Operation.Multiply),
        ["/"] = new(Precedence.Product, Operation.Divide),
        ["//"] = new(Precedence.Product, new(Lanewise.FloorDivide)),
        ["%"] = new(Precedence.Product, Operation.Modulo),
    };

    public static Operation? Find(Token token, Precedence precedence) =>
        token.Kind != TokenKind.Text && All.TryGetValue(token.Value, out var found) && found.Precedence == precedence
            ? found.Operation
            : null;

    private readonly record struct InfixOperator(Precedence Precedence, Operation Operation);
}
