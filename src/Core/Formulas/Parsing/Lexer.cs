using System.Text;
using System.Text.RegularExpressions;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>Cuts a formula into tokens, one ahead of the parser, and words the errors that point into it.</summary>
internal sealed partial class Lexer
{
    private const int ShownEachSide = 40;

    /// <summary>Longer spellings come first. The typographic ones arrive with formulas pasted from documents.</summary>
    private static readonly (string Written, string Plain)[] Symbols =
    [
        ("**", "^"), ("//", "//"), ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("&&", "&"), ("||", "|"),
        .. "+-*/%^<>()[],:&|²³".Select(symbol => (symbol.ToString(), symbol.ToString())),
        ("−", "-"), ("–", "-"), ("×", "*"), ("·", "*"), ("⋅", "*"), ("÷", "/"), ("≤", "<="), ("≥", ">="), ("≠", "!="),
    ];

    private readonly ScalarNode source;
    private readonly string text;

    public Lexer(ScalarNode source)
    {
        (this.source, text) = (source, source.Text);
        RefuseLongLists();
        Next = Scan(0);
    }

    public Token Last { get; private set; }

    public Token Next { get; private set; }

    public Token Take()
    {
        (Last, Next) = (Next, Scan(Next.End));
        return Last;
    }

    public bool TryTake(string symbol) => Next.Is(symbol) && Take().Is(symbol);

    /// <summary>The formula from an offset to the last token taken.</summary>
    public string TextSince(int start) => text[start..Last.End];

    /// <summary>Advice for a stretch of the formula that may hold a decimal comma, and otherwise nothing.</summary>
    public string DecimalCommaHint(int start, int end) =>
        DecimalComma().IsMatch(text.AsSpan(start, Math.Min(end, text.Length) - start)) ? " Decimals take a point: 0.5, not 0,5." : "";

    public InputException Error(int offset, string cause)
    {
        var (from, to) = (Math.Max(0, offset - ShownEachSide), Math.Min(text.Length, offset + ShownEachSide));
        var before = (from > 0 ? "…" : "") + text[from..offset];
        var excerpt = string.Concat($"{before}{text[offset..to]}{(to < text.Length ? "…" : "")}".Select(each => char.IsControl(each) ? ' ' : each));
        return new InputException(source.PlaceOf(offset), $"{cause}\n    {excerpt.TrimEnd()}\n    {new string(' ', before.Length)}^");
    }

    [GeneratedRegex(@"^([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();

    /// <summary>Counting the commas takes no time, where reading that many items takes seconds.</summary>
    private void RefuseLongLists()
    {
        if (text.AsSpan().Count(',') >= Limits.ArrayLength)
        {
            throw Error(text.IndexOf(','), FormattableString.Invariant(
                $"A formula may list {Limits.ArrayLength:N0} items in all, but this one has more. Put long lists in a table, under data."));
        }
    }

    private Token Scan(int start)
    {
        while (start < text.Length && (char.IsWhiteSpace(text[start]) || text[start] is '\u200B' or '\uFEFF'))
        {
            start++;
        }

        var rest = text.AsSpan(start);
        if (rest.IsEmpty)
        {
            return new Token(TokenKind.End, "", start, start);
        }

        if (Names.LengthAtStartOf(rest) is > 0 and var length)
        {
            return new Token(TokenKind.Name, text.Substring(start, length), start, start + length);
        }

        foreach (var number in Number().EnumerateMatches(rest))
        {
            return new Token(TokenKind.Number, text.Substring(start, number.Length).Replace("_", ""), start, start + number.Length);
        }

        return rest[0] switch
        {
            '"' or '\'' => ScanQuoted(TokenKind.Text, start, rest[..1]),
            '“' or '„' => ScanQuoted(TokenKind.Text, start, "”“"),
            '‘' => ScanQuoted(TokenKind.Text, start, "’"),
            '`' => ScanQuoted(TokenKind.Name, start, "`"),
            _ => ScanSymbol(start),
        };
    }

    private Token ScanQuoted(TokenKind kind, int start, ReadOnlySpan<char> closers) => text.AsSpan(start + 1).IndexOfAny(closers) is >= 0 and var length
        ? new Token(kind, text.Substring(start + 1, length), start, start + length + 2)
        : throw Error(start, "This quote is never closed.");

    private Token ScanSymbol(int start)
    {
        foreach (var (written, plain) in Symbols)
        {
            if (text.AsSpan(start).StartsWith(written, StringComparison.Ordinal))
            {
                return new Token(TokenKind.Symbol, plain, start, start + written.Length);
            }
        }

        Rune.DecodeFromUtf16(text.AsSpan(start), out var rune, out _);
        var advice = text[start] switch
        {
            '=' => " Compare with <=, >= or ==; name a formula under let.",
            '.' => " Functions take no prefix: write sin(x), not np.sin(x).",
            '{' or '}' => " Group with round brackets.",
            ';' => " Separate arguments with commas.",
            '?' => " Choose with where(test, a, b).",
            _ => "",
        };
        throw Error(start, $"'{(Rune.IsControl(rune) ? $"U+{rune.Value:X4}" : rune)}' has no meaning in a formula.{advice}");
    }
}
