using System.Numerics;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Numerics;

namespace OptCluster.Tests.Formulas;

/// <summary>Checks the functions of arrays against plain loops, on random sizes, with another point in each lane.</summary>
public sealed class ArrayFunctionTests
{
    private static readonly Dictionary<string, Func<double[], double>> Reductions = new()
    {
        ["sum"] = Sum,
        ["prod"] = line => line.Aggregate(1.0, (product, x) => product * x),
        ["mean"] = Mean,
        ["min"] = line => line.Aggregate(Math.Min),
        ["max"] = line => line.Aggregate(Math.Max),
        ["var"] = Variance,
        ["std"] = line => Math.Sqrt(Variance(line)),
        ["norm"] = line => Math.Sqrt(Sum([.. line.Select(x => x * x)])),
        ["median"] = line => line.Any(double.IsNaN)
            ? double.NaN
            : (Ordered(line)[(line.Length - 1) / 2] + Ordered(line)[line.Length / 2]) / 2,

        // Math.Min gives NaN if it meets one, and IndexOf finds a NaN.
        ["argmin"] = line => Array.IndexOf(line, line.Aggregate(Math.Min)),
        ["argmax"] = line => Array.IndexOf(line, line.Aggregate(Math.Max)),
    };

    private static readonly Dictionary<string, Func<double[], double[]>> Transforms = new()
    {
        ["sort"] = Ordered,
        ["diff"] = line => [.. line.Skip(1).Zip(line, (later, earlier) => later - earlier)],
        ["cumsum"] = line => [.. line.Select((_, i) => Sum(line[..(i + 1)]))],
    };

    private readonly Rng random = new(1);

    public static TheoryData<string> ReductionNames => [.. Reductions.Keys];

    public static TheoryData<string> TransformNames => [.. Transforms.Keys];

    [Theory]
    [MemberData(nameof(ReductionNames))]
    public void A_reduction_takes_the_whole_or_each_row_or_each_column(string name)
    {
        var reduce = Reductions[name];
        for (var trial = 0; trial < 12; trial++)
        {
            Shape[] a = [AnyMatrix()];
            var width = a[0].Columns;
            Check($"{name}(a)", a, values => [reduce(values[0])]);
            Check($"{name}(a[0, ::-1], axis=-1)", a, values => [reduce([.. Enumerable.Reverse(values[0][..width])])]);
            Check($"{name}(a, axis={Either(1, -1)})", a, values => values[0].Chunk(width).Select(reduce));
            Check($"{name}(a, axis={Either(0, -2)})", a, values => Turned([.. values[0].Chunk(width)]).Select(reduce));
        }
    }

    [Theory]
    [MemberData(nameof(TransformNames))]
    public void A_transform_works_along_either_axis(string name)
    {
        var transform = Transforms[name];
        for (var trial = 0; trial < 12; trial++)
        {
            Shape[] a = [AnyMatrix()];
            var width = a[0].Columns;
            Check($"{name}(a, axis=1)", a, values => values[0].Chunk(width).SelectMany(transform));
            Check($"{name}(a, axis=0).T", a, values => Turned([.. values[0].Chunk(width)]).SelectMany(transform));
        }
    }

    [Fact]
    public void Arrays_of_every_length_are_sorted()
    {
        foreach (var length in (int[])[.. Enumerable.Range(1, 70), 255, 256, 257, 500])
        {
            Check("sort(a)", [Shape.Array(length)], values => Ordered(values[0]));
        }
    }

    [Fact]
    public void A_product_has_the_bits_of_plain_sums()
    {
        for (var trial = 0; trial < 25; trial++)
        {
            var (left, columns) = (AnyMatrix(), 1 + random.Next(7));
            var (array, right) = (Shape.Array(left.Columns), Shape.Matrix(left.Columns, columns));
            Check("a @ b", [left, right], values => Product(values[0], values[1], columns));
            Check("dot(a, b)", [array, right], values => Product(values[0], values[1], columns));
            Check("a @ b[::-1]", [left, array], values => Product(values[0], [.. Enumerable.Reverse(values[1])], 1));
            Check("a[::-1] @ b.T", [array, left], values => Product(values[1], [.. Enumerable.Reverse(values[0])], 1));
            Check("a @ b", [array, array], values => Product(values[0], values[1], 1));
        }
    }

