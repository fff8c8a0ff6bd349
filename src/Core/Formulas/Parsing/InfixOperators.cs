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
    private static readonly Dictionary<string, (Precedence Precedence, Operation Operation)> All = new(StringComparer.OrdinalIgnoreCase)
    {
        ["or"] = (Precedence.Or, new(Lanewise.Or) { IsTest = true }),
        ["|"] = (Precedence.Or, new(Lanewise.Or) { IsTest = true }),
        ["and"] = (Precedence.And, new(Lanewise.And) { IsTest = true }),
        ["&"] = (Precedence.And, new(Lanewise.And) { IsTest = true }),
        ["<"] = (Precedence.Comparison, new(Lanewise.Less) { IsTest = true }),
        ["<="] = (Precedence.Comparison, new(Lanewise.AtMost) { IsTest = true }),
        [">"] = (Precedence.Comparison, new(Lanewise.Greater) { IsTest = true }),
        [">="] = (Precedence.Comparison, new(Lanewise.AtLeast) { IsTest = true }),
        ["=="] = (Precedence.Comparison, Operation.Equal),
        ["!="] = (Precedence.Comparison, Operation.NotEqual),
        ["+"] = (Precedence.Sum, Operation.Add),
        ["-"] = (Precedence.Sum, Operation.Subtract),
        ["*"] = (Precedence.Product, Operation.Multiply),
        ["/"] = (Precedence.Product, Operation.Divide),
        ["//"] = (Precedence.Product, new(Lanewise.FloorDivide)),
        ["%"] = (Precedence.Product, new(Lanewise.Modulo)),
    };

    public static Operation And => All["and"].Operation;

    public static Operation? Find(Token token, Precedence precedence) =>
        token.Kind != TokenKind.Text && All.TryGetValue(token.Value, out var found) && found.Precedence == precedence ? found.Operation : null;
}
