namespace OptCluster.Formulas.Terms;

/// <summary>
/// A node of a checked formula. A <c>let</c> shares its term among its users, and a long sum is a chain as deep as it is long:
/// so walk terms with <see cref="InOrder"/>, never by recursion.
/// </summary>
internal abstract class Term(Shape shape, params Term[] inputs)
{
    public Shape Shape { get; } = shape;

    public Term[] Inputs { get; } = inputs;

    public int Length => Shape.Length;

    /// <summary>Whether its elements stand for true and false.</summary>
    public bool IsTest { get; init; }

    /// <summary>Whether it counts as a real even where its values are whole, as <c>2.0</c> and <c>4 / 2</c> do.</summary>
    public bool IsReal { get; init; }

    /// <summary>The results and every term that they depend on. Each is listed once, after its inputs.</summary>
    public static List<Term> InOrder(IEnumerable<Term> results)
    {
        List<Term> order = [];
        HashSet<Term> seen = [];
        Stack<(Term Term, int NextInput)> path = [];
        foreach (var result in results)
        {
            if (!seen.Add(result))
            {
                continue;
            }

            path.Push((result, 0));
            while (path.TryPop(out var top))
            {
                if (top.NextInput == top.Term.Inputs.Length)
                {
                    order.Add(top.Term);
                    continue;
                }

                path.Push((top.Term, top.NextInput + 1));
                var input = top.Term.Inputs[top.NextInput];
                if (seen.Add(input))
                {
                    path.Push((input, 0));
                }
            }
        }

        return order;
    }
}

internal sealed class Constant(Shape shape, double[] values) : Term(shape)
{
    private Dictionary<Operation, double>? folded;
    private bool? isWhole;

    public Constant(double value)
        : this(Shape.Scalar, [value])
    {
    }

    public Constant(double[] values)
        : this(Shape.Array(values.Length), values)
    {
    }

    public double[] Values { get; } = values;

    /// <summary>Whether it was written as <c>true</c> or <c>false</c>.</summary>
    public bool IsTruthWord { get; init; }

    /// <summary>Whether it counts as whole numbers. A constant that is worked out from it must keep that distinction.</summary>
    public bool IsWhole => isWhole ??= !IsReal && Array.TrueForAll(Values, double.IsInteger);

    /// <summary>A lone number stands for every element.</summary>
    public double this[int element] => Values[Values.Length == 1 ? 0 : element];

    /// <summary>
    /// Reduces the values to one. The result is cached for each operation, so the limit on constants also bounds the
    /// time spent reducing them.
    /// </summary>
    public double Fold(Operation operation, double seed)
    {
        folded ??= [];
        if (!folded.TryGetValue(operation, out var result))
        {
            result = Values.Aggregate(seed, (total, value) => operation.Apply(total, value));
            folded[operation] = result;
        }

        return result;
    }
}

/// <summary>Numbers from outside: a point's values, followed by the outputs of its program.</summary>
internal sealed class InputTerm(Shape shape, int offset) : Term(shape)
{
    public int Offset { get; } = offset;
}

/// <summary>An operation applied element by element.</summary>
internal sealed class Map(Shape shape, Operation operation, Term[] arguments) : Term(shape, arguments)
{
    public Operation Operation { get; } = operation;
}

/// <summary>An operation folded over an array, from its first element to its last.</summary>
internal sealed class Reduction(Operation operation, double seed, Term array) : Term(Shape.Scalar, array)
{
    public Operation Operation { get; } = operation;

    public double Seed { get; } = seed;
}

/// <summary>Evenly spaced elements of a term that is not itself a slice. They are read in place, never copied.</summary>
internal sealed class Slice(Shape shape, Term source, int start, int step) : Term(shape, source)
{
    public Term Source => Inputs[0];

    public int Start { get; } = start;

    public int Step { get; } = step;
}

/// <summary>The elements at computed positions. A position that is NaN fails the evaluation.</summary>
internal sealed class Lookup(Term source, Term positions, string failure) : Term(positions.Shape, source, positions)
{
    public Term Source => Inputs[0];

    /// <summary>Only the parser sets this, to add the test of a conditional that it reads after the index.</summary>
    public Term Positions
    {
        get => Inputs[1];
        set => Inputs[1] = value;
    }

    public string Failure { get; } = failure;
}

/// <summary>Its inputs, end to end.</summary>
internal sealed class Concatenation(Shape shape, Term[] parts) : Term(shape, parts);

/// <summary>
/// For each element of <paramref name="pick"/>, one of several texts. It can only be indexed, or compared, which gives a
/// numeric term.
/// </summary>
internal sealed class Text(IReadOnlyList<string> options, Term pick) : Term(pick.Shape)
{
    public IReadOnlyList<string> Options { get; } = options;

    public Term Pick { get; } = pick;

    /// <summary>
    /// Whether it is a fixed variable, which may be compared with any text: <c>kernel == "poly"</c> must stay legal once
    /// the kernel is fixed at another.
    /// </summary>
    public bool IsFixed { get; init; }

    /// <summary>The same options, picked in another way.</summary>
    public Text Picking(Term other) => new(Options, other) { IsFixed = IsFixed };
}

/// <summary>Python's <c>None</c>. It can only stand for an argument that is left out, or for a new axis among indices.</summary>
internal sealed class Nothing() : Term(Shape.Scalar);
