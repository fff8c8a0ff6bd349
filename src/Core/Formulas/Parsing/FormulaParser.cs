using System.Globalization;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>One link of a constraint. Its excess is at most zero where an inequality holds, and zero where an equality does.</summary>
internal sealed record Requirement(string Text, Term Excess, bool IsEquality);

/// <summary>Reads a formula straight into checked terms, by recursive descent. Chains of operators are loops, so only true nesting uses the stack.</summary>
internal sealed class FormulaParser
{
    private const int LongestQuotedLookup = 80;

    private readonly Lexer tokens;
    private readonly Scope scope;
    private int depth;

    private FormulaParser(ScalarNode source, Scope scope) => (tokens, this.scope) = (new Lexer(source), scope);

    /// <summary>A formula, or a list of them, which YAML makes of an array that stands alone.</summary>
    public static Term Parse(Node node, string what, Scope scope)
    {
        if (node is ListNode list)
        {
            Term[] items = [.. list.Items.Select(item => Parse(item, what, scope))];
            return FormulaException.At(list.Place, () => scope.Admit(Arithmetic.Stack(items)));
        }

        var parser = new FormulaParser(node as ScalarNode ?? throw node.Mismatch(what, "a formula"), scope);
        var term = parser.Expression();
        parser.ExpectEnd();
        return term;
    }

    /// <summary>A comparison, or a chain such as <c>a &lt;= x &lt;= b</c>.</summary>
    public static List<Requirement> ParseConstraint(ScalarNode source, Scope scope) => new FormulaParser(source, scope).Requirements();

    private static Term Excess(Term left, string comparison, Term right) => comparison switch
    {
        ">=" => Arithmetic.Apply(Operation.Subtract, right, left),
        "==" when left is Text => Arithmetic.Compare(Operation.NotEqual, left, right),
        "!=" when left is Text => Arithmetic.Compare(Operation.Equal, left, right),
        "<=" or "==" => Arithmetic.Apply(Operation.Subtract, left, right),
        "!=" => throw new FormulaException("A constraint compares with <=, >= or ==. To keep two numbers apart, write abs(a - b) >= 1, or another margin."),
        _ => throw new FormulaException(
            $"Write {comparison}= instead of {comparison}: the best point often lies on the boundary. To stay off it, add a margin."),
    };

    private List<Requirement> Requirements()
    {
        List<Requirement> requirements = [];
        var (start, left) = (tokens.Next.Start, Infix(Precedence.Sum));
        while (InfixOperators.Find(tokens.Next, Precedence.Comparison) is not null)
        {
            var (comparison, rightStart, right) = (tokens.Take(), tokens.Next.Start, Infix(Precedence.Sum));
            var excess = Build(comparison, () => Excess(left, comparison.Value, right));
            requirements.Add(new Requirement(tokens.TextSince(start), excess, IsEquality: comparison.Is("==") && left is not Text));
            (start, left) = (rightStart, right);
        }

        if ((InfixOperators.Find(tokens.Next, Precedence.And) ?? InfixOperators.Find(tokens.Next, Precedence.Or)) is not null)
        {
            throw tokens.Error(tokens.Next.Start, "Give each comparison its own constraint. For one or the other, write min(a - b, c - d) <= 0.");
        }

        ExpectEnd();
        return requirements.Count > 0 ? requirements : throw tokens.Error(tokens.Next.Start, "A constraint needs a comparison with <=, >= or ==.");
    }

    private Term Expression() => Infix(Precedence.Or);

    private Term Infix(Precedence level)
    {
        if (level is Precedence.Sign or Precedence.Comparison)
        {
            return level == Precedence.Sign ? Signed() : Comparisons();
        }

        var left = Infix(level + 1);
        while (InfixOperators.Find(tokens.Next, level) is { } operation)
        {
            var (symbol, right) = (tokens.Take(), Infix(level + 1));
            left = Build(symbol, () => Arithmetic.Apply(operation, left, right));
        }

        return left;
    }

    /// <summary>A chain of comparisons holds where every link does.</summary>
    private Term Comparisons()
    {
        Term? chain = null;
        var left = Infix(Precedence.Sum);
        while (InfixOperators.Find(tokens.Next, Precedence.Comparison) is { } comparison)
        {
            var (symbol, right) = (tokens.Take(), Infix(Precedence.Sum));
            var link = Build(symbol, () => Arithmetic.Compare(comparison, left, right));
            (chain, left) = (chain is { } earlier ? Build(symbol, () => Arithmetic.Apply(InfixOperators.And, earlier, link)) : link, right);
        }

        return chain ?? left;
    }

    /// <summary>Every way of nesting passes through here.</summary>
    private Term Signed()
    {
        if (depth++ > Limits.FormulaNesting)
        {
            throw tokens.Error(tokens.Next.Start, $"A formula may nest {Limits.FormulaNesting} deep at most. Name its inner parts under let.");
        }

        var first = tokens.Next;
        var term = tokens.TryTake("-") || tokens.TryTake("+") ? Signed() : Power();
        depth--;
        return first.Is("-") ? Build(first, () => Arithmetic.Apply(Operation.Negate, term)) : term;
    }

