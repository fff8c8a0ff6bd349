using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>The arguments of one call, in the order of the function's parameters. One that was left out is null.</summary>
internal sealed class Arguments(Function function, IReadOnlyList<Term?> terms)
{
    /// <summary>Those that were given.</summary>
    public Term[] All => [.. terms.OfType<Term>()];

    public string Advice => function.Advice;

    public long Elements => terms.Sum(term => (long)(term?.Length ?? 0));

    /// <summary>A numeric argument that the function needs.</summary>
    public Term this[int position] => Arithmetic.Numeric(Any(position));

    /// <summary>An argument that the function needs, and that may be a text.</summary>
    public Term Any(int position) => terms[position] is Text text ? text : Arithmetic.Numeric(terms[position]!);

    /// <summary>An optional argument; null if it was left out, or is <c>None</c>.</summary>
    public Term? Find(string name) => Named(name) is { } term and not Nothing ? term : null;

    public bool IsNone(string name) => Named(name) is Nothing;

    public int? FindWhole(string name, int least, int most) => Find(name) is { } term ? Whole(term, name, least, most) : null;

    public static int Whole(Term term, string what, int least, int most) =>
        term is Constant { Shape.Rank: 0, Values: [var value] } && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw new FormulaException(
                FormattableString.Invariant($"Here {what} must be a fixed whole number from {least:N0} to {most:N0}."));

    private Term? Named(string name) => terms.ElementAtOrDefault(Array.IndexOf(function.Parameters, name));
}
