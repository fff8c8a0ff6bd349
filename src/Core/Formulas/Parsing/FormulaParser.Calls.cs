using System.Globalization;
using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>This part reads calls, and matches their arguments to a function's parameters.</summary>
internal sealed partial class FormulaParser
{
    /// <summary>A call with no prefix.</summary>
    private Term PlainCall(Token name)
    {
        var spelling = name.Value.Any(char.IsLower) ? Spelling.Plain : Spelling.Capitals;
        var function = Functions.Find(name.Value, spelling);
        var isReserved = Functions.IsReserved(name.Value);
        if (scope.Owns(name.Value) && !isReserved)
        {
            throw tokens.Error(name.Start, AdviseOnCallingValue(name, function is not null));
        }

        if (function is null)
        {
            return name.Value is "TRUE" or "FALSE" && tokens.TakeList(")", Expression) is []
                ? Resolve(name)
                : throw tokens.Error(name.Start, $"'{name.Value}' is not a function. {Functions.Advise(name.Value)}");
        }

        // Fortran too writes EXP and SQRT, so only the other functions are a sign of Excel.
        tokens.Origins |= spelling == Spelling.Capitals && !isReserved ? Origins.Excel : Origins.None;
        return Call(name, function, spelling, isQualified: false);
    }

    private string AdviseOnCallingValue(Token name, bool isAlsoFunction)
    {
        var word = name.Value;
        var cause = isAlsoFunction
            ? $"'{word}' is a name in this job, and so not a function. For the function, write np.{word}(…)."
            : $"'{word}' is not a function.";
        var rank = Resolve(name).Shape.Rank;
        if (rank == 0)
        {
            return $"{cause} Multiply with {word}*(…).";
        }

        var example = rank == 2 ? $"{word}(1, 1) is {word}[0, 0]" : $"{word}(1) is {word}[0]";
        if (rank == 1 && int.TryParse(tokens.Peek().Value, CultureInfo.InvariantCulture, out var index) && index > 1)
        {
            example += $", and {word}({index}) is {word}[{index - 1}]";
        }

        return $"{cause} Indices start at 0 and go in square brackets: {example}. Multiply with {word}*(…).";
    }

    /// <summary>Reads the arguments, and builds the call. A method's <paramref name="owner"/> is its first argument.</summary>
    private Term Call(Token name, Function function, Spelling spelling, bool isQualified, Term? owner = null)
    {
        var wasInSheet = isInSheet;
        isInSheet |= spelling == Spelling.Capitals || function == Spreadsheet.If;
        List<Term> unnamed = owner is null ? [] : [owner];
        OrderedDictionary<string, Term> named = [];
        var ends = tokens.TakeList(")", () =>
        {
            ReadArgument(name, function, spelling, unnamed, named);
            return lookups.Count;
        });
        isInSheet = wasInSheet;

        if (unnamed.Count > 1 && named.Count == 0)
        {
            function = Functions.FindOfSeveral(name.Value, spelling) ?? function;
        }

        var arguments = Bind(name, function, unnamed, named);
        if (!isQualified)
        {
            doubts.OnCall(name, spelling, function, unnamed, named.Keys);
        }

        if (function.TakesPairs && unnamed is [{ Length: > 1 }, { Length: 0 }, _])
        {
            throw tokens.Error(name.Start, $"Name the axis, as in {name.Value}(x, axis=0). Axes count from 0.");
        }

        if (function == Spreadsheet.If)
        {
            Guard(name, unnamed[0], ends[0]..ends[1], ends[1]..);
        }

        // A long list of arguments is taken two at a time, so that each step counts against the limits.
        return function.TakesPairs
            ? unnamed.Aggregate((soFar, next) => Invoke(name, function, [soFar, next]))
            : Invoke(name, function, arguments);
    }

    private void ReadArgument(
        Token call, Function function, Spelling spelling, List<Term> unnamed, OrderedDictionary<string, Term> named)
    {
        var first = tokens.Next;
        if (NextParameter(call, function, spelling) is { } parameter)
        {
            tokens.Origins |= Origins.Python;
            tokens.Take();
            tokens.Take();
            RefuseSeveralAxes(parameter);
            if (Array.IndexOf(function.Parameters, parameter) < unnamed.Count || !named.TryAdd(parameter, Expression()))
            {
                throw tokens.Error(first.Start, $"{call.Value} is given '{first.Value}' twice, or too many arguments before it.");
            }
        }
        else if (named.Count > 0)
        {
            throw tokens.Error(first.Start, "Put the arguments that have names last.");
        }
        else
        {
            RefuseSeveralAxes(spelling == Spelling.NumPy ? function.Parameters.ElementAtOrDefault(unnamed.Count) : null);
            unnamed.Add(first.Is("(") && TakesShape(call, unnamed.Count) ? ShapeInBrackets() : Expression());
        }
    }

    private void RefuseSeveralAxes(string? parameter)
    {
        if (parameter == "axis" && tokens.NextIsTuple())
        {
            throw tokens.Error(tokens.Next.Start, "An axis is one number, as in axis=0. For both axes, leave it out.");
        }
    }

    /// <summary>The parameter that the next argument names, as in <c>axis=0</c>. In <c>IF(a=b, …)</c> it names none.</summary>
    private string? NextParameter(Token call, Function function, Spelling spelling)
    {
        var word = tokens.Next.Value;
        if (tokens.Next.Kind != TokenKind.Name || !tokens.Peek().Is("="))
        {
            return null;
        }

        var parameter = word is "a_min" or "a_max" ? word[2..] : word;
        var isOption = Array.IndexOf(function.Parameters, parameter) > 0;
        var couldCompare = isInSheet && scope.Knows(word) && (!isOption || spelling == Spelling.Capitals);
        if (!couldCompare && function.Parameters.Contains(parameter))
        {
            return parameter;
        }

        if (isInSheet)
        {
            return null;
        }

        var advice = scope.Knows(word) ? "Compare with ==."
            : function.Parameters.Length > 1 ? $"It takes {string.Join(", ", function.Parameters.Skip(1))}."
            : "Give its arguments without names.";
        throw tokens.Error(tokens.Next.Start, $"{call.Value} has no argument named '{word}'. {advice}");
    }

    private static bool TakesShape(Token call, int position) =>
        (call.Value, position) is ("zeros" or "ones", 0) or ("reshape", 1);

    /// <summary>Python writes a shape as <c>(2, 3)</c>. Anywhere else that is more likely a decimal comma.</summary>
    private Term ShapeInBrackets()
    {
        var opening = tokens.Next;
        depth++;
        var sizes = tokens.TakeList(")", Expression);
        depth--;
        return Build(opening, () => Arithmetic.Stack(sizes));
    }

    /// <summary>The arguments in the order of the parameters.</summary>
    private Term?[] Bind(Token name, Function function, List<Term> unnamed, OrderedDictionary<string, Term> named)
    {
        Term?[] arguments = [.. unnamed, .. function.Parameters.Skip(unnamed.Count).Select(named.GetValueOrDefault)];
        var withoutGap = arguments.TakeWhile(argument => argument is not null).Count();
        if (unnamed.Count <= function.MostArguments && withoutGap >= function.LeastArguments)
        {
            return arguments;
        }

        var hint = tokens.DecimalCommaHint(name.Start, tokens.Last.End);
        var advice = function.HasAxis && unnamed.Count > function.MostArguments
            ? $" Give any other by its name, as in {name.Value}(x, axis=0). Axes count from 0."
            : function.Advice;
        throw tokens.Error(name.Start, $"{name.Value} takes {function.Arity}, but has {unnamed.Count}.{hint}{advice}");
    }
}
