using System.Globalization;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>
/// Reads a formula straight into checked terms, by recursive descent. Chains of operators are read by loops, so only
/// true nesting uses the stack.
/// </summary>
internal sealed class FormulaParser
{
    private const int LongestQuotedLookup = 80;

    private readonly Lexer tokens;
    private readonly Scope scope;
    private int depth;

    private FormulaParser(ScalarNode source, Scope scope)
    {
        tokens = new Lexer(source);
        this.scope = scope;
    }

    /// <summary>Reads a formula or a list of formulas. YAML turns a formula that is only an array into such a list.</summary>
    public static Term Parse(Node node, string what, Scope scope)
    {
        if (node is ListNode list)
        {
            Term[] items = [.. list.Items.Select(item => Parse(item, what, scope))];
            return FormulaException.At(list.Place, () => scope.Admit(Arithmetic.Stack(items)));
        }

        var source = node as ScalarNode ?? throw node.Mismatch(what, "a formula");
        var parser = new FormulaParser(source, scope);
        var term = parser.Expression();
        parser.tokens.ExpectEnd();
        return term;
    }

    /// <summary>A comparison, or a chain such as <c>a &lt;= x &lt;= b</c>.</summary>
    public static List<Requirement> ParseConstraint(ScalarNode source, Scope scope) =>
        new FormulaParser(source, scope).Requirements();

    private List<Requirement> Requirements()
    {
        List<Requirement> requirements = [];
        var start = tokens.Next.Start;
        var left = Infix(Precedence.Sum);
        while (NextIsOperator(Precedence.Comparison))
        {
            var comparison = tokens.Take();
            var rightStart = tokens.Next.Start;
            var right = Infix(Precedence.Sum);
            var excess = Build(comparison, () => Requirement.ExcessOf(left, comparison.Value, right));
            var isEquality = comparison.Is("==") && left is not Text;
            requirements.Add(new Requirement(tokens.TextSince(start), excess, isEquality, left, right));
            start = rightStart;
            left = right;
        }

        if (NextIsOperator(Precedence.And) || NextIsOperator(Precedence.Or))
        {
            throw tokens.Error(
                tokens.Next.Start,
                "Give each comparison its own constraint. For one or the other, write min(a - b, c - d) <= 0.");
        }

        tokens.ExpectEnd();
        if (requirements.Count == 0)
        {
            throw tokens.Error(tokens.Next.Start, "A constraint needs a comparison with <=, >= or ==.");
        }

        return requirements;
    }

    private bool NextIsOperator(Precedence level) => InfixOperators.Find(tokens.Next, level) is not null;

    private Term Expression()
    {
        var then = Infix(Precedence.Or);
        if (!tokens.Next.IsWord("if"))
        {
            return then;
        }

        var word = tokens.Take();
        var test = Infix(Precedence.Or);
        if (!tokens.Take().IsWord("else"))
        {
            throw tokens.Error(word.Start, "This 'if' needs its 'else', as in a if test else b.");
        }

        depth++;
        var otherwise = Expression();
        depth--;
        return Build(word, () => Arithmetic.Apply(Operation.Where, test, then, otherwise));
    }

    private Term Negation()
    {
        List<Token> words = [];
        while (tokens.Next.IsWord("not") && !scope.Knows(tokens.Next.Value))
        {
            words.Add(tokens.Take());
        }

        return words.Aggregate(Comparisons(), (test, word) => Build(word, () => Arithmetic.Apply(Operation.Not, test)));
    }

    private Term Infix(Precedence level)
    {
        if (level is Precedence.Sign or Precedence.Comparison)
        {
            return level == Precedence.Sign ? Signed() : Negation();
        }

        var left = Infix(level + 1);
        while (InfixOperators.Find(tokens.Next, level) is { } operation)
        {
            var symbol = tokens.Take();
            var right = Infix(level + 1);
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
            var symbol = tokens.Take();
            var right = Infix(Precedence.Sum);
            var link = Build(symbol, () => Arithmetic.Compare(comparison, left, right));
            chain = chain is { } earlier ? Build(symbol, () => Arithmetic.Apply(InfixOperators.And, earlier, link)) : link;
            left = right;
        }

        return chain ?? left;
    }

