using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>Reads the user's <c>groups</c>: lists of variables, elements and slices. Whatever no group names makes one more part.</summary>
internal static partial class GroupsReader
{
    public static Part[] Read(Node node, Section options, SearchSpace space)
    {
        var name = options.NameOf("groups");
        var variables = space.Variables.ToDictionary(variable => variable.Name);
        var taken = new bool[space.Dimensions];
        List<Part> parts = [];
        foreach (var group in node.AsList(name))
        {
            List<int> genes = [];
            foreach (var member in group is ListNode list ? list.Items : [group])
            {
                foreach (var gene in GenesOf(member, name, variables))
                {
                    genes.Add(taken[gene]
                        ? throw new InputException(member.Place, $"{name} names {Part.Of([gene], space).Label} twice. Keep it in one group.")
                        : gene);
                    taken[gene] = true;
                }
            }

            parts.Add(genes.Count > 0
                ? Part.Of(genes, space)
                : throw new InputException(group.Place, $"{name} has an empty group. Name a variable in it, or remove it."));
        }

        int[] rest = [.. Enumerable.Range(0, space.Dimensions).Where(gene => !taken[gene])];
        if (rest.Length > 0)
        {
            parts.Add(Part.Of(rest, space));
        }

        options.Resolved["groups"] = new JsonArray([.. parts.Select(part => new JsonArray([.. part.Label.Split(", ").Select(run => (JsonNode)run)]))]);
        return [.. parts];
    }

    private static IEnumerable<int> GenesOf(Node member, string name, Dictionary<string, Variable> variables)
    {
        var match = Reference().Match(member.AsText($"each member of {name}"));
        if (!match.Success || !variables.TryGetValue(match.Groups["name"].Value, out var variable))
        {
            throw member.Mismatch(
                $"each member of {name}", $"a variable ({string.Join(", ", variables.Keys.Take(10))}), or a part of one such as \"x[3]\" or \"x[0:10]\"");
        }

        int Bound(string group, int fallback) =>
            !int.TryParse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture, out var index) ? fallback : index < 0 ? index + variable.Size : index;

        var start = Bound("start", 0);
        var end = match.Groups["start"].Success && !match.Groups["colon"].Success ? start + 1 : Bound("end", variable.Size);
        return start >= 0 && start < end && end <= variable.Size
            ? Enumerable.Range(variable.Offset + start, end - start)
            : throw member.Mismatch($"each member of {name}", FormattableString.Invariant($"one or more of the {variable.Size} elements of {variable.Name}"));
    }

    [GeneratedRegex(@"^\s*(?<name>[^\[\s]+)\s*(\[\s*(?<start>-?[0-9]{1,9})?\s*((?<colon>:)\s*(?<end>-?[0-9]{1,9})?\s*)?\]\s*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Reference();
}
