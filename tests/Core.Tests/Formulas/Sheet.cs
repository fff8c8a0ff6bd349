using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input.Documents;

namespace OptCluster.Tests.Formulas;

/// <summary>Named values at one point, against which a formula of any shape can be worked out without a job.</summary>
internal sealed class Sheet
{
    private readonly List<double> point = [];

    public Scope Scope { get; } = new();

    public Sheet With(string name, double value) => With(name, Shape.Scalar, [value]);

    public Sheet With(string name, double[] values) => With(name, Shape.Array(values.Length), values);

    public Sheet With(string name, Shape shape, double[] values, bool isConstant = false)
    {
        Scope.Define(name, isConstant ? new Constant(shape, values) : Input(shape, values));
        return this;
    }

    public Sheet WithBoolean(string name, Shape shape, params double[] values)
    {
        Scope.Define(name, Input(shape, values, isTest: true));
        return this;
    }

    public Sheet WithText(string name, string[] options, Shape shape, params double[] picks)
    {
        Scope.Define(name, new Text(options, Input(shape, picks)));
        return this;
    }

    public Term Parse(string formula) => FormulaParser.Parse(Source(formula), "formula", Scope);

    public List<Requirement> ParseConstraint(string formula) => FormulaParser.ParseConstraint(Source(formula), Scope);

    public double[] Evaluate(string formula) => Evaluate(Parse(formula));

    public double[] Evaluate(Term term) => Planner.Compile([term], point.Count).Evaluate([.. point])[0];

    private static ScalarNode Source(string formula) => new(default, formula);

    private InputTerm Input(Shape shape, double[] values, bool isTest = false)
    {
        var input = new InputTerm(shape, point.Count) { IsTest = isTest };
        point.AddRange(values);
        return input;
    }
}
