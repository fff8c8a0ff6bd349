using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>
/// Reads a formula straight into checked terms, by recursive descent. Chains of operators are read by loops, so only
/// true nesting uses the stack. This part reads the operators.
/// </summary>
internal sealed partial class FormulaParser
{
    private readonly Lexer tokens;
    private readonly Scope scope;
    private readonly Doubts doubts;

    /// <summary>The computed indices so far, in order, so that a conditional can find those in its branches.</summary>
    private readonly List<Lookup> lookups = [];

    private int depth;

    /// <summary>Whether this is a spreadsheet's formula, or the arguments of one of its functions, where = compares.</summary>
    private bool isInSheet;

    private FormulaParser(ScalarNode source, Scope scope)
    {
        tokens = new Lexer(source);
        this.scope = scope;
        doubts = new Doubts(tokens);
        isInSheet = tokens.TryTake("=");
        tokens.Origins |= isInSheet ? Origins.Excel : Origins.None;
    }

    /// <summary>What stands before a power, and so decides how it groups.</summary>
    private enum Lead
    {
        None,
        Minus,
        Power,
        DottedPower,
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
        parser.Finish();
        return term is Text ? term : FormulaException.At(source.Place, () => Arithmetic.Numeric(term));
    }

    private void Finish()
    {
        tokens.ExpectEnd();
        doubts.Report(scope.Reading);
    }

    private bool NextIsOperator(Precedence level) => NextOperator(level) is not null;

    private Operation? NextOperator(Precedence level) => level == Precedence.Comparison && isInSheet && tokens.Next.Is("=")
        ? Operation.Equal
        : InfixOperators.Find(tokens.Next, level);

    /// <summary>No name can follow an operand, so <c>if</c> and <c>else</c> are keywords there in any job.</summary>
    private Term Expression()
    {
        var first = lookups.Count;
        var then = Infix(Precedence.Or);
        if (!tokens.Next.IsWord("if"))
        {
            return then;
        }

        var word = tokens.Take();
        var inThen = first..lookups.Count;
        var test = Infix(Precedence.Or);
        if (!tokens.Take().IsWord("else"))
        {
            throw tokens.Error(word.Start, "This 'if' needs its 'else', as in a if test else b.");
        }

        var afterTest = lookups.Count;
        depth++;
        var otherwise = Expression();
        depth--;
        Guard(word, test, inThen, afterTest..);
        return Apply(word, Operation.Where, test, then, otherwise);
    }

    /// <summary>
    /// Keeps an index in the branch that is not taken from failing the point, as in <c>x[k] if k &lt; 3 else 0</c>.
    /// </summary>
    private void Guard(Token word, Term test, Range inThen, Range inOtherwise)
    {
        if (test.Shape.Rank > 0)
        {
            return;
        }

        foreach (var lookup in lookups[inThen])
        {
            lookup.Positions = Apply(word, Operation.Where, test, lookup.Positions, new Constant(0));
        }

        foreach (var lookup in lookups[inOtherwise])
        {
            lookup.Positions = Apply(word, Operation.Where, test, new Constant(0), lookup.Positions);
        }
    }

    private Term Infix(Precedence level)
    {
        if (level is Precedence.Sign or Precedence.Comparison)
        {
            return level == Precedence.Sign ? Signed(Lead.None) : Negation();
        }

        var left = Infix(level + 1);
        while (NextOperator(level) is var operation && (operation is not null || NextIsMatrixProduct(level)))
        {
            var symbol = tokens.Take();
            RefusePercent(symbol);
            var right = Infix(level + 1);
            if (symbol.Is("*") && !tokens.IsDotted(symbol))
            {
                doubts.OnStar(symbol, left, right);
            }
            else if (symbol is { Value: "&" or "|" } && symbol.End == symbol.Start + 1 && !scope.Bits.Include(left, right))
            {
                doubts.OnBitwise(symbol);
            }

            left = operation is null ? Invoke(symbol, Matrices.Product, [left, right]) : Apply(symbol, operation, left, right);
        }

        return left;
    }

    private bool NextIsMatrixProduct(Precedence level) => level == Precedence.Product && tokens.Next.Is("@");

