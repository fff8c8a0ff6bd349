using OptCluster.Formulas;
using OptCluster.Formulas.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Problems.Data;

namespace OptCluster.Problems.Formulas;

/// <summary>Reads a problem that the user states in variables and formulas.</summary>
internal static class FormulaProblemReader
{
    public static FormulaProblem Read(Section problem, JobFiles files) => Read(problem, files, VariableReader.Read(problem), []);

    /// <summary>
    /// The formulas may also name the <paramref name="outputs"/> of a program. A lone output is the default objective.
    /// </summary>
    public static FormulaProblem Read(Section problem, JobFiles files, SearchSpace space, IReadOnlyList<ExternalInput> outputs)
    {
        var data = DataReader.Read(problem, files, space);
        var formulas = new ProblemFormulas(space, problem.Reading, data);
        foreach (var output in outputs)
        {
            formulas.AddInput(output, problem.Place);
        }

        var lets = ReadLets(problem, formulas);
        var fit = FitReader.Read(problem, formulas, data);
        ReadObjectives(problem, "minimize", formulas);
        ReadObjectives(problem, "maximize", formulas);
        ReadConstraints(problem, formulas);
        RefuseMistypedLets(lets, formulas.Scope);
        formulas.Tolerance = problem.OptionalNumber("tolerance", 0, Limits.Bound);
        if (formulas.Objectives.Count == 0)
        {
            if (outputs is not [{ Size: 1 } only])
            {
                throw problem.Missing("minimize", "Give a formula under minimize or maximize, or a model under fit.");
            }

            var objective = new Objective(ProblemFormulas.DefaultObjective, IsMaximized: false);
            formulas.AddObjective(objective, formulas.Scope.Resolve(only.Name), problem.Place);
        }

        return FormulaException.At(problem.Place, () => new FormulaProblem(formulas) { Fit = fit });
    }

    private static List<ScalarNode> ReadLets(Section problem, ProblemFormulas formulas)
    {
        List<ScalarNode> names = [];
        var path = problem.NameOf("let");
        var items = problem.Find("let")?.AsItems() ?? [];
        foreach (var (name, formula) in items.SelectMany(item => item.AsMap(path).Entries))
        {
            formulas.AddLet(name, FormulaParser.Parse(formula, $"{path}.{name.Text}", formulas.Scope));
            names.Add(name);
        }

        return names;
    }

    /// <summary>
    /// A mistyped <c>--set</c> would add a name that nothing reads, and leave the intended one unchanged.
    /// A name from <c>--set</c> is recognised by having no line in the file.
    /// </summary>
    private static void RefuseMistypedLets(List<ScalarNode> names, Scope scope)
    {
        var namesInFile = names.Where(name => name.Place.Line > 0).Select(name => name.Text);
        foreach (var added in names.Where(name => name.Place.Line == 0 && !scope.IsUsed(name.Text)))
        {
            if (Suggestion.Nearest(added.Text, namesInFile) is { } meant)
            {
                throw new InputException(
                    added.Place,
                    $"let has no {NodeValues.Quote(added.Text)}, and no formula uses it. "
                        + $"Did you mean '{meant}'? If not, add it to the file.");
            }
        }
    }

    private static void ReadObjectives(Section problem, string key, ProblemFormulas formulas)
    {
        IEnumerable<(string Name, Node Formula)> objectives = problem.Find(key) switch
        {
            null => [],
            MapNode named => named.Entries.Select(entry => (entry.Key.Text, entry.Value)),
            var single => [(ProblemFormulas.DefaultObjective, single)],
        };
        foreach (var (name, formula) in objectives)
        {
            var term = FormulaParser.Parse(formula, problem.NameOf(key), formulas.Scope);
            formulas.AddObjective(new Objective(name, IsMaximized: key == "maximize"), term, formula.Place);
        }
    }

    private static void ReadConstraints(Section problem, ProblemFormulas formulas)
    {
        var constraints = problem.Find("constraints");
        if (constraints is ScalarNode lone && ComparesOnSeveralLines(lone))
        {
            throw problem.Refuse(
                "constraints", "has lines that would be read as one comparison. Start each constraint with a dash and a space.");
        }

        foreach (var item in constraints?.AsItems() ?? [])
        {
            var written = item as ScalarNode
                ?? throw item.Mismatch($"each of {problem.NameOf("constraints")}", "a comparison such as x + y <= 1");
            foreach (var requirement in FormulaParser.ParseConstraint(written, formulas.Scope))
            {
                formulas.AddConstraint(requirement, item.Place);
            }
        }
    }

    /// <summary>
    /// YAML reads a list with no space after its dashes as one text. Each later dash would then be taken for a minus sign
    /// in one chained comparison.
    /// </summary>
    private static bool ComparesOnSeveralLines(ScalarNode scalar)
    {
        var first = scalar.Text.IndexOf('=');
        var last = scalar.Text.LastIndexOf('=');
        return first >= 0 && scalar.PlaceOf(first).Line != scalar.PlaceOf(last).Line;
    }
}
