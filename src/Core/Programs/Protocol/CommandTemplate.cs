using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OptCluster.Model;

namespace OptCluster.Programs.Protocol;

/// <summary>
/// A command whose words may hold <c>{name}</c> or <c>{name[index]}</c>. Braces around anything but a variable are left
/// alone, and so is <c>${name}</c>, since a word may be a line of awk, Python or shell.
/// </summary>
internal sealed partial class CommandTemplate(IReadOnlyList<string> words, SearchSpace space)
{
    private readonly Dictionary<string, Variable> variables = space.Variables.ToDictionary(variable => variable.Name);

    public IReadOnlyList<string> Words => words;

    /// <summary>The first placeholder, if there is any.</summary>
    public string? FirstPlaceholder => Placeholders.FirstOrDefault()?.Value;

    /// <summary>The first placeholder whose index its variable does not have.</summary>
    public string? FirstBadIndex =>
        Placeholders.FirstOrDefault(match => IndexOf(match) >= variables[match.Groups["name"].Value].Size)?.Value;

    private IEnumerable<Match> Placeholders =>
        words.SelectMany(word => Placeholder().Matches(word)).Where(match => variables.ContainsKey(match.Groups["name"].Value));

    public string[] Fill(double[] values) =>
        [.. words.Select(word => Placeholder().Replace(word, match => Substitute(match, values)))];

    [GeneratedRegex(@"(?<!\$)\{(?<name>[^{}\[\]]+)(\[(?<index>[0-9]{1,9})\])?\}")]
    private static partial Regex Placeholder();

    private static int? IndexOf(Match match) =>
        match.Groups["index"] is { Success: true } index ? int.Parse(index.Value, CultureInfo.InvariantCulture) : null;

    private string Substitute(Match match, double[] values)
    {
        if (!variables.TryGetValue(match.Groups["name"].Value, out var variable))
        {
            return match.Value;
        }

        var index = IndexOf(match);
        if (index is not null || !variable.IsArray)
        {
            return ValueText.Of(variable, values[variable.Offset + (index ?? 0)]);
        }

        var elements = values.Skip(variable.Offset).Take(variable.Size).Select(value => ValueText.Of(variable, value));
        return new StringBuilder("[").AppendJoin(',', elements).Append(']').ToString();
    }
}
