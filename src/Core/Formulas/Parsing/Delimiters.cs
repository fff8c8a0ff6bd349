namespace OptCluster.Formulas.Parsing;

/// <summary>Reads a formula's brackets, commas and end, and gives advice where another token stands in their place.</summary>
internal static class Delimiters
{
    public const string LoopAdvice = " Work on whole arrays: sum(x^2) instead of sum(v^2 for v in x).";

    /// <summary>Reads an opening bracket, items separated by commas, and the closer. A trailing comma is allowed.</summary>
    public static List<T> TakeList<T>(this Lexer tokens, string closer, Func<T> readItem)
    {
        var opening = tokens.Take();
        List<T> items = [];
        while (!tokens.Next.Is(closer))
        {
            items.Add(readItem());
            if (!tokens.TryTake(","))
            {
                break;
            }
        }

        tokens.TakeCloser(opening, closer);
        return items;
    }

    public static void TakeCloser(this Lexer tokens, Token opening, string closer)
    {
        if (!tokens.TryTake(closer))
        {
            throw tokens.Next.Kind == TokenKind.End
                ? tokens.Error(opening.Start, $"This '{opening.Value}' is never closed.")
                : Unexpected(tokens, $"an operator or '{closer}'");
        }
    }

    public static void ExpectEnd(this Lexer tokens)
    {
        if (tokens.Next.Kind != TokenKind.End)
        {
            throw Unexpected(tokens, "an operator");
        }
    }

    private static string AdviseOnComma(Lexer tokens, Token comma) =>
        $" A list goes in square brackets.{tokens.DecimalCommaHint(comma.Start - 1, comma.End + 1)}";

    private static InputException Unexpected(Lexer tokens, string expected)
    {
        var found = tokens.Next;
        var orComma = expected.Contains(']') ? ", and a list its commas" : "";
        var advice =
            found.Is(",") ? AdviseOnComma(tokens, found)
            : found.Is(")") || found.Is("]") ? " No bracket of this kind is open."
            : found.Is("=") ? " Compare with <=, >= or ==; name a formula under let."
            : found.Is(":") ? " The numbers from 1 to n are range(1, n + 1)."
            : found.Is("!") ? " The factorial of n is gamma(n + 1)."
            : found.IsWord("for") ? LoopAdvice
            : found.IsWord("in") ? " Test each value, as in k == 1 or k == 2."
            : found.IsWord("else") ? " Write a if test else b."
            : found.Kind != TokenKind.Symbol || found.Is("(") ? $" A product needs its *, as in 2*x{orComma}."
            : "";
        return tokens.Error(found.Start, $"Expected {expected} here, but found '{found.Value}'.{advice}");
    }
}
