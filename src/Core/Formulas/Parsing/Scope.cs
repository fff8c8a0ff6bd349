using System.Text;
using OptCluster.Formulas.Library;
using OptCluster.Formulas.Terms;
using OptCluster.Input;

namespace OptCluster.Formulas.Parsing;

/// <summary>A column of data that a formula has read.</summary>
internal sealed record Column(string Header, Constant Numbers);

/// <summary>Columns by name. A column is read, and so checked, only when a formula asks for it.</summary>
internal interface IColumnSource
{
    IEnumerable<string> Names { get; }

    bool Has(string name);

    Column? Find(string name, StringComparison comparison);
}

/// <summary>The names that a problem's formulas can use, and the counts that keep the formulas within the limits.</summary>
internal sealed class Scope(IColumnSource? data = null)
{
    private const int MostNamesListed = 20;

    private readonly OrderedDictionary<string, (Term Term, Column[] Columns)> definitions = [];
    private readonly List<Column> columnsRead = [];
    private readonly HashSet<string> used = [];
    private long operations;
    private long elements;
    private long constants;

    /// <summary>
    /// Whether this is for a bound or a starting value. Such a formula may not use arrays, so the time to evaluate it
    /// is bounded by the length of its text.
    /// </summary>
    public bool IsForOneConstant { get; init; }

    /// <summary>Where the formulas' warnings go.</summary>
    public Reading Reading { get; init; } = new(Edition.Current);

    public Bits Bits { get; } = new();

    public bool Defines(string name) => definitions.ContainsKey(name);

    /// <summary>Whether the job has exactly this name, for a value or for a column.</summary>
    public bool Owns(string name) => Defines(name) || data?.Has(name) == true;

    /// <summary>Whether a word reads one of the job's own names. A column is found in either case of letters.</summary>
    public bool Knows(string word) => Owns(word) || data?.Names.Contains(word, StringComparer.OrdinalIgnoreCase) == true;

    /// <summary>Whether a formula has read a defined name.</summary>
    public bool IsUsed(string name) => used.Contains(name);

    /// <summary>Names a term, and records the columns read since the last definition as the ones it depends on.</summary>
    public void Define(string name, Term term) => definitions.Add(name, (term, TakeColumnsRead()));

    /// <summary>The columns that formulas have read, directly or through a name, since this was last asked.</summary>
    public Column[] TakeColumnsRead()
    {
        Column[] read = [.. columnsRead.Distinct()];
        columnsRead.Clear();
        return read;
    }

    /// <summary>The value of a name. <paramref name="advice"/> ends the error for an unknown one.</summary>
    public Term Resolve(string name, string advice = "")
    {
        if (definitions.TryGetValue(name, out var definition))
        {
            used.Add(name);
            columnsRead.AddRange(definition.Columns);
            if (data?.Has(name) == true)
            {
                throw new FormulaException($"'{name}' is both a column of the data and a name in the job. Rename one of them.");
            }

            return definition.Term;
        }

        var constant = ReadColumn(name, StringComparison.Ordinal)
            ?? FindConstant(name)
            ?? ReadColumn(name, StringComparison.OrdinalIgnoreCase);
        if (constant is not null)
        {
            return constant;
        }

        return OtherSpelling(name) is { } otherSpelling ? Resolve(otherSpelling) : FindWord(name) ?? throw Unknown(name, advice);
    }

    /// <summary>Counts a new term against the limits.</summary>
    public Term Admit(Term term)
    {
        if (IsForOneConstant && term.Shape.Rank > 0)
        {
            throw new FormulaException("It cannot use an array. Give each element its own formula, as in [pi, 2*pi].");
        }

        operations++;
        Require(operations, Limits.FormulaOperations, "operations");

        elements += term.Length + (term is Reduction ? term.Inputs[0].Length : 0);
        Require(elements, Limits.FormulaElements, "operations on single elements");

        constants += term is Constant ? term.Length : 0;
        Require(constants, Limits.FormulaConstants, "constant numbers");
        return term;
    }

    /// <summary>Counts the work of a function on whole arrays, before any of it is built or done.</summary>
    public void Charge(double work, Term[] arguments)
    {
        if (work == 0)
        {
            return;
        }

        operations += arguments.Length - 1;
        elements += (long)work;
        Require(elements, Limits.FormulaElements, "operations on single elements");

        // A function of constants is worked out now, through arrays as long as its arguments.
        constants += arguments.All(argument => argument is Constant) ? arguments.Sum(argument => (long)argument.Length) : 0;
        Require(constants, Limits.FormulaConstants, "constant numbers");
    }

    // A capital E is more often a forgotten modulus or energy than Euler's number.
    private static Constant? FindConstant(string name) => name switch
    {
        "e" => new Constant(Math.E),
        "pi" or "Pi" or "PI" or "π" => new Constant(Math.PI),
        _ => null,
    };

    /// <summary>These come last, after even a column that differs in the case of its letters.</summary>
    private static Term? FindWord(string name) => name switch
    {
        "true" or "True" or "TRUE" => new Constant(1) { IsTest = true, IsTruthWord = true },
        "false" or "False" or "FALSE" => new Constant(0) { IsTest = true, IsTruthWord = true },
        "inf" or "Inf" => new Constant(double.PositiveInfinity),
        "None" => new Nothing(),
        _ => null,
    };

    private static void Require(long count, long limit, string what)
    {
        if (count > limit)
        {
            throw new FormulaException(FormattableString.Invariant(
                $"A job's formulas may hold {limit:N0} {what} in all, and here they pass that. Use a program instead."));
        }
    }

    private Constant? ReadColumn(string name, StringComparison comparison)
    {
        var column = data?.Find(name, comparison);
        if (column is not null)
        {
            columnsRead.Add(column);
        }

        return column?.Numbers;
    }

    /// <summary>The known name that differs only in how its accents are encoded.</summary>
    private string? OtherSpelling(string name)
    {
        var composed = Accents.Compose(name);
        return composed != name && Defines(composed)
            ? composed
            : KnownNames().FirstOrDefault(known => known != name && !Ascii.IsValid(known) && Accents.Compose(known) == composed);
    }

    private IEnumerable<string> KnownNames() => definitions.Keys.Concat(data?.Names ?? []);

    private FormulaException Unknown(string name, string advice) =>
        new($"'{name}' is not a known name. {AdviseOnUnknown(name)}{advice}");

    private string AdviseOnUnknown(string name)
    {
        string[] known = [.. KnownNames()];
        if (definitions.Values.Any(each => each.Term is Text text && text.Options.Contains(name)))
        {
            return $"A text goes in quotes: \"{name}\".";
        }

        if (Functions.Find(name) is not null)
        {
            return $"A function needs round brackets: {name}(…).";
        }

        if (name is "end" or "lambda")
        {
            return name == "end" ? "The last element is x[-1]." : "Leave out Python's lambda x:, and give only the formula.";
        }

        if (IsForOneConstant)
        {
            return "Only pi and e are known here. To limit a variable by another, or by a name under let, write a constraint.";
        }

        if (Suggestion.Nearest(name, known) is { } nearest)
        {
            return $"Did you mean '{nearest}'?";
        }

        var listed = string.Join(", ", known.Take(MostNamesListed));
        var ending = known.Length > MostNamesListed ? ", …" : ".";
        return $"The names so far are {listed}{ending}";
    }
}
