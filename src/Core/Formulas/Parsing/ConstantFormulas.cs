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

    // An empty text, an infinity, NaN, or digits with commas: advice on formulas would not help with these.
    [GeneratedRegex(@"^\s*[-+−]?(?:|\.?(?i:inf|infinity|nan)|∞|[0-9.]+,[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*$")]
    private static partial Regex MalformedNumber();
}
