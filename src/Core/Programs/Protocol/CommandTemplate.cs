using System.Globalization;
using System.Text.RegularExpressions;
using OptCluster.Model;

namespace OptCluster.Programs.Protocol;

/// <summary>
/// A command whose words may hold <c>{name}</c>, <c>{name[index]}</c> or <c>{name[row][column]}</c>. Braces around anything
/// but a variable or an input are left alone, and so is <c>${name}</c>, since a word may be a line of awk, Python or shell.
/// </summary>
internal sealed partial class CommandTemplate(IReadOnlyList<string> words, InputLayout inputs)
{
    private readonly Dictionary<string, Variable> variables = inputs.Variables.ToDictionary(variable => variable.Name);

    public IReadOnlyList<string> Words => words;

    /// <summary>The first placeholder, if there is any.</summary>
    public string? FirstPlaceholder => Placeholders.FirstOrDefault()?.Text;

    /// <summary>The first placeholder whose index its variable does not have.</summary>
    public string? FirstBadIndex => Placeholders.FirstOrDefault(placeholder => !placeholder.IsInRange)?.Text;

    /// <summary>Those that reach the program as arguments.</summary>
    public IEnumerable<Variable> Variables => Placeholders.Select(placeholder => placeholder.Variable).Distinct();

    private IEnumerable<Placeholder> Placeholders =>
        words.SelectMany(word => Braces().Matches(word)).Select(Parse).OfType<Placeholder>();

    /// <summary>The point is as <see cref="InputLayout.Complete"/> gives it.</summary>
    public string[] Fill(double[] point) =>
        [.. words.Select(word => Braces().Replace(word, match => Parse(match)?.Fill(point) ?? match.Value))];

    [GeneratedRegex(@"(?<!\$)\{(?<name>[^{}\[\]]+)(\[(?<index>[0-9]{1,9})((\]\[|, ?)(?<index>[0-9]{1,9}))?\])?\}")]
    private static partial Regex Braces();

    private Placeholder? Parse(Match match)
    {
        int[] indices = [.. match.Groups["index"].Captures.Select(index => int.Parse(index.Value, CultureInfo.InvariantCulture))];
        return variables.TryGetValue(match.Groups["name"].Value, out var variable) && (indices.Length < 2 || variable.Columns > 0)
            ? new Placeholder(match.Value, variable, indices)
            : null;
    }

    private sealed record Placeholder(string Text, Variable Variable, int[] Indices)
    {
        public bool IsInRange => Indices switch
        {
            [var row, var column] => row < Variable.Shape.Rows && column < Variable.Columns,
            [var index] => index < (Variable.Columns > 0 ? Variable.Shape.Rows : Variable.Size),
            _ => true,
        };

        public string Fill(double[] point)
        {
            static string List(IEnumerable<string> items) => $"[{string.Join(',', items)}]";
            string Element(int element) => ValueText.Of(Variable, point[Variable.Offset + element]);
            string Row(int row) => List(Enumerable.Range(row * Variable.Columns, Variable.Columns).Select(Element));

            return Indices switch
            {
                _ when !Variable.IsArray || Variable.IsBlankIn(point) => Element(0),
                [var row, var column] => Element((row * Variable.Columns) + column),
                [var index] => Variable.Columns > 0 ? Row(index) : Element(index),
                _ when Variable.Columns > 0 => List(Enumerable.Range(0, Variable.Shape.Rows).Select(Row)),
                _ => List(Enumerable.Range(0, Variable.Size).Select(Element)),
            };
        }
    }
}
