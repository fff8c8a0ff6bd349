using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Tests.Formulas;

public sealed class PastedFormulaTests
{
    [Theory]
    [InlineData("sum(2.*x + x.^2 + 4./x)", 42)]
    [InlineData("sum(-x.^2)", -21)]
    [InlineData("sum(x.^2.*x./x.^-1)", 273)]
    [InlineData("a.^2.^3 + 2.^a.^2", 729 + 64)]
    [InlineData("sum(x ~= 2) + mod(-a, 2) + pi()/pi", 4)]
    [InlineData("np.max(x, 0) + np.amin(x, -1) + sum(max(x, 3))", 15)]
    [InlineData("numpy.sum(np.maximum(x, 3) - np.minimum(x, a))", 4)]
    [InlineData("np.sum(m, 0)[1] + m.sum(1)[1] + m.max(axis=0) @ [1, 0]", 16)]
    [InlineData("np.linalg.norm(np.array([a, 4])) + math.hypot(2, a, 6)", 12)]
    [InlineData("x[:2].T @ m @ x[:2] + x.dot(x)", 48)]
    [InlineData("-x @ x**2 / 2 + 2 * x @ x", 5.5)]
    [InlineData("math.log(81, a) + math.log(1000, 10) + log(8, 2) + ln(math.e)", 11)]
    [InlineData("np.power(a, 2) + np.square(a) + math.fabs(-a) + math.trunc(-a/2)", 20)]
    [InlineData("np.arctan2(1, 0)/np.pi + np.arccos(-1)/math.tau + np.degrees(np.arctan(1))", 46)]
    [InlineData("sum(np.clip(x, 2, a) + np.clip(x, None, 2) + x.clip(min=a) + clip(x, a_min=0, a_max=np.inf))", 29)]
    [InlineData("np.round(0.125, 2) + round(1250, -2) + np.round(a - 0.5)", 1202.12)]
    [InlineData("sum(np.logical_and(x > 1, np.logical_not(x > 2))) + sum(np.arange(a0))", 4)]
    [InlineData("=IF(a=3, 1, 2) + IF(a<>3, 10, 20) + IF(a>5, 100) + if(a=a0, 1000, 0)", 1021)]
    [InlineData("=IF(AND(a>0, OR(a<0, a=3)), NOT(a>5)*7, FALSE())", 7)]
    [InlineData("=SUMPRODUCT(x, x) + SUMPRODUCT(--(x>1), x) + SUMPRODUCT((x=2)*x)", 29)]
    [InlineData("=SUM(a, 1, 2) + AVERAGE(a, 5) + MEDIAN(1, a, 9) + PRODUCT(a, 2) + SUMSQ(x)", 40)]
    [InlineData("=VAR(1, a, 5) + STDEV(1, a, 5) + STDEV.P(1, a) + VAR.P(1, 5)", 11)]
    [InlineData("=ROUND(1.005, 2) + ROUND(-2.5, 0) + INT(-a/2)", -3.99)]
    [InlineData("=+POWER(a, 2)*LOG10(100) + LOG(8, 2) + LN(1) + COS(PI()) + -a^3", -7)]
    public void A_pasted_formula_has_the_value_that_it_has_at_home(string formula, double expected)
    {
        var sheet = Values();

        Assert.Equal(expected, Assert.Single(sheet.Evaluate(formula)), 1e-12);
        Assert.Empty(sheet.Scope.Reading.Warnings);
    }

    /// <summary>The values are SciPy's.</summary>
    [Theory]
    [InlineData("erf(#)", 0.3286267594591274)]
    [InlineData("scipy.special.erfc(#)", 0.6713732405408726)]
    [InlineData("math.gamma(#)", 2.991568987687591)]
    [InlineData("lgamma(#)", 1.0957979948180756)]
    [InlineData("=GAMMALN(#)", 1.0957979948180756)]
    [InlineData("np.log1p(#)", 0.26236426446749106)]
    [InlineData("expm1(#)", 0.3498588075760031)]
    [InlineData("cbrt(-#)", -0.6694329500821695)]
    [InlineData("hypot(#, 2)", 2.0223748416156684)]
    [InlineData("np.arcsinh(#)", 0.29567304756342244)]
    [InlineData("acosh(1 + #)", 0.7564329108569596)]
    [InlineData("atanh(#)", 0.3095196042031117)]
    [InlineData("np.radians(#)", 0.005235987755982988)]
    [InlineData("clip(#, 0, 0.25) if true else 1", 0.25)]
    public void A_function_of_one_number_works_on_variables_and_in_bounds(string formula, double expected)
    {
        var bound = new ScalarNode(default, formula.Replace("#", "0.3")).EvaluateFormulas("max").AsNumber("max");

        Assert.Equal(expected, bound, 1e-15 * Math.Abs(expected));
        Assert.Equal([bound], new Sheet().With("a", 0.3).Evaluate(formula.Replace("#", "a")));
    }

