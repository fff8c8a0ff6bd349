using System.Globalization;
using System.Text.RegularExpressions;
using OptCluster.Formulas.Terms;
using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Formulas.Parsing;

/// <summary>Lets a bound or a starting value be a formula of constants, such as <c>-pi</c> or <c>2^10</c>.</summary>
internal static partial class ConstantFormulas
{
    /// <summary>
    /// The value, or the list of values, with each formula replaced by its number. Anything else is returned unchanged,
    /// for the caller to check. Warnings go to <paramref name="reading"/>.
    /// </summary>
    public static Node EvaluateFormulas(this Node node, string what, Reading? reading = null) => node switch
    {
        ListNode list => list with { Items = [.. list.Items.Select(item => item.EvaluateFormulas(what, reading))] },
        ScalarNode scalar when IsFormula(scalar.Text) =>
            new ScalarNode(scalar.Place, Evaluate(scalar, what, reading)[0].ToString("R", CultureInfo.InvariantCulture))
            {
                Formula = scalar.Text,
            },
        _ => node,
    };

    /// <summary>Whether a formula of constants is a count, as <c>2^10</c> is and <c>10/2</c> is not.</summary>
    public static bool IsWhole(ScalarNode formula, string what) => Evaluate(formula, what, reading: null).IsWhole;

    private static bool IsFormula(string text) => !NodeValues.TryParseNumber(text, out _) && !MalformedNumber().IsMatch(text);

    private static Constant Evaluate(ScalarNode formula, string what, Reading? reading)
    {
        RefusePrefix(formula, what);
        try
        {
            var scope = new Scope { IsForOneConstant = true, Reading = reading ?? new Reading(Edition.Current) };
            var term = FormulaParser.Parse(formula, what, scope);
            if (term is not Constant { Length: 1 } number)
            {
                throw new InputException(formula.Place, "This is a text.");
            }

            return number;
        }
        catch (InputException mistake)
        {
            throw mistake.After($"{what} must be a finite number, or a formula such as 2*pi.");
        }
    }

    /// <summary>The advice has an "if", since the m of <c>5m</c> may as well be metres.</summary>
    private static void RefusePrefix(ScalarNode formula, string what)
    {
        if (Prefixed().Match(formula.Text) is not { Success: true } match)
        {
            return;
        }

        var prefix = match.Groups["prefix"].Value;
        var exponent = prefix switch
        {
            "f" => "e-15",
            "p" => "e-12",
            "n" => "e-9",
            "u" or "µ" or "μ" => "e-6",
            "m" => "e-3",
            "k" or "K" => "e3",
            "G" => "e9",
            _ => "e6",
        };
        var decimals = match.Groups["decimals"] is { Success: true } digits ? $".{digits.Value}" : "";
        throw formula.Mismatch(
            what,
            "a number without a prefix or a unit",
            $" If {prefix} stands for 1{exponent}, write {match.Groups["number"].Value}{decimals}{exponent}.");
    }

    // As on a circuit diagram: 1k, 4.7 uF, or 4k7 for 4.7k.
    [GeneratedRegex(
        @"^\s*(?<number>[-+−]?[0-9]*\.?[0-9]+) ?(?<prefix>(?i:meg)|[fpnuµμmkKMG])(?<decimals>(?<!\..*)[0-9]+)?"
        + @"(?:Hz|[Oo]hms?|[\u03A9\u2126FHVAWsm])?\s*$")]
    private static partial Regex Prefixed();

    // An empty text, an infinity, NaN, or digits with commas: advice on formulas would not help with these.
    [GeneratedRegex(@"^\s*[-+−]?(?:|\.?(?i:inf|infinity|nan)|∞|[0-9.]+,[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*$")]
    private static partial Regex MalformedNumber();
}
