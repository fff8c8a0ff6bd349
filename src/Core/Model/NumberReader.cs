using System.Globalization;
using OptCluster.Formulas.Parsing;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model.Scales;
using static System.FormattableString;

namespace OptCluster.Model;

/// <summary>Reads a real or an integer variable: its bounds, its scale, and its step or series.</summary>
internal sealed class NumberReader(string name, VariableKind kind, Section settings)
{
    // Just under four decades, so that rounding cannot decide it.
    private const double WideRatio = 9_999.999;

    private static readonly string[] ScaleNames = ["linear", "log"];

    private bool IsInteger => kind == VariableKind.Integer;

    public Variable Read()
    {
        var (lower, upper) = (BoundsReader.ShapeOf(settings.Find("min")), BoundsReader.ShapeOf(settings.Find("max")));
        var shape = VariableReader.ReadSize(settings) ?? (upper is { Rank: 2 } ? upper : lower ?? upper) ?? Shape.Scalar;
        var isLog = ReadIsLog();
        var step = ReadStep();
        var series = settings.Find("series")?.AsKeyword(settings.NameOf("series"), PreferredNumbers.Names);
        settings.RefuseUnknownKeys();

        var min = BoundsReader.Read(settings, "min", kind, shape);
        var max = BoundsReader.Read(settings, "max", kind, shape);
        var variable = VariableReader.Shaped(name, kind, shape, min, max) with
        {
            IsLog = isLog == true && series is null,
            IsSentAsReal = !IsInteger && settings.Reading.Edition.SendsRealsAsReals,
        };
        for (var element = 0; element < variable.Size; element++)
        {
            CheckBounds(variable, element);
        }

        if (series is { } index)
        {
            return WithLadders(variable, element => SeriesOf(variable, element, PreferredNumbers.Names[index], isLog));
        }

        if (isLog is null)
        {
            WarnOfWideRange(variable, step ?? (IsInteger ? 1 : 0));
        }

        var isCurved = variable.IsLog || Enumerable.Range(0, variable.Size).Any(variable.IsOpen);
        return step is not null || (IsInteger && isCurved)
            ? WithLadders(variable, element => StepsOf(variable, element, step ?? 1))
            : variable;
    }

    private static string For(Variable variable, int element) => variable.IsArray ? $" for {variable.NameOf(element)}" : "";

    private static string RangeText(Variable variable, int element)
    {
        static string Text(double bound) => double.IsFinite(bound) ? Invariant($"{bound}") : bound < 0 ? "-inf" : "inf";

        return $"the range{For(variable, element)} from {Text(variable.Min[element])} to {Text(variable.Max[element])}";
    }

    /// <summary>Gives each element its values, and draws each finite bound in to the nearest of them.</summary>
    private static Variable WithLadders(Variable variable, Func<int, Ladder> build)
    {
        Dictionary<(double, double), Ladder> byBounds = [];
        var ladders = new Ladder[variable.Size];
        for (var element = 0; element < ladders.Length; element++)
        {
            var bounds = (variable.Min[element], variable.Max[element]);
            ladders[element] = byBounds[bounds] = byBounds.GetValueOrDefault(bounds) ?? build(element);
        }

        // A log scale cannot be open towards zero in steps.
        bool HasLeast(Ladder ladder, double min) => double.IsFinite(min) || (variable.IsLog && ladder.First > 0);

        return variable with
        {
            Ladders = ladders,
            Min = [.. ladders.Zip(variable.Min, (each, min) => HasLeast(each, min) ? each.First : min)],
            Max = [.. ladders.Zip(variable.Max, (each, max) => double.IsFinite(max) ? each.Last : max)],
        };
    }

    /// <summary>Null if the job does not say.</summary>
    private bool? ReadIsLog()
    {
        var scale = settings.Find("scale")?.AsKeyword(settings.NameOf("scale"), ScaleNames);
        bool? byScale = scale is { } index ? ScaleNames[index] == "log" : null;
        var byFlag = settings.Find("log")?.AsFlag(settings.NameOf("log"));
        if (byScale is not null && byFlag is not null && byScale != byFlag)
        {
            throw settings.Refuse("log", "contradicts scale. Keep one of the two.");
        }

        return byScale ?? byFlag;
    }

