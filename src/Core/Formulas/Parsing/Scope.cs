using System.Text;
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

/// <summary>The names that a problem's formulas can use, and the count that keeps them all within the limits.</summary>
internal sealed class Scope(IColumnSource? data = null)
{
    private const int MostNamesListed = 20;

    private readonly OrderedDictionary<string, (Term Term, Column[] Columns)> definitions = [];
    private readonly List<Column> columnsRead = [];
    private readonly HashSet<string> used = [];
    private long operations;
    private long elements;
    private long constants;

    /// <summary>Whether this is for a bound or a starting value. These have no arrays, so that each costs no more than its length to work out.</summary>
    public bool IsForOneConstant { get; init; }

    public bool Defines(string name) => definitions.ContainsKey(name);

    /// <summary>Whether a formula has read a defined name.</summary>
    public bool IsUsed(string name) => used.Contains(name);

    /// <summary>Names a term, which is taken to rest on the columns read since the last definition.</summary>
    public void Define(string name, Term term) => definitions.Add(name, (term, TakeColumnsRead()));

    /// <summary>The columns that formulas have read, directly or through a name, since this was last asked.</summary>
    public Column[] TakeColumnsRead()
    {
        Column[] read = [.. columnsRead.Distinct()];
        columnsRead.Clear();
        return read;
    }

    public Term Resolve(string name)
    {
        if (definitions.TryGetValue(name, out var definition))
        {
            used.Add(name);
            columnsRead.AddRange(definition.Columns);
            return data?.Has(name) == true
                ? throw new FormulaException($"'{name}' is both a column of the data and a name in the job. Rename one of them.")
                : definition.Term;
        }

        var constant = Read(name, StringComparison.Ordinal) ?? FindConstant(name) ?? Read(name, StringComparison.OrdinalIgnoreCase);
        return constant ?? Resolve(OtherSpelling(name) ?? throw Unknown(name));
    }

    /// <summary>Counts a new term against the limits.</summary>
    public Term Admit(Term term)
    {
        if (IsForOneConstant && term.Shape.Rank > 0)
        {
            throw new FormulaException("It cannot use an array. Give each element its own formula, as in [pi, 2*pi].");
        }

        Require(++operations, Limits.FormulaOperations, "operations");
        Require(elements += term.Length + (term is Reduction ? term.Inputs[0].Length : 0), Limits.FormulaElements, "operations on single elements");
        Require(constants += term is Constant ? term.Length : 0, Limits.FormulaConstants, "constant numbers");
        return term;
    }

    // A capital E is more often a forgotten modulus or energy than Euler's number.
    private static Constant? FindConstant(string name) =>
        name == "e" ? new Constant(Math.E) : name is "pi" or "Pi" or "PI" or "π" ? new Constant(Math.PI) : null;

    private static void Require(long count, long limit, string what)
    {
        if (count > limit)
        {
            throw new FormulaException(FormattableString.Invariant(
                $"A job's formulas may hold {limit:N0} {what} in all, and here they pass that. Use a program instead."));
        }
    }

    private Constant? Read(string name, StringComparison comparison)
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

    private FormulaException Unknown(string name)
    {
        string[] known = [.. KnownNames()];
        var advice =
            definitions.Values.Any(each => each.Term is Text text && text.Options.Contains(name)) ? $"A text goes in quotes: \"{name}\"."
            : Functions.Find(name) is not null ? $"A function needs round brackets: {name}(…)."
            : IsForOneConstant ? "Only pi and e are known here. To limit a variable by another, or by a name under let, write a constraint."
            : Suggestion.Nearest(name, known) is { } nearest ? $"Did you mean '{nearest}'?"
            : $"The names so far are {string.Join(", ", known.Take(MostNamesListed))}{(known.Length > MostNamesListed ? ", …" : ".")}";
        return new FormulaException($"'{name}' is not a known name. {advice}");
    }
}