    [Theory]
    [InlineData("1 + LOG(a)", "1 + ln(a)", "log", "LOG10 for base 10, or LN")]
    [InlineData("=log(a)", "ln(a)", "log", "LOG10")]
    [InlineData("ATAN2(a, 1)", "arctan2(a, 1)", "pasted", "in Excel x and then y")]
    [InlineData("=EXP(-a^2)", "exp(-(a^2))", "pasted", "in Excel it is (-x)^2")]
    [InlineData("-a^2 + IF(a > 0, 1, 0)", "1 - a^2", "pasted", "in Excel it is (-x)^2")]
    [InlineData("=2^a^2", "512", "pasted", "(a^b)^c")]
    [InlineData("2.^3.^2", "512", "pasted", "(a^b)^c")]
    [InlineData("std(x.*x)", "np.std(x*x)", "pasted", "ddof=1")]
    [InlineData("round(a./2 + 1)", "2", "pasted", "away from zero")]
    [InlineData("sum(m.^2)", "30", "pasted", "axis=0")]
    [InlineData("m*x[:2]", "m.*x[:2]", "pasted", "Write @")]
    [InlineData("m*m.^2", "m^3", "pasted", "Write @")]
    public void What_means_something_else_at_home_earns_a_warning(string formula, string meaning, string code, string advice)
    {
        var sheet = Values();

        Assert.Equal(sheet.Evaluate(meaning), sheet.Evaluate(formula));
        var warning = Assert.Single(sheet.Scope.Reading.Warnings);
        Assert.Equal(code, warning.Code);
        Assert.Contains(advice, warning.Message);
    }

    [Theory]
    [InlineData("EXP(-a^2) + 2^a^2 + log(a) + round(a) + std(x) + sum(m*m)")]
    [InlineData("sum(m*x[:2], axis=1)")]
    [InlineData("std(x.*x, ddof=1)")]
    public void Without_a_sign_of_another_language_there_is_no_warning(string formula)
    {
        var sheet = Values();

        sheet.Parse(formula);

        Assert.Empty(sheet.Scope.Reading.Warnings);
    }

    [Fact]
    public void A_warning_names_its_place_in_a_job_or_a_bound()
    {
        var reading = new Reading(Edition.Current);
        var root = new Section(YamlReader.Read("max: =2*LOG(10)", "job.yaml").AsMap("job"), "");

        root.Require("max").EvaluateFormulas("max", reading);

        Assert.StartsWith("job.yaml:1:9: LOG is the natural logarithm", Assert.Single(reading.Warnings).Message);
    }

    [Theory]
    [InlineData("gamma")]
    [InlineData("if")]
    [InlineData("else")]
    [InlineData("not")]
    [InlineData("NOT")]
    [InlineData("np")]
    [InlineData("math")]
    [InlineData("var")]
    [InlineData("axis")]
    [InlineData("true")]
    [InlineData("None")]
    [InlineData("inf")]
    [InlineData("T")]
    [InlineData("sum")]
    public void A_jobs_own_name_wins(string name)
    {
        var sheet = Values().With(name, 5);
        double ValueOf(string formula) => Assert.Single(sheet.Evaluate(formula.Replace("#", name)));

        Assert.Equal(4, ValueOf("# - 1"));
        Assert.Equal(42, ValueOf("-# + #^2 + sum(x) + max(#, #*a)"));
        Assert.Equal(5, ValueOf("# if # > a else -#"));
        Assert.Equal(35, ValueOf("sum(#.*x, axis=0)"));
        Assert.Equal(1, ValueOf("IF(#=5, 1, 2)"));
        Assert.Equal([-1], sheet.Evaluate(Assert.Single(sheet.ParseConstraint($"{name} - 1 <= {name}")).Excess));
    }

    [Fact]
    public void A_function_that_a_name_hides_is_reached_through_a_prefix()
    {
        var sheet = Values().With("gamma", 5).With("pi", 3).With("np", 2);

        Assert.Contains("'gamma' is a name in this job", Assert.Throws<InputException>(() => sheet.Parse("gamma(a)")).Message);
        Assert.Contains("and so no prefix", Assert.Throws<InputException>(() => sheet.Parse("np.max(0)")).Message);
        Assert.Equal([24 + Math.PI], sheet.Evaluate("math.gamma(gamma) + math.pi"));
    }

    [Theory]
    [InlineData("not - 1", 6)]
    [InlineData("true", 8)]
    [InlineData("inf + var", 19)]
    public void A_column_wins_in_either_case_of_letters(string formula, double expected)
    {
        using var folder = new TemporaryFolder();
        folder.Write("table.csv", "Not,TRUE,Inf,Var\n7,8,9,10\n");

        var problem = Scoring.Read(
            $"problem: {{data: table.csv, variables: {{a: {{min: 0, max: 1}}}}, minimize: a + sum({formula})}}", folder.Root);

        Assert.Equal(expected, problem.At([0])[0][0]);
    }

    private static Sheet Values() => new Sheet()
        .With("a", 3)
        .With("a0", Shape.Scalar, [3], isConstant: true)
        .With("x", [1, 2, 4])
        .With("m", Shape.Matrix(2, 2), [1, 2, 3, 4], isConstant: true);
}
