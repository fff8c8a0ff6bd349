using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Formulas;

namespace OptCluster.Problems.Builtins;

/// <summary>Reads <c>builtin</c> and its settings into a formula problem.</summary>
internal static class BuiltinReader
{
    private const int DefaultObjectives = 3;

    /// <summary>A shifted optimum keeps this share of the range away from each bound.</summary>
    private const double Margin = 0.1;

    /// <summary>No island draws from this stream, so a shift equal to the job's seed does not give the optimum away.</summary>
    private const long ShiftStream = long.MinValue;

    public static IEnumerable<string> Names =>
        BuiltinFunctions.Fixed.Select(builtin => builtin.Name).Concat(BuiltinFunctions.Scalable.Keys);

    public static FormulaProblem Read(Section problem)
    {
        var builtin = Choose(problem);
        var dimensions = problem.Integer("dimensions", builtin.Dimensions, builtin.LeastDimensions, Limits.Dimensions);
        var variable = ReadVariable(problem, builtin, dimensions);
        var shift = problem.OptionalCount("shift", long.MinValue, long.MaxValue);

        var formulas = new ProblemFormulas(new SearchSpace([variable]), problem.Reading);
        Term Parse(string formula) => FormulaParser.Parse(new ScalarNode(problem.Place, formula), builtin.Name, formulas.Scope);
        formulas.Scope.Define("n", new Constant(dimensions));
        if (shift is { } seed)
        {
            formulas.Scope.Define("offset", new Constant(DrawOffsets(builtin, variable, seed)));
        }

        formulas.Scope.Define("z", Parse(shift is null ? "x" : builtin.Shifted));
        foreach (var (name, formula) in builtin.Lets)
        {
            formulas.Scope.Define(name, Parse(formula));
        }

        foreach (var (index, formula) in builtin.Objectives.Index())
        {
            var name = builtin.Objectives.Length == 1 ? ProblemFormulas.DefaultObjective : $"f{index + 1}";
            formulas.AddObjective(new Objective(name, IsMaximized: false), Parse(formula), problem.Place);
        }

        return new FormulaProblem(formulas);
    }

    private static Builtin Choose(Section problem)
    {
        var written = problem.Text("builtin") ?? throw problem.Missing("builtin");
        var name = written.ToLowerInvariant().Replace('_', '-');
        if (BuiltinFunctions.Scalable.TryGetValue(name, out var scalable))
        {
            return scalable(problem.Integer("objectives", DefaultObjectives, 2, Limits.Objectives));
        }

        var builtin = Array.Find(BuiltinFunctions.Fixed, each => each.Name == name)
            ?? throw problem.Refuse("builtin", $"must be one of {string.Join(", ", Names)}.{Suggestion.Hint(name, Names)}");
        var count = builtin.Objectives.Length;
        if (problem.Integer("objectives", count, 1, Limits.Objectives) != count)
        {
            var scalableNames = string.Join(" and ", BuiltinFunctions.Scalable.Keys);
            throw problem.Refuse("objectives", $"must be {count} for {name}. Only {scalableNames} take any number.");
        }

        return builtin;
    }

    private static Variable ReadVariable(Section problem, Builtin builtin, int dimensions)
    {
        double[] Bounds(string key, double onFront, double elsewhere)
        {
            var name = problem.NameOf(key);
            double[] defaults = [.. Enumerable.Range(0, dimensions).Select(i => i < builtin.FrontElements ? onFront : elsewhere)];
            return problem.Numbers(
                key,
                defaults,
                bound => bound.EvaluateFormulas(name, problem.Reading).AsNumber(name, -Limits.Bound, Limits.Bound));
        }

        var min = Bounds("min", 0, builtin.Min);
        var max = Bounds("max", 1, builtin.Max);
        for (var i = 0; i < dimensions; i++)
        {
            if (min[i] > max[i])
            {
                throw problem.Refuse(
                    "min",
                    FormattableString.Invariant($"must not be above max, but x[{i}] would range from {min[i]} to {max[i]}."));
            }
        }

        return new Variable("x", VariableKind.Real, IsArray: true, min, max);
    }

    private static double[] DrawOffsets(Builtin builtin, Variable variable, long seed)
    {
        var random = new Rng(seed, ShiftStream);
        var offsets = new double[variable.Size];
        for (var i = builtin.FrontElements; i < offsets.Length; i++)
        {
            var share = random.NextDouble(Margin, 1 - Margin);
            var shiftedOptimum = variable.Min[i] + (share * (variable.Max[i] - variable.Min[i]));
            offsets[i] = shiftedOptimum - builtin.Optimum(i);
        }

        return offsets;
    }
}