    private Term Power()
    {
        var root = Indexed();
        if (!tokens.TryTake("^") && !tokens.TryTake("²") && !tokens.TryTake("³"))
        {
            return root;
        }

        var symbol = tokens.Last;
        var exponent = symbol.Is("^") ? Signed() : new Constant(symbol.Is("²") ? 2 : 3);
        return Build(symbol, () => Arithmetic.Power(root, exponent));
    }

    private Term Indexed()
    {
        var (start, term) = (tokens.Next.Start, Atom());
        while (tokens.Next.Is("["))
        {
            var bracket = tokens.Next;
            var subscripts = Bracketed("]", ReadSubscript);

            // d[i][j] is d[i, j], which need not fetch the whole row.
            if (term.Shape.Rank == 2 && subscripts is [{ Index.Shape.Rank: 0 }] && tokens.Next.Is("["))
            {
                subscripts.AddRange(Bracketed("]", ReadSubscript));
            }

            var written = tokens.TextSince(Math.Max(start, tokens.Last.End - LongestQuotedLookup));
            term = subscripts.Count > 0
                ? Build(bracket, () => Indexing.Select(term, subscripts, written))
                : throw tokens.Error(bracket.End, "An index is missing.");
        }

        return term;
    }

    private Subscript ReadSubscript()
    {
        Term? Part() => tokens.Next.Is(":") || tokens.Next.Is(",") || tokens.Next.Is("]") ? null : Expression();

        var first = tokens.Next.Is(":") ? null : Expression();
        return tokens.TryTake(":") ? new Subscript(null, first, Part(), tokens.TryTake(":") ? Part() : null) : new Subscript(first);
    }

    private Term Atom()
    {
        var token = tokens.Next;
        if (token.Is("["))
        {
            var items = Bracketed("]", Expression);
            return Build(token, () => Arithmetic.Stack(items));
        }

        tokens.Take();
        return token.Kind switch
        {
            TokenKind.Number => Number(token),
            TokenKind.Text => new Text([token.Value], new Constant(0)),
            TokenKind.Name => tokens.Next.Is("(") ? Call(token) : At(token, () => scope.Resolve(token.Value)),
            TokenKind.End => throw tokens.Error(token.Start, "The formula ends where a number, a name or a bracket should follow."),
            _ when token.Is("(") => Group(token),
            _ when token.Is("^") => throw tokens.Error(token.Start, "This has nothing to raise to a power. A power is x^2 or x**2."),
            _ => throw tokens.Error(token.Start, $"A number, a name or a bracket should stand here, not '{token.Value}'."),
        };
    }

    private Constant Number(Token token) => double.Parse(token.Value, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
        ? new Constant(value)
        : throw tokens.Error(token.Start, "This number is too large: the largest is about 1.8e308.");

    private Term Group(Token opening)
    {
        var inner = Expression();
        Close(opening, ")");
        return inner;
    }

    private Term Call(Token name)
    {
        var function = Functions.Find(name.Value) ?? throw tokens.Error(name.Start, $"'{name.Value}' is not a function. " + (scope.Defines(name.Value)
            ? $"Multiply with {name.Value}*(…), or index with {name.Value}[…]."
            : Functions.Advise(name.Value)));
        var arguments = Bracketed(")", Expression);
        if (arguments.Count < function.LeastArguments || arguments.Count > function.MostArguments)
        {
            var hint = tokens.DecimalCommaHint(name.Start, tokens.Last.End);
            throw tokens.Error(name.Start, $"{name.Value} takes {function.Arity}, but has {arguments.Count}.{hint}");
        }

        // A long list of arguments is taken two at a time, so that each step counts against the limits.
        return function.TakesAnyNumber && arguments.Count > 1
            ? arguments.Aggregate((soFar, next) => Build(name, () => function.Build([soFar, next])))
            : Build(name, () => function.Build([.. arguments]));
    }

    private List<T> Bracketed<T>(string closer, Func<T> readItem)
    {
        var opening = tokens.Take();
        List<T> items = [];
        while (!tokens.Next.Is(closer) && (items.Count == 0 || (tokens.TryTake(",") && !tokens.Next.Is(closer))))
        {
            items.Add(readItem());
        }

        Close(opening, closer);
        return items;
    }

    private void Close(Token opening, string closer)
    {
        if (!tokens.TryTake(closer))
        {
            throw tokens.Next.Kind == TokenKind.End
                ? tokens.Error(opening.Start, $"This '{opening.Value}' is never closed.")
                : Unexpected($"an operator or '{closer}'");
        }
    }

    private void ExpectEnd()
    {
        if (tokens.Next.Kind != TokenKind.End)
        {
            throw Unexpected("an operator");
        }
    }

    private InputException Unexpected(string expected)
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

    private Term Build(Token token, Func<Term> build) => At(token, () => scope.Admit(build()));

    private Term At(Token token, Func<Term> action)
    {
        try
        {
            return action();
        }
        catch (FormulaException mistake)
        {
            throw tokens.Error(token.Start, mistake.Message);
        }
    }
}