    /// <summary>Excel's <c>5% + x</c> must not be read as a remainder by <c>+x</c>.</summary>
    private void RefusePercent(Token symbol)
    {
        if (!symbol.Is("%"))
        {
            return;
        }

        var next = tokens.Next;
        var endsOperand = next.Kind == TokenKind.End || next is { Kind: TokenKind.Symbol, Value: not ("(" or "[" or "~" or "!") };
        if (next.Is("+") || next.Is("-") ? tokens.Origins.HasFlag(Origins.Excel) : endsOperand)
        {
            throw tokens.Error(symbol.Start, "% gives the remainder of a division. For a percentage, write 0.05 instead of 5%.");
        }
    }

    /// <summary>Excel's <c>NOT(…)</c> is a call like any other, and is not taken for Python's keyword.</summary>
    private bool NextIsNot() =>
        tokens.Next.IsWord("not") && !scope.Knows(tokens.Next.Value) && !(tokens.Next.Value == "NOT" && tokens.Peek().Is("("));

    private Term Negation()
    {
        if (!NextIsNot())
        {
            return Comparisons();
        }

        var word = tokens.Take();
        RequireRoom();
        depth++;
        var test = tokens.Next.Is("(") && tokens.Next.Start == word.End ? BracketAfterNot() : Negation();
        depth--;
        return Apply(word, Operation.Not, test);
    }

    private Term BracketAfterNot()
    {
        var test = Postfixed();
        if (tokens.Next is { Kind: TokenKind.Symbol, Value: not (")" or "]" or "," or ":" or "&" or "|") })
        {
            throw tokens.Error(
                tokens.Next.Start,
                "Python would include this in the 'not', and MATLAB would leave it out. Write not (a + b), or (not a) + b.");
        }

        return test;
    }

    /// <summary>A chain of comparisons holds where every link does.</summary>
    private Term Comparisons()
    {
        Term? chain = null;
        var left = Infix(Precedence.Sum);
        while (NextOperator(Precedence.Comparison) is { } comparison)
        {
            var symbol = tokens.Take();
            var right = Infix(Precedence.Sum);
            var sides = Aligned(symbol, left, right);
            var link = Build(symbol, () => Arithmetic.Compare(comparison, sides[0], sides[1]));
            chain = chain is { } earlier ? Apply(symbol, Operation.And, earlier, link) : link;
            left = right;
        }

        return chain ?? left;
    }

    /// <summary>Every kind of nesting recurses through this method, so it is where the depth is limited.</summary>
    private Term Signed(Lead lead)
    {
        RequireRoom();
        depth++;
        var first = tokens.Next;
        var isNot = first.Is("~") || first.Is("!");
        Term term;
        if (first.Is("-") || first.Is("+") || isNot)
        {
            tokens.Take();
            term = Signed(lead == Lead.None && first.Is("-") ? Lead.Minus : lead);
        }
        else
        {
            term = lead == Lead.DottedPower ? Postfixed() : Power(lead);
        }

        depth--;
        if (isNot && !term.IsTest)
        {
            // NumPy would flip the bits of an integer.
            throw tokens.Error(first.Start, $"{first.Value} needs a test, as in ~(x > 0). For a number, write x == 0.");
        }

        return isNot ? Apply(first, Operation.Not, term) : first.Is("-") ? Apply(first, Operation.Negate, term) : term;
    }

    private void RequireRoom()
    {
        if (depth > Limits.FormulaNesting)
        {
            throw tokens.Error(
                tokens.Next.Start,
                $"A formula may nest {Limits.FormulaNesting} deep at most. Name its inner parts under let.");
        }
    }

    /// <summary>Powers group to the right, as in Python, but from the first <c>.^</c> on to the left, as in MATLAB.</summary>
    private Term Power(Lead lead)
    {
        var power = Postfixed();
        if (tokens.TryTake("^") || tokens.TryTake("²") || tokens.TryTake("³"))
        {
            var symbol = tokens.Last;
            var exponent = symbol.Is("^") ? Signed(Lead.Power) : new Constant(symbol.Is("²") ? 2 : 3);
            if (lead == Lead.Power)
            {
                doubts.OnPowerOfPower(symbol);
            }
            else if (lead == Lead.Minus)
            {
                doubts.OnNegatedPower(symbol, exponent);
            }

            power = Invoke(symbol, Scalars.Power, [power, exponent]);
        }

        for (var isDotted = false; lead != Lead.Power && (tokens.TryTake(".^") || (isDotted && tokens.TryTake("^")));)
        {
            isDotted = true;
            power = Invoke(tokens.Last, Scalars.Power, [power, Signed(Lead.DottedPower)]);
        }

        return power;
    }
}
