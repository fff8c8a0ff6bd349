using System.Numerics;
using System.Reflection;
using Binary = System.Func<System.Numerics.Vector<double>, System.Numerics.Vector<double>, System.Numerics.Vector<double>>;
using Ternary = System.Func<
    System.Numerics.Vector<double>,
    System.Numerics.Vector<double>,
    System.Numerics.Vector<double>,
    System.Numerics.Vector<double>>;
using Unary = System.Func<System.Numerics.Vector<double>, System.Numerics.Vector<double>>;

namespace OptCluster.Formulas.Terms;

/// <summary>
/// A static method on vectors.
/// Constant folding, the interpreter and compiled kernels all call this one method, and so agree to the bit.
/// </summary>
internal sealed class Operation
{
    private readonly Delegate function;

    public Operation(Unary function)
        : this(function, arity: 1)
    {
    }

    public Operation(Binary function)
        : this(function, arity: 2)
    {
    }

    public Operation(Ternary function)
        : this(function, arity: 3)
    {
    }

    private Operation(Delegate function, int arity)
    {
        this.function = function;
        Arity = arity;
    }

    public static Operation Add { get; } = new(Lanewise.Add);

    public static Operation Subtract { get; } = new(Lanewise.Subtract);

    public static Operation Multiply { get; } = new(Lanewise.Multiply);

    public static Operation Divide { get; } = new(Lanewise.Divide);

    public static Operation Negate { get; } = new(Lanewise.Negate);

    public static Operation Square { get; } = new(Lanewise.Square);

    public static Operation SquareRoot { get; } = new(Lanewise.SquareRoot);

    public static Operation Abs { get; } = new(Lanewise.Abs);

    public static Operation Modulo { get; } = new(Lanewise.Modulo);

    public static Operation Min { get; } = new(Lanewise.Min);

    public static Operation Max { get; } = new(Lanewise.Max);

    public static Operation Less { get; } = new(Lanewise.Less) { IsTest = true };

    public static Operation AtMost { get; } = new(Lanewise.AtMost) { IsTest = true };

    public static Operation Greater { get; } = new(Lanewise.Greater) { IsTest = true };

    public static Operation AtLeast { get; } = new(Lanewise.AtLeast) { IsTest = true };

    public static Operation Equal { get; } = new(Lanewise.Equal) { IsTest = true };

    public static Operation NotEqual { get; } = new(Lanewise.NotEqual) { IsTest = true };

    public static Operation And { get; } = new(Lanewise.And) { IsTest = true };

    public static Operation Or { get; } = new(Lanewise.Or) { IsTest = true };

    public static Operation Not { get; } = new(Lanewise.Not) { IsTest = true };

    public static Operation Where { get; } = new(Lanewise.Where);

    public int Arity { get; }

    /// <summary>Whether its result stands for true or false.</summary>
    public bool IsTest { get; init; }

    /// <summary>
    /// Whether a compiled loop over an array should store this result and end. A processor overlaps the elements of two
    /// short loops far better than those of one long chain, whose constants do not fit in its registers.
    /// </summary>
    public bool EndsLoop { get; init; }

    /// <summary>
    /// A faster form, for an operation that needs a method call only for rare arguments. A call in a compiled loop
    /// would spill every value from its register.
    /// </summary>
    public Shortcut? Shortcut { get; init; }

    public MethodInfo Method => function.Method;

    /// <summary>Arguments beyond the arity are ignored.</summary>
    public Vector<double> Apply(Vector<double> first, Vector<double> second, Vector<double> third = default) => Arity switch
    {
        1 => ((Unary)function)(first),
        2 => ((Binary)function)(first, second),
        _ => ((Ternary)function)(first, second, third),
    };

    public double Apply(double first, double second, double third = 0) =>
        Apply(Vector.Create(first), Vector.Create(second), Vector.Create(third)).ToScalar();
}

/// <summary>
/// An operation's form for ordinary arguments. It gives the same bits as the full operation in every lane for which
/// <paramref name="IsRare"/> is false.
/// </summary>
internal sealed record Shortcut(Unary Ordinary, Unary IsRare);