    [Fact]
    public void A_quadratic_form_may_have_500_variables() => Check(
        "a @ b @ a",
        [Shape.Array(500), Shape.Matrix(500, 500)],
        values => Product(Product(values[0], values[1], 500), values[0], 1),
        constants: [false, true],
        draw: () => random.NextDouble(-1, 1));

    [Fact]
    public void Rows_and_columns_are_broadcast()
    {
        for (var trial = 0; trial < 20; trial++)
        {
            var matrix = AnyMatrix();
            var (width, row, column) = (matrix.Columns, Shape.Array(matrix.Columns), Shape.Array(matrix.Rows));
            Check("a - b", [matrix, row], values => values[0].Select((x, i) => x - values[1][i % width]));
            Check("b[:, None] * a", [matrix, column], values => values[0].Select((x, i) => x * values[1][i / width]));
            Check("a[:, None] - b", [column, row], values => values[0].SelectMany(x => values[1].Select(y => x - y)));
            Check("max(a, b[None])", [matrix, row], values => values[0].Select((x, i) => Math.Max(x, values[1][i % width])));
            Check(
                "a - mean(a, axis=1, keepdims=True)",
                [matrix],
                values => values[0].Chunk(width).SelectMany(line => line.Select(x => x - Mean(line))));
        }
    }

    [Fact]
    public void Interpolation_follows_the_broken_line_and_is_level_beyond_it()
    {
        static double Line(double x, double[] knots, double[] heights)
        {
            var below = Array.FindLastIndex(knots, knot => knot <= x);
            if (below < 0 || below == knots.Length - 1)
            {
                return heights[Math.Max(below, 0)];
            }

            var slope = (heights[below + 1] - heights[below]) / (knots[below + 1] - knots[below]);
            return (slope * (x - knots[below])) + heights[below];
        }

        foreach (var length in (int[])[.. Enumerable.Range(1, 20), 300])
        {
            Check(
                "interp(a, sort(b), c[::-1])",
                [Shape.Array(30), Shape.Array(length), Shape.Array(length)],
                values => values[0].Select(x => Line(x, Ordered(values[1]), [.. Enumerable.Reverse(values[2])])),
                draw: () => random.Chance(0.5) ? random.Next(5) : random.NextDouble(-1, 5));
        }
    }

    [Theory]
    [InlineData("a[1][2]", "6")]
    [InlineData("a[k, -1]", "7")]
    [InlineData("a[k]", "[4, 5, 6, 7]")]
    [InlineData("a[:, 1]", "[1, 5, 9]")]
    [InlineData("a[::-1, k]", "[9, 5, 1]")]
    [InlineData("a[1:]", "[[4, 5, 6, 7], [8, 9, 10, 11]]")]
    [InlineData("a[::-2, 1:3]", "[[9, 10], [1, 2]]")]
    [InlineData("a[:, :1]", "[[0], [4], [8]]")]
    [InlineData("a[1:][0][1:]", "[5, 6, 7]")]
    [InlineData("a[[2, k], :2]", "[[8, 9], [4, 5]]")]
    [InlineData("a[:2, [3, k]]", "[[3, 1], [7, 5]]")]
    [InlineData("a[[2, k], [0, 3]]", "[8, 7]")]
    [InlineData("a[[2, k][:, None], [0, 3]]", "[[8, 11], [4, 7]]")]
    [InlineData("a[[1, 5, 2] < 3, 0]", "[0, 8]")]
    [InlineData("a.T[1:3]", "[[1, 5, 9], [2, 6, 10]]")]
    [InlineData("a.reshape((-1, 6))[:, 0]", "[0, 6]")]
    [InlineData("a[:2, :2].flatten()", "[0, 1, 4, 5]")]
    [InlineData("[a.shape[0], a.shape[1], a.size, len(a), trace(a)]", "[3, 4, 12, 3, 15]")]
    [InlineData("diag(diag(a)[1:])", "[[5, 0], [0, 10]]")]
    [InlineData("outer(a[0, 1:3], [1, 10])", "[[1, 10], [2, 20]]")]
    [InlineData("sum(a, axis=0, keepdims=True)", "[[12, 15, 18, 21]]")]
    [InlineData("[norm(a, 1), norm(a, inf), norm(-a[1], 1), norm(a[0], ord=0), norm(-a[1], np.inf)]", "[21, 38, 22, 3, 7]")]
    [InlineData("average(a, axis=0, weights=[1, 1, 2])", "[5, 6, 7, 8]")]
    [InlineData("var(a[:, 0], ddof=1)", "16")]
    [InlineData("diff(a[0]^2, 2)", "[2, 2]")]
    [InlineData("interp(a[0], [1, 2], [5, 6], left=-1, right=k)", "[-1, 5, 6, 1]")]
    [InlineData("linspace(k, 2, 3) + np.ones((2, 1)) + eye(3)[:2]", "[[3, 2.5, 3], [2, 3.5, 3]]")]
    public void A_matrix_gives_what_it_does_in_NumPy(string formula, string expected) => Assert.All([false, true], isConstant =>
    {
        double[] counting = [.. Enumerable.Range(0, 12).Select(i => (double)i)];
        var sheet = new Sheet().With("k", 1).With("a", Shape.Matrix(3, 4), counting, isConstant);

        Assert.Equal(sheet.Parse(expected).Shape, sheet.Parse(formula).Shape);
        Assert.Equal(sheet.Evaluate(expected), sheet.Evaluate(formula));
    });

