using OptCluster.Formulas;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using static System.FormattableString;

namespace OptCluster.Model;

/// <summary>Reads <c>problem.variables</c>.</summary>
internal static class VariableReader
{
    private enum TypeName
    {
        Real,
        Integer,
        Choice,
        Permutation,
        Boolean,
        Bool,
        Binary,
    }

    public static SearchSpace Read(Section problem)
    {
        const string Advice = "Declare at least one, as in variables: {x: {min: 0, max: 1}}.";
        var path = problem.NameOf("variables");
        var declared = (problem.Find("variables") ?? throw problem.Missing("variables", Advice)).AsMap(path);
        var fixedValues = new FixedValueReader(problem, declared);
        var conditions = new ConditionReader(problem, declared);
        List<Variable> variables = [];
        var dimensions = 0;
        foreach (var (name, value) in declared.Entries)
        {
            if (name.Text.Length is 0 or > Limits.NameLength)
            {
                throw name.Mismatch("a variable's name", $"from 1 to {Limits.NameLength} characters long");
            }

            var what = $"{path}.{name.Text}";
            var variable = value is MapNode map
                ? Read(name.Text, map, new Section(map, what, problem.Reading), fixedValues, conditions)
                : fixedValues.ReadBare(name.Text, value, what);
            variables.Add(variable with { Offset = dimensions });
            conditions.Allow(variables[^1]);
            if (value is MapNode settings && variable.When is not null)
            {
                IdleConditions.WarnOfLast(variables, new Section(settings, what, problem.Reading));
            }

            dimensions += variable.Size;
            if (dimensions > Limits.Dimensions)
            {
                throw new InputException(
                    name.Place,
                    Invariant($"with {name.Text}, a point has more than {Limits.Dimensions:N0} numbers, which is the limit."));
            }
        }

        if (variables.Count == 0)
        {
            throw problem.Refuse("variables", $"is empty. {Advice}");
        }

        return FormulaException.At(declared.Place, () => StartScales.Apply(new SearchSpace(variables), problem, declared));
    }

    /// <summary>The shape that <c>size</c> gives, if it is there.</summary>
    public static Shape? ReadSize(Section settings)
    {
        int Length(Node length) => (int)length.AsWhole(settings.NameOf("size"), 1, Limits.Dimensions);

        return settings.Find("size") switch
        {
            null => null,
            ListNode { Items: [var length] } => Shape.Array(Length(length)),
            ListNode { Items: [var rows, var columns] } when (long)Length(rows) * Length(columns) <= Limits.Dimensions =>
                Shape.Matrix(Length(rows), Length(columns)),
            ListNode { Items.Count: 2 } =>
                throw settings.Refuse("size", Invariant($"gives more than {Limits.Dimensions:N0} numbers, which is the limit.")),
            ListNode =>
                throw settings.Refuse("size", "must be a length, as in size: 10, or rows and columns, as in size: [14, 4]."),
            var length => Shape.Array(Length(length)),
        };
    }

    /// <summary>A variable of the given shape, with a bound for each element.</summary>
    public static Variable Shaped(string name, VariableKind kind, Shape shape, double[] min, double[] max) =>
        new(name, kind, IsArray: shape.Rank > 0, min, max) { Columns = shape.Rank == 2 ? shape.Columns : 0 };

    private static Variable Read(
        string name,
        MapNode map,
        Section settings,
        FixedValueReader fixedValues,
        ConditionReader conditions)
    {
        bool Lists(string key) => map.Entries.Any(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase));

        OtherToolsWords.Refuse(map, settings);
        var type = Lists("value") ? (TypeName?)null : settings.Keyword("type", Lists("values") ? TypeName.Choice : TypeName.Real);
        var unit = ReadUnit(settings);
        var when = settings.Find("when");
        var variable = type switch
        {
            null => ReadFixed(name, settings, fixedValues, Lists("type")),
            TypeName.Choice => ReadChoice(name, settings),
            TypeName.Permutation => ReadPermutation(name, settings),
            TypeName.Boolean or TypeName.Bool => Counting(name, VariableKind.Integer, settings, 2) with { IsBoolean = true },
            TypeName.Binary => Counting(name, VariableKind.Integer, settings, 2),
            TypeName.Integer => new NumberReader(name, VariableKind.Integer, settings).Read(),
            _ => new NumberReader(name, VariableKind.Real, settings).Read(),
        };
        settings.RefuseUnknownKeys();
        var test = when is null ? null : conditions.Read(variable, when, settings.NameOf("when"));
        return variable with { Unit = unit, When = test };
    }

    private static string? ReadUnit(Section settings) => settings.Text("unit") switch
    {
        { Length: > Limits.NameLength } =>
            throw settings.Refuse("unit", $"is longer than {Limits.NameLength} characters, which is the limit."),
        "" => null,
        var unit => unit,
    };

    private static Variable ReadFixed(string name, Section settings, FixedValueReader fixedValues, bool hasType) => hasType
        ? throw settings.Refuse("value", "fixes the variable, which then takes no type. For a choice, write values.")
        : fixedValues.Read(name, settings.Require("value"), settings.NameOf("value"));

    private static Variable ReadChoice(string name, Section settings)
    {
        var choices = ChoiceReader.Read(settings);
        var looksOrdered = settings.Reading.Edition.InfersOrderOfChoices && ChoiceReader.RiseOrFall(choices);
        var isOrdered = settings.Flag("ordered", looksOrdered);
        return Counting(name, VariableKind.Choice, settings, choices.Count) with { Choices = choices, IsOrdered = isOrdered };
    }

    private static Variable ReadPermutation(string name, Section settings) => ReadSize(settings) switch
    {
        null => throw settings.Missing("size", "It is the number of items to order."),
        { Rank: 2 } => throw settings.Refuse("size", "must be one number, since a permutation cannot be a matrix."),
        { } shape => Variable.Permutation(name, shape.Length),
    };

    /// <summary>A variable whose elements each take so many values, counted from zero.</summary>
    private static Variable Counting(string name, VariableKind kind, Section settings, int values)
    {
        var shape = ReadSize(settings) ?? Shape.Scalar;
        return Shaped(name, kind, shape, new double[shape.Length], [.. Enumerable.Repeat(values - 1.0, shape.Length)]);
    }
}