    private double? ReadStep()
    {
        var what = settings.NameOf("step");
        if (settings.Find("step")?.EvaluateFormulas(what, settings.Reading) is not { } node)
        {
            return null;
        }

        var step = node.AsNumber(what, max: double.MaxValue);
        return step switch
        {
            <= 0 => throw node.Mismatch(what, "above 0", " For a variable without steps, leave it out."),
            _ when IsInteger && !double.IsInteger(step) =>
                throw node.Mismatch(what, "a whole number", " For finer steps, leave out type: integer."),
            _ => node.AsNumber(what, 0, IsInteger ? Limits.IntegerBound : Limits.Bound),
        };
    }

    private void CheckBounds(Variable variable, int element)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        if (min > max)
        {
            throw settings.Refuse(
                "min", Invariant($"must not be above max, but{For(variable, element)} it is {min} and max is {max}."));
        }

        // With no min at all, a log scale is open towards zero.
        var isPositive = min > 0 || (max > 0 && !settings.Has("min"));
        if (variable.IsLog && !isPositive && max >= 0)
        {
            throw settings.Refuse(
                settings.Has("scale") ? "scale" : "log",
                $"asks for a log scale, which cannot reach or cross zero, as {RangeText(variable, element)} does. "
                    + $"Give both bounds the same sign, as in min: {(IsInteger ? "1" : "1e-6")}, or use a linear scale.");
        }
    }

    private Steps StepsOf(Variable variable, int element, double step)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        var startsAtStep = variable.IsLog && max > 0 && double.IsInfinity(min);
        min = startsAtStep ? Math.Min(step, max) : min;

        var reach = IsInteger ? Limits.IntegerBound : Math.Min(step / Steps.FinestShare, Limits.Bound);
        if (new[] { min, max }.Any(bound => double.IsFinite(bound) && Math.Abs(bound) > reach))
        {
            throw settings.Refuse(
                "step",
                $"is too fine for {RangeText(variable, element)}, as numbers have 15 digits. Leave it out, or raise it.");
        }

        var steps = new Steps(min, max, step, reach);
        if (steps.Count == 1 && min < max && !variable.IsOpen(element))
        {
            throw settings.Refuse(
                "step",
                Invariant($"is {step}, which is wider than {RangeText(variable, element)}, so only {min} would be tried. ")
                    + "Make the step smaller, or the range wider.");
        }

        return steps;
    }

    private PreferredNumbers SeriesOf(Variable variable, int element, string series, bool? isLog)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        if (settings.Has("step") || isLog == false)
        {
            var other = settings.Has("step") ? "step" : "a linear scale";
            throw settings.Refuse("series", $"cannot stand with {other}, since it sets the spacing itself. Keep one of the two.");
        }

        if (min <= 0 || double.IsInfinity(max))
        {
            throw settings.Refuse(
                "series",
                $"repeats in every decade, so it has no end in {RangeText(variable, element)}. "
                    + "Give two bounds above 0, as in min: 100, max: 1e6.");
        }

        var numbers = new PreferredNumbers(int.Parse(series[1..], CultureInfo.InvariantCulture), min, max, IsInteger);
        if (numbers.Count == 0)
        {
            throw settings.Refuse(
                "series",
                $"is {series}, which has no value in {RangeText(variable, element)}. Widen it, or take a finer series.");
        }

        return numbers;
    }

    private void WarnOfWideRange(Variable variable, double step)
    {
        for (var element = 0; element < variable.Size; element++)
        {
            var (min, max) = (variable.Min[element], variable.Max[element]);
            var (near, far) = max < 0 ? (-max, -min) : (min, max);

            // A count from 1 is much like a range from 0: its author may simply have wanted at least one.
            var wide = near <= step ? 10 * WideRatio : WideRatio;
            if (near > 0 && double.IsFinite(far) && far / near >= wide)
            {
                settings.Reading.Warn(
                    settings.Place,
                    "scale",
                    $"{name} is searched evenly over {RangeText(variable, element)}, so small magnitudes are seldom tried. "
                        + "Add scale: log to give each magnitude an equal share, or scale: linear if this is what you mean.");
                return;
            }
        }
    }
}