    /// <summary>Every kind of nesting recurses through this method, so it is where the depth is limited.</summary>
    private Term Signed()
    {
        if (depth > Limits.FormulaNesting)
        {
            throw tokens.Error(
                tokens.Next.Start,
                $"A formula may nest {Limits.FormulaNesting} deep at most. Name its inner parts under let.");
        }

        depth++;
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
        var start = tokens.Next.Start;
        var term = Atom();
        while (tokens.Next.Is("["))
        {
            var bracket = tokens.Next;
            var subscripts = tokens.TakeList("]", ReadSubscript);

            // d[i][j] is d[i, j], which need not fetch the whole row.
            if (term.Shape.Rank == 2 && subscripts is [{ Index.Shape.Rank: 0 }] && tokens.Next.Is("["))
            {
                subscripts.AddRange(tokens.TakeList("]", ReadSubscript));
            }

            var written = tokens.TextSince(Math.Max(start, tokens.Last.End - LongestQuotedLookup));
            if (subscripts.Count == 0)
            {
                throw tokens.Error(bracket.End, "An index is missing.");
            }

            term = Build(bracket, () => Indexing.Select(term, subscripts, written));
        }

        return term;
    }

    private Subscript ReadSubscript()
    {
        Term? Part() => tokens.Next.Is(":") || tokens.Next.Is(",") || tokens.Next.Is("]") ? null : Expression();

        var first = tokens.Next.Is(":") ? null : Expression();
        if (!tokens.TryTake(":"))
        {
            return new Subscript(Index: first);
        }

        var stop = Part();
        var step = tokens.TryTake(":") ? Part() : null;
        return new Subscript(Index: null, Start: first, stop, step);
    }

    private Term Atom()
    {
        var token = tokens.Next;
        if (token.Is("["))
        {
            var items = tokens.TakeList("]", Expression);
            return Build(token, () => Arithmetic.Stack(items));
        }

        tokens.Take();
        return token.Kind switch
        {
            TokenKind.Number => Number(token),
            TokenKind.Text => new Text([token.Value], new Constant(0)),
            TokenKind.Name => tokens.Next.Is("(") ? Call(token) : At(token, () => scope.Resolve(token.Value)),
            TokenKind.End =>
                throw tokens.Error(token.Start, "The formula ends where a number, a name or a bracket should follow."),
            _ when token.Is("(") => Group(token),
            _ when token.Is("^") =>
                throw tokens.Error(token.Start, "This has nothing to raise to a power. A power is x^2 or x**2."),
            _ => throw tokens.Error(token.Start, $"A number, a name or a bracket should stand here, not '{token.Value}'."),
        };
    }

    private Constant Number(Token token)
    {
        var value = double.Parse(token.Value, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
        {
            throw tokens.Error(token.Start, "This number is too large: the largest is about 1.8e308.");
        }

        return new Constant(value);
    }

    private Term Group(Token opening)
    {
        var inner = Expression();
        tokens.TakeCloser(opening, ")");
        return inner;
    }

    private Term Call(Token name)
    {
        if (Functions.Find(name.Value) is not { } function)
        {
            var advice = scope.Defines(name.Value)
                ? $"Multiply with {name.Value}*(…), or index with {name.Value}[…]."
                : Functions.Advise(name.Value);
            throw tokens.Error(name.Start, $"'{name.Value}' is not a function. {advice}");
        }

        var arguments = tokens.TakeList(")", Expression);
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

    /// <summary>Builds a term and counts it against the limits. A mistake is reported at the token.</summary>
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
