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
        ["or"] = new(Precedence.Or, new(Lanewise.Or) { IsTest = true }),
        ["|"] = new(Precedence.Or, new(Lanewise.Or) { IsTest = true }),
        ["and"] = new(Precedence.And, new(Lanewise.And) { IsTest = true }),
        ["&"] = new(Precedence.And, new(Lanewise.And) { IsTest = true }),
        ["<"] = new(Precedence.Comparison, new(Lanewise.Less) { IsTest = true }),
        ["<="] = new(Precedence.Comparison, new(Lanewise.AtMost) { IsTest = true }),
        [">"] = new(Precedence.Comparison, new(Lanewise.Greater) { IsTest = true }),
        [">="] = new(Precedence.Comparison, new(Lanewise.AtLeast) { IsTest = true }),
        ["=="] = new(Precedence.Comparison, Operation.Equal),
        ["!="] = new(Precedence.Comparison, Operation.NotEqual),
        ["+"] = new(Precedence.Sum, Operation.Add),
        ["-"] = new(Precedence.Sum, Operation.Subtract),
        ["*"] = new(Precedence.Product, Operation.Multiply),
        ["/"] = new(Precedence.Product, Operation.Divide),
        ["//"] = new(Precedence.Product, new(Lanewise.FloorDivide)),
        ["%"] = new(Precedence.Product, new(Lanewise.Modulo)),
    };

    public static Operation And => All["and"].Operation;

    public static Operation? Find(Token token, Precedence precedence) =>
        token.Kind != TokenKind.Text && All.TryGetValue(token.Value, out var found) && found.Precedence == precedence
            ? found.Operation
            : null;

    private readonly record struct InfixOperator(Precedence Precedence, Operation Operation);
}
