using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Library;

/// <summary>A function that a formula can call: which arguments it takes, and how its term is built.</summary>
/// <param name="LeastArguments">The arguments that must be given.</param>
/// <param name="MostArguments">The arguments that may be given without their names.</param>
/// <param name="Build">Throws a <see cref="FormulaException"/> for arguments that do not suit it.</param>
internal sealed record Function(int LeastArguments, int MostArguments, Func<Arguments, Term> Build)
{
    public const int AnyNumber = int.MaxValue;

    /// <summary>The names of its arguments, in NumPy's order, where it takes any by name.</summary>
    public string[] Parameters { get; init; } = [];

    /// <summary>Whether its arguments are stretched to one shape before <see cref="Build"/> sees them.</summary>
    public bool IsElementwise { get; init; }

    /// <summary>Whether <see cref="Build"/> is given a long list of arguments two at a time.</summary>
    public bool TakesPairs { get; init; }

    /// <summary>
    /// About how many operations on single elements it needs, besides those that its result counts for.
    /// They are counted against the limits before anything is built.
    /// </summary>
    public Func<Arguments, double>? Work { get; init; }

    /// <summary>What to add to the error for a wrong axis or number of arguments, with its leading space.</summary>
    public string Advice { get; init; } = "";

    public bool HasAxis => Parameters.Contains("axis");

    public string Arity =>
        MostArguments == AnyNumber ? (LeastArguments == 1 ? "one array, or several arguments" : "2 arguments or more")
        : MostArguments == 0 ? "no argument"
        : MostArguments == 1 ? "one argument"
        : LeastArguments == MostArguments ? $"{MostArguments} arguments"
        : $"{LeastArguments} to {MostArguments} arguments";

    public static Function Elementwise(Operation operation) =>
        Elementwise(operation.Arity, operation.Arity, arguments => Arithmetic.Apply(operation, arguments.All));

    public static Function Elementwise(int least, int most, Func<Arguments, Term> build) =>
        new(least, most, build) { IsElementwise = true };

    public static Function OfOne(Func<Term, Term> build) => new(1, 1, arguments => build(arguments[0]));

    /// <summary>The work of a function that goes through its arguments a few times.</summary>
    public static Func<Arguments, double> Passes(int count) => arguments => (double)count * arguments.Elements;
}
