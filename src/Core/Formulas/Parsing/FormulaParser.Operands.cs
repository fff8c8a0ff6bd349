using System.Globalization;
using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>This part reads what operators work on: numbers, names and lists, with their indices and members.</summary>
internal sealed partial class FormulaParser
{
    private const int LongestQuotedLookup = 80;

    private Term Postfixed()
    {
        var start = tokens.Next.Start;
        var term = Atom();
        while (tokens.Next.Is("[") || tokens.Next.Is("."))
        {
            term = tokens.TryTake(".") ? Member(term) : Indexed(term, start);
        }

        return term;
    }

    private Term Indexed(Term source, int start)
    {
        var bracket = tokens.Next;
        var subscripts = tokens.TakeList("]", ReadSubscript);

        // d[i][j] is d[i, j], which need not fetch the whole row.
        if (source.Shape.Rank == 2 && subscripts is [{ KeepsAxis: false, IsNewAxis: false }] && tokens.Next.Is("["))
        {
            subscripts.AddRange(tokens.TakeList("]", ReadSubscript));
        }

        var written = tokens.TextSince(Math.Max(start, tokens.Last.End - LongestQuotedLookup));
        if (subscripts.Count == 0)
        {
            throw tokens.Error(bracket.End, "An index is missing.");
        }

        var term = Build(bracket, () => Indexing.Select(source, subscripts, written));
        if (PickOf(term) is Lookup { Positions: not Constant, Source.Length: > 0 } lookup && lookup != PickOf(source))
        {
            lookups.Add(lookup);
        }

        return term;

        static Term PickOf(Term term) => term is Text text ? text.Pick : term;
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

    /// <summary>What follows a dot after a value, as in <c>a.T</c> or <c>a.sum()</c>.</summary>
    private Term Member(Term owner)
    {
        var name = tokens.Take();
        if (name.Kind == TokenKind.Name && tokens.Next.Is("(") && NumPyNames.IsMethod(name.Value))
        {
            return Call(name, Functions.Find(name.Value, Spelling.NumPy)!, Spelling.NumPy, isQualified: true, owner);
        }

        var (rank, rows, columns) = owner.Shape;
        return name.Value switch
        {
            "T" => Invoke(name, Matrices.Transpose, [owner]),
            "size" => new Constant(owner.Length),
            "shape" => new Constant(rank == 2 ? [rows, columns] : rank == 1 ? [columns] : []),
            _ when name.Kind == TokenKind.Name && Functions.Find(name.Value) is not null =>
                throw tokens.Error(name.Start, $"Write {name.Value}(x) instead of x.{name.Value}."),
            _ => throw tokens.Error(name.Start, "After a dot, write T, size, shape, or one of NumPy's methods, such as sum()."),
        };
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
            TokenKind.Name when tokens.Next.Is("(") => PlainCall(token),
            TokenKind.Name when tokens.Next.Is(".") => Qualified(token),
            TokenKind.Name => Resolve(token),
            TokenKind.End =>
                throw tokens.Error(token.Start, "The formula ends where a number, a name or a bracket should follow."),
            _ when token.Is("(") => Group(token),
            _ when token.Is("^") =>
                throw tokens.Error(token.Start, "This has nothing to raise to a power. A power is x^2 or x**2."),
            _ when token.Is("@") =>
                throw tokens.Error(token.Start, "@ multiplies two matrices. Leave out MATLAB's @(x), and give only the formula."),
            _ => throw tokens.Error(token.Start, $"A number, a name or a bracket should stand here, not '{token.Value}'."),
        };
    }

    private Term Resolve(Token name) => At(name, () => scope.Resolve(name.Value, tokens.HasFor ? Delimiters.LoopAdvice : ""));

    /// <summary>A name before a dot: a prefix such as <c>np</c>, a function such as <c>STDEV.P</c>, or a value.</summary>
    private Term Qualified(Token first)
    {
        var isModule = NumPyNames.IsModule(first.Value);
        if (scope.Owns(first.Value))
        {
            var value = Resolve(first);
            return isModule && value.Shape.Rank == 0
                ? throw tokens.Error(first.Start, $"'{first.Value}' is a name in this job, and so no prefix. Leave it out here.")
                : value;
        }

        if (isModule)
        {
            return InModule(first.Value);
        }

        var whole = $"{first.Value}.{tokens.Peek().Value}";
        if (Functions.Find(whole) is null)
        {
            return At(first, () => scope.Resolve(first.Value, " The prefixes of functions are np., numpy. and math."));
        }

        tokens.Take();
        var name = first with { Value = whole, End = tokens.Take().End };
        return tokens.Next.Is("(") ? PlainCall(name) : Resolve(name);
    }

    private Term InModule(string module)
    {
        tokens.Origins |= Origins.Python;
        tokens.Take();
        var name = tokens.Take();
        var path = $"{module}.{name.Value}";
        if (NumPyNames.IsModule(path) && tokens.Next.Is("."))
        {
            return InModule(path);
        }

        var spelling = module == "math" ? Spelling.Plain : Spelling.NumPy;
        var function = Functions.Find(name.Value, spelling);
        if (name.Kind == TokenKind.Name && tokens.Next.Is("("))
        {
            return function is null
                ? throw tokens.Error(name.Start, $"'{path}' is not a function here. {Functions.Advise(name.Value)}")
                : Call(name, function, spelling, isQualified: true);
        }

        var advice = function is null ? "Its constants are pi, e, tau and inf." : $"A function needs round brackets: {path}(…).";
        return NumPyNames.FindConstant(name.Value) ?? throw tokens.Error(name.Start, $"'{path}' is not known here. {advice}");
    }

    private Constant Number(Token token)
    {
        var value = double.Parse(token.Value, CultureInfo.InvariantCulture);
        if (!double.IsFinite(value))
        {
            throw tokens.Error(token.Start, "This number is too large: the largest is about 1.8e308.");
        }

        return new Constant(value) { IsReal = token.Value.AsSpan().ContainsAny('.', 'e', 'E') };
    }

    private Term Group(Token opening)
    {
        var inner = Expression();
        tokens.TakeCloser(opening, ")");
        return inner;
    }
}