    private static double Sum(double[] line) => line.Aggregate(0.0, (sum, x) => sum + x);

    private static double Mean(double[] line) => Sum(line) / line.Length;

    private static double Variance(double[] line) => Mean([.. line.Select(x => (x - Mean(line)) * (x - Mean(line)))]);

    private static double[] Ordered(double[] line) => [.. line.OrderBy(double.IsNaN).ThenBy(x => x)];

    private static double[][] Turned(double[][] rows) => [.. rows[0].Select((_, j) => Array.ConvertAll(rows, row => row[j]))];

    private static double[] Product(double[] left, double[] right, int columns) =>
    [
        .. from row in left.Chunk(right.Length / columns)
           from j in Enumerable.Range(0, columns)
           select Sum([.. row.Select((x, i) => x * right[(i * columns) + j])]),
    ];

    private Shape AnyMatrix() => Shape.Matrix(1 + random.Next(6), 1 + random.Next(6));

    private int Either(int one, int other) => random.Chance(0.5) ? one : other;

    /// <summary>Ties are common, and NaN is not rare.</summary>
    private double Awkward() => random.Chance(0.02) ? double.NaN : random.Chance(0.3) ? random.Next(3) : random.NextDouble(-3, 3);

    /// <summary>Names the arguments a, b and c. Unless told, it makes each a constant or a variable at random.</summary>
    private void Check(
        string formula,
        Shape[] shapes,
        Func<double[][], IEnumerable<double>> reference,
        bool[]? constants = null,
        Func<double>? draw = null)
    {
        double[] Draw(Shape shape) => [.. Enumerable.Range(0, shape.Length).Select(_ => (draw ?? Awkward)())];

        var isConstant = constants ?? Array.ConvertAll(shapes, _ => random.Chance(0.3));
        var first = Array.ConvertAll(shapes, Draw);
        var sheet = new Sheet();
        for (var i = 0; i < shapes.Length; i++)
        {
            sheet.With("abc"[i].ToString(), shapes[i], first[i], isConstant[i]);
        }

        var plan = Planner.Compile([sheet.Parse(formula)], shapes.Where((_, i) => !isConstant[i]).Sum(shape => shape.Length));
        var workspace = new Workspace(plan);
        var lanes = new double[Vector<double>.Count][][];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = [.. shapes.Select((shape, i) => isConstant[i] ? first[i] : Draw(shape))];
            foreach (var (slot, value) in lanes[lane].Where((_, i) => !isConstant[i]).SelectMany(values => values).Index())
            {
                workspace.Numbers[(slot * lanes.Length) + lane] = value;
            }
        }

        workspace.Run();
        var result = plan.Results[0];
        Assert.All(lanes, (values, lane) => Assert.Equal(
            reference(values), Enumerable.Range(0, result.Length).Select(element => workspace.Read(result, element, lane))));
    }
}
