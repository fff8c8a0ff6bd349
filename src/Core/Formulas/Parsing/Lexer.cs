using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>Cuts a formula into tokens, one ahead of the parser, and builds the errors that point into the formula.</summary>
internal sealed partial class Lexer
{
    private const int ShownEachSide = 40;

    /// <summary>Longer spellings come first. The typographic ones arrive with formulas pasted from documents.</summary>
    private static readonly (string Written, string Plain)[] Symbols =
    [
        ("**", "^"), ("//", "//"), ("<=", "<="), (">=", ">="), ("==", "=="), ("!=", "!="), ("&&", "&"), ("||", "|"),
        (".*", "*"), ("./", "/"), (".^", ".^"), ("~=", "!="), ("<>", "!="),
        .. "+-*/%^<>()[],:&|²³@=.~!".Select(symbol => (symbol.ToString(), symbol.ToString())),
        ("−", "-"), ("–", "-"), ("×", "*"), ("·", "*"), ("⋅", "*"), ("÷", "/"), ("≤", "<="), ("≥", ">="), ("≠", "!="),
    ];

    private readonly ScalarNode source;
    private readonly string text;

    public Lexer(ScalarNode source)
    {
        this.source = source;
        text = source.Text;
        HasFor = text.Contains(" for ", StringComparison.Ordinal);
        RefuseLongLists();
        Next = Scan(0);
    }

    public Token Last { get; private set; }

    public Token Next { get; private set; }

    /// <summary>Whether it seems to hold a loop of Python's, whose variable is met before the word <c>for</c>.</summary>
    public bool HasFor { get; }

    /// <summary>The languages that the formula has shown signs of so far.</summary>
    public Origins Origins { get; set; }

    /// <summary>The token after <see cref="Next"/>.</summary>
    public Token Peek()
    {
        RefuseTransposeMark();
        return Scan(Next.End);
    }

    public Token Take()
    {
        var following = Peek();
        Origins |= OriginOf(Next);
        Last = Next;
        Next = following;
        return Last;
    }

    public bool TryTake(string symbol)
    {
        if (!Next.Is(symbol))
        {
            return false;
        }

        Take();
        return true;
    }

    /// <summary>Whether an operator is written as MATLAB's <c>.*</c> is.</summary>
    public bool IsDotted(Token symbol) => text[symbol.Start] == '.';

    /// <summary>Whether a tuple of Python's comes next, such as <c>(0, 1)</c>.</summary>
    public bool NextIsTuple() => Tuple().IsMatch(text.AsSpan(Next.Start));

    public Place PlaceOf(int offset) => source.PlaceOf(offset);

    /// <summary>The formula from an offset to the last token taken.</summary>
    public string TextSince(int start) => text[start..Last.End];

    /// <summary>Advice for a stretch of the formula that may hold a decimal comma, and otherwise nothing.</summary>
    public string DecimalCommaHint(int start, int end)
    {
        var stretch = text.AsSpan(start, Math.Min(end, text.Length) - start);
        return DecimalComma().IsMatch(stretch) ? " Decimals take a point: 0.5, not 0,5." : "";
    }

    /// <summary>An error that quotes the formula around an offset, with a caret under that offset.</summary>
    public InputException Error(int offset, string cause)
    {
        var (from, to) = (Math.Max(0, offset - ShownEachSide), Math.Min(text.Length, offset + ShownEachSide));
        var before = (from > 0 ? "…" : "") + text[from..offset];
        var after = text[offset..to] + (to < text.Length ? "…" : "");
        var excerpt = string.Concat((before + after).Select(each => char.IsControl(each) ? ' ' : each));
        var indent = new string(' ', before.Length);
        return new InputException(source.PlaceOf(offset), $"{cause}\n    {excerpt.TrimEnd()}\n    {indent}^");
    }

    [GeneratedRegex(@"^([0-9]+(_[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"^\(\s*-?[0-9]+\s*,")]
    private static partial Regex Tuple();

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();

    /// <summary>Counts commas before parsing: that is instant, whereas parsing so many items would take seconds.</summary>
    private void RefuseLongLists()
    {
        if (text.AsSpan().Count(',') >= Limits.ArrayLength)
        {
            var cause = string.Create(
                CultureInfo.InvariantCulture,
                $"A formula may list {Limits.ArrayLength:N0} items in all, but this one has more. "
                + $"Put long lists in a table, under data.");
            throw Error(text.IndexOf(','), cause);
        }
    }

    private Origins OriginOf(Token token) => text.AsSpan(token.Start..token.End) switch
    {
        ".*" or "./" or ".^" or "~=" => Origins.Matlab,
        "**" or "@" => Origins.Python,
        "<>" => Origins.Excel,

        // In 2.^x the number takes the dot, with the same meaning.
        [_, .., '.'] when text.AsSpan(token.End).StartsWith('^') => Origins.Matlab,
        _ => Origins.None,
    };

    /// <summary>An apostrophe straight after a value cannot open a text.</summary>
    private void RefuseTransposeMark()
    {
        if (!text.AsSpan(Next.End).StartsWith('\''))
        {
            return;
        }

        var isKeyword = Next.Value.ToLowerInvariant() is "and" or "or" or "not" or "if" or "else";
        if ((Next.Kind == TokenKind.Name && !isKeyword) || Next.Is(")") || Next.Is("]") || Next.Is("."))
        {
            throw Error(Next.End, "A transpose is written a.T, and the matrix product @. So x'*Q*x is x @ Q @ x.");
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

        var nameLength = Names.LengthAtStartOf(rest);
        if (nameLength > 0)
        {
            return new Token(TokenKind.Name, text.Substring(start, nameLength), start, start + nameLength);
        }

        // The pattern is anchored, so it matches once at most.
        foreach (var number in Number().EnumerateMatches(rest))
        {
            var digits = text.Substring(start, number.Length).Replace("_", "");
            return new Token(TokenKind.Number, digits, start, start + number.Length);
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

    private Token ScanQuoted(TokenKind kind, int start, ReadOnlySpan<char> closers)
    {
        var length = text.AsSpan(start + 1).IndexOfAny(closers);
        if (length < 0)
        {
            throw Error(start, "This quote is never closed.");
        }

        return new Token(kind, text.Substring(start + 1, length), start, start + length + 2);
    }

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
            '{' or '}' => " Group with round brackets, and write a list in square ones.",
            ';' => " Separate arguments with commas, and write a matrix as [[1, 2], [3, 4]].",
            '?' => " Choose with a if test else b.",
            '$' => " Instead of a cell, name a variable, a column of the data, or a value under let.",
            _ => "",
        };
        var shown = Rune.IsControl(rune) ? $"U+{rune.Value:X4}" : rune.ToString();
        throw Error(start, $"'{shown}' has no meaning in a formula.{advice}");
    }
}
