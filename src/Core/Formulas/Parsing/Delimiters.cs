namespace OptCluster.Formulas.Parsing;

/// <summary>Reads a formula's brackets, commas and end, and gives advice where another token stands in their place.</summary>
internal static class Delimiters
{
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

    private static InputException Unexpected(Lexer tokens, string expected)
    {
        var found = tokens.Next;
        var advice =
            found.Is(",") ? tokens.DecimalCommaHint(found.Start - 1, found.End + 1)
            : found.Is(")") || found.Is("]") ? " No bracket of this kind is open."
            : found.Value is "if" or "for" ? " Work on whole arrays, and choose with where(test, a, b)."
            : found.Kind != TokenKind.Symbol || found.Is("(") ? " A product needs its *, as in 2*x."
            : "";
        return tokens.Error(found.Start, $"Expected {expected} here, but found '{found.Value}'.{advice}");
    }
}
