using CsCheck;
using OptCluster.Input;
using OptCluster.Model;

namespace OptCluster.Tests.Formulas;

public sealed class FormulaErrorTests
{
    private const int FirstColumn = 14;

    [Theory]
    [InlineData("width * 0,5", 9, "Decimals take a point")]
    [InlineData("sqrt(0,5)", 0, "sqrt takes one argument, but has 2. Decimals take a point")]
    [InlineData("width^^2", 6, "A power is x^2")]
    [InlineData("2width", 1, "A product needs its *")]
    [InlineData("1 + widht", 4, "Did you mean 'width'?")]
    [InlineData("sqr(width)", 0, "Did you mean 'sqrt'?")]
    [InlineData("length(x)", 0, "Instead, write len(x).")]
    [InlineData("x(1)", 0, "Indices start at 0 and go in square brackets: x(1) is x[0].")]
    [InlineData("2*x(3)", 2, "x(3) is x[2]")]
    [InlineData("width(x[0] + 1)", 0, "Multiply with width*(")]
    [InlineData("x[end]", 2, "The last element is x[-1]")]
    [InlineData("x''*x", 1, "x @ Q @ x")]
    [InlineData("sum(x, 2)", 0, "as in sum(x, axis=0)")]
    [InlineData("std(x, 1)", 0, "as in std(x, axis=0)")]
    [InlineData("max(x, [], 2)", 0, "as in max(x, axis=0)")]
    [InlineData("sum(x, axis=1)", 0, "its axis can only be 0 or -1")]
    [InlineData("sum(x, dim=0)", 7, "It takes axis, keepdims")]
    [InlineData("np.sum(x, 0, axis=0)", 13, "'axis' twice")]
    [InlineData("np.max(width, 0)", 3, "maximum(a, b)")]
    [InlineData("np.min(x, width)", 3, "minimum(a, b)")]
    [InlineData("np.log(width, 2)", 3, "write log(x, base)")]
    [InlineData("np.sine(width)", 3, "Did you mean 'sin'?")]
    [InlineData("torch.sin(width)", 0, "np., numpy. and math.")]
    [InlineData("x.sort()", 2, "Write sort(x)")]
    [InlineData("sum(v for v in x)", 4, "Work on whole arrays")]
    [InlineData("x @ x[1:]", 2, "an array of 3 meets an array of 2")]
    [InlineData("width @ x", 6, "Multiply by a number with *")]
    [InlineData("[x, x] * x[1:]", 7, "v[:, None] with each column")]
    [InlineData("norm([x, x], 2)", 0, "can have the order 1, inf or")]
    [InlineData("interp(width, [2, 1], [0, 1])", 0, "must rise, but 1 follows 2")]
    [InlineData("interp(x, x, width)", 0, "equally long arrays")]
    [InlineData("diff(width)", 0, "no derivative")]
    [InlineData("std(x, ddof=3)", 0, "at least 4 elements")]
    [InlineData("1 if width", 2, "needs its 'else'")]
    [InlineData("not(width)*2", 10, "MATLAB would leave it out")]
    [InlineData("~width", 0, "needs a test")]
    [InlineData("where(width=1, 1, 2)", 6, "Compare with ==")]
    [InlineData("=width*5%+1", 8, "write 0.05")]
    [InlineData("=SUM(x, width)", 1, "SUM(a) + SUM(b)")]
    [InlineData("=SUMPRODUCT(x, width)", 1, "arrays of one size")]
    [InlineData("=$A$1", 1, "Instead of a cell")]
    [InlineData("sum([1 2])", 7, "a list its commas")]
    [InlineData("1 + None", 2, "this is None")]
    [InlineData("sum(x + x[1:])", 6, "an array of 3 meets an array of 2")]
    [InlineData("x[3]", 1, "from 0 to 2, or from -3 to -1, but is 3")]
    [InlineData("x[0.5]", 1, "but is 0.5")]
    [InlineData("width[0]", 5, "takes no index")]
    [InlineData("sum(x[:width])", 5, "fixed whole numbers")]
    [InlineData("sum(x[x > 0])", 5, "where(test, x, 0)")]
    [InlineData("sum(x[x == 0])", 5, "where(test, x, 0)")]
    [InlineData("max(x[3:])", 0, "its array is empty")]
    [InlineData("2*(width + 1", 2, "never closed")]
    [InlineData("width + 1)", 9, "No bracket")]
    [InlineData("width +", 7, "The formula ends")]
    [InlineData("width = 1", 6, "Compare with")]
    [InlineData("steel + 1", 6, "A text can only be tested")]
    [InlineData("steel == a228", 9, "A text goes in quotes")]
    [InlineData("steel == \"a229\"", 6, "never equal")]
    [InlineData("1e999", 0, "too large")]
    [InlineData("sum(range(1e18))", 4, "An array may have 1,000,000 elements")]
    [InlineData("x^2", -1, "must be one number, but this is an array of 3")]
    public void A_mistake_is_shown_at_its_column(string formula, int offset, string advice)
    {
        var message = Assert.Throws<InputException>(() => Read(formula)).Message;
        Assert.StartsWith($"job.yaml:3:{FirstColumn + offset}: ", message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("constraints: [width < 1]", "Write <= instead of <")]
    [InlineData("constraints: [width != 1]", "abs(a - b) >= 1")]
    [InlineData("constraints: [width + 1]", "needs a comparison")]
    [InlineData("constraints: [width <= 1 or width >= 2]", "its own constraint")]
    [InlineData("constraints: [not width >= 1]", "Write <= without the 'not'")]
    [InlineData("constraints: [width = 1]", "Compare with <=, >= or ==")]
    [InlineData("constraints: [width <= 1 if width > 0 else 2]", "x <= (1 if test else 2)")]
    [InlineData("constraints: [1 if width > 0 else 2 <= width]", "x <= (1 if test else 2)")]
    [InlineData("constraints: [range(300000) <= width]", "200,000 constraints")]
    [InlineData("constraints:\n    -width <= 1\n    -x[0] <= 1", "a dash and a space")]
    [InlineData("constraints:\n    width <= 1\n    x[0] <= 1", "a dash and a space")]
    [InlineData("let: {width: 1}", "'width' is taken")]
    [InlineData("let: {a: b, b: 1}", "'b' is not a known name")]
    [InlineData("let: {a: [[1, 2], [3]]}", "equally long arrays")]
    [InlineData("maximize: width", "two objectives are named 'objective'")]
    public void A_mistake_in_another_part_is_explained(string line, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Read("width", line)).Message);

    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("-", "")]
    [InlineData("1^", "")]
    [InlineData("x[0*", "]")]
    [InlineData("0 if 0 else ", "")]
    [InlineData("not ", "")]
    [InlineData("np.abs(", ").T")]
    public void Nesting_is_accepted_up_to_its_limit(string opening, string closing)
    {
        string Nested(int depth) =>
            string.Concat([.. Enumerable.Repeat(opening, depth), "width", .. Enumerable.Repeat(closing, depth)]);

        Assert.Equal(1, Read(Nested(Limits.FormulaNesting)).At([1, 1, 1, 1, 0])[0][0]);
        Assert.Contains(
            "may nest 200 deep",
            Assert.Throws<InputException>(() => Read(Nested(Limits.FormulaNesting + 1))).Message);
        Assert.Contains("may nest 200 deep", Assert.Throws<InputException>(() => Read(Nested(100_000))).Message);
    }

    [Fact]
    public void Each_argument_of_max_counts_against_the_limits()
    {
        var formula = $"sum(max({string.Join(", ", Enumerable.Repeat("long", 300))}))";

        var refusal = Assert.Throws<InputException>(() => Read(formula, "let: {long: width * range(1e6)}"));

        Assert.Contains("operations on single elements", refusal.Message);
    }

    [Theory]
    [InlineData("sum(square @ square)", "operations on single elements")]
    [InlineData("sum(sort(long) + sort(-long))", "operations on single elements")]
    [InlineData("sum(long[:, None] * long)", "An array may have 1,000,000 elements")]
    [InlineData("sum(outer(long[:2000], long[:2000]))", "An array may have 1,000,000 elements")]
    [InlineData("sum(diag(long))", "An array may have 1,000,000 elements")]
    [InlineData("sum(np.zeros((1e6, 1e6)))", "An array may have 1,000,000 elements")]
    public void Work_on_whole_arrays_is_refused_before_it_is_done(string formula, string cause)
    {
        const string Lets = "let: {long: width * range(1e6), square: 'range(1e6).reshape(1000, 1000)'}";

        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(formula, Lets)).Message);
    }

    [Fact]
    public void Each_function_of_a_long_constant_counts_against_the_limits()
    {
        var formula = string.Join(" + ", Enumerable.Repeat("argmin(long)", 1_000));

        var refusal = Assert.Throws<InputException>(() => Read(formula, "let: {long: range(1e5)}"));

        Assert.Contains("constant numbers", refusal.Message);
    }

    [Fact]
    public void Repeated_sums_of_a_long_constant_are_worked_out_once() => Assert.Equal(
        (10_000 * 4_999_950_000.0) + 99_999,
        Read(string.Concat(Enumerable.Repeat("sum(long) + ", 10_000)) + "max(long)", "let: {long: range(1e5)}")
            .At([1, 1, 1, 1, 0])[0][0]);

    [Fact]
    public void A_damaged_formula_gives_a_result_or_a_clear_error()
    {
        string[] pieces =
        [
            "x", "x[", "width", "steel", "\"a228\"", "sum(", "max(", "range(", "[[1,2],[3,4]]", "[]", "1e9", "==", "😀",
            " if ", " else ", "not ", "np.", ".T", ".^", "axis=", "None", "IF(", "sort(", "median(", "interp(", "diff(",
            .. "()[],:+-*/%^<012@=.~".Select(c => $"{c}"),
        ];
        Scoring.AnyOf(pieces).Array[1, 9]
            .ForSeededSamples(
                4_000, chosen => Scoring.AssertResultOrRefusal(() => Read($"sum({string.Concat(chosen)})").At([1, 1, 1, 1, 0])));
    }

    private static Problem Read(string formula, string more = "") => Scoring.Read($$$"""
        problem:
          variables: {width: {min: 0, max: 5}, x: {min: 0, max: 1, size: 3}, steel: {type: choice, values: [a228, ss302]}}
          minimize: '{{{formula}}}'
          {{{more}}}
        """);
}
