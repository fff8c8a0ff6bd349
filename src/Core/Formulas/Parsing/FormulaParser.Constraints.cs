using OptCluster.Formulas.Terms;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>This part reads a constraint, whose comparisons become amounts by which a point misses them.</summary>
internal sealed partial class FormulaParser
{
    /// <summary>A comparison, a chain such as <c>a &lt;= x &lt;= b</c>, or a test. Any may have a condition.</summary>
    public static List<Requirement> ParseConstraint(ScalarNode source, Scope scope)
    {
        var parser = new FormulaParser(source, scope);
        var requirements = parser.Conditional(isAfterElse: false);
        parser.Finish();
        return requirements;
    }

    private List<Requirement> Conditional(bool isAfterElse)
    {
        var (start, first) = (tokens.Next.Start, lookups.Count);
        var then = Requirements(isAfterElse);
        if (!tokens.Next.IsWord("if"))
        {
            return then;
        }

        var word = tokens.Take();
        var (testStart, inThen) = (tokens.Next.Start, first..lookups.Count);
        var test = Infix(Precedence.Or);
        var (condition, afterTest) = (tokens.TextSince(testStart), lookups.Count);
        List<Requirement> otherwise = [];
        if (tokens.Next.IsWord("else"))
        {
            tokens.Take();
            depth++;
            otherwise = Conditional(isAfterElse: true);
            depth--;
        }

        Guard(word, test, inThen, afterTest..);
        if (then is [var one] && otherwise is [var other] && one.IsEquality == other.IsEquality)
        {
            return [Choose(word, tokens.TextSince(start), test, one, other)];
        }

        return
        [
            .. then.Select(each => Choose(word, $"{each.Text} if {condition}", test, each, each.Waived)),
            .. otherwise.Select(each => Choose(word, $"{each.Text} unless {condition}", test, each.Waived, each)),
        ];
    }

    private Requirement Choose(Token word, string text, Term test, Requirement then, Requirement otherwise)
    {
        var (one, other) = (then.InNumbers, otherwise.InNumbers);
        var excess = Apply(word, Operation.Where, test, one.Excess, other.Excess);
        Term Side(Term a, Term b) => Stretched(word, Apply(word, Operation.Where, test, a, b), excess.Shape);

        return new Requirement(text, excess, one.IsEquality, Side(one.Left, other.Left), Side(one.Right, other.Right));
    }

    private List<Requirement> Requirements(bool isAfterElse)
    {
        List<Requirement> requirements = [];
        var first = tokens.Next;
        var start = first.Start;
        var left = NextIsNot() ? Negation() : Infix(Precedence.Sum);
        while (NextIsOperator(Precedence.Comparison))
        {
            var symbol = tokens.Take();
            var rightStart = tokens.Next.Start;
            var right = Infix(Precedence.Sum);
            var sides = Aligned(symbol, left, right);
            var comparison = symbol.Is("=") ? "==" : symbol.Value;
            requirements.Add(Admit(symbol, () => Requirement.Comparing(tokens.TextSince(start), sides[0], comparison, sides[1])));
            start = rightStart;
            left = right;
        }

        if (NextIsOperator(Precedence.And) || NextIsOperator(Precedence.Or))
        {
            throw tokens.Error(
                tokens.Next.Start,
                requirements.Count == 0 && left.IsTest
                    ? "Put the whole test in brackets, as in (a or b). For a comparison under a condition, write x <= 1 if a."
                    : "Give each comparison its own constraint. For one or the other, write min(a - b, c - d) <= 0.");
        }

        if (requirements.Count > 0 || (isAfterElse && left is Constant { IsTest: true, Values: [1] }))
        {
            return requirements;
        }

        return left.IsTest
            ? [Admit(first, () => Requirement.Holding(tokens.TextSince(start), left))]
            : throw MissingComparison(isAfterElse);
    }

    private InputException MissingComparison(bool isAfterElse)
    {
        if (isAfterElse || tokens.Next.IsWord("if"))
        {
            return tokens.Error(
                tokens.Next.Start,
                "Here 'if' and 'else' choose between whole constraints, as in x <= 1 if test else x <= 2. "
                    + "To choose a number, put it in brackets: x <= (1 if test else 2).");
        }

        tokens.ExpectEnd();
        return tokens.Error(tokens.Next.Start, "A constraint needs a comparison with <=, >= or ==.");
    }

    private Requirement Admit(Token token, Func<Requirement> build) => At(token, () =>
    {
        var requirement = build();
        scope.Admit(requirement.Excess);
        return requirement;
    });
}
