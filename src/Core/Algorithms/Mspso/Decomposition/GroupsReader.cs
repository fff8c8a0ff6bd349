using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>
/// Reads the user's <c>groups</c>: lists of variables, elements and slices. Whatever no group names makes one more part.
/// </summary>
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
                    if (taken[gene])
                    {
                        var label = Part.Of([gene], space).Label;
                        throw new InputException(member.Place, $"{name} names {label} twice. Keep it in one group.");
                    }

                    genes.Add(gene);
                    taken[gene] = true;
                }
            }

            if (genes.Count == 0)
            {
                throw new InputException(group.Place, $"{name} has an empty group. Name a variable in it, or remove it.");
            }

            parts.Add(Part.Of(genes, space));
        }

        int[] rest = [.. Enumerable.Range(0, space.Dimensions).Where(gene => !taken[gene])];
        if (rest.Length > 0)
        {
            parts.Add(Part.Of(rest, space));
        }

        options.Resolved["groups"] = new JsonArray([.. parts.Select(ToJson)]);
        return [.. parts];
    }

    private static JsonArray ToJson(Part part) => new([.. part.Label.Split(", ").Select(run => (JsonNode)run)]);

    private static IEnumerable<int> GenesOf(Node member, string name, Dictionary<string, Variable> variables)
    {
        var subject = $"each member of {name}";
        var match = Reference().Match(member.AsText(subject));
        if (!match.Success || !variables.TryGetValue(match.Groups["name"].Value, out var variable))
        {
            var names = string.Join(", ", variables.Keys.Take(10));
            throw member.Mismatch(subject, $"a variable ({names}), or a part of one such as \"x[3]\" or \"x[0:10]\"");
        }

        var isOneElement = match.Groups["start"].Success && !match.Groups["colon"].Success;
        var start = ReadIndex(match.Groups["start"], variable) ?? 0;
        var end = isOneElement ? start + 1 : ReadIndex(match.Groups["end"], variable) ?? variable.Size;
        if (start < 0 || start >= end || end > variable.Size)
        {
            var expected = FormattableString.Invariant($"one or more of the {variable.Size} elements of {variable.Name}");
            throw member.Mismatch(subject, expected);
        }

        return Enumerable.Range(variable.Offset + start, end - start);
    }

    /// <summary>Null if the index is left out. A negative index counts from the variable's end.</summary>
    private static int? ReadIndex(Group text, Variable variable)
    {
        if (!int.TryParse(text.ValueSpan, CultureInfo.InvariantCulture, out var index))
        {
            return null;
        }

        return index < 0 ? index + variable.Size : index;
    }

    /// <summary>Matches a name, with or without an index or a slice: <c>x</c>, <c>x[3]</c>, <c>x[0:10]</c>.</summary>
    [GeneratedRegex(
        @"^\s*(?<name>[^\[\s]+)\s*(\[\s*(?<start>-?[0-9]{1,9})?\s*((?<colon>:)\s*(?<end>-?[0-9]{1,9})?\s*)?\]\s*)?$",
        RegexOptions.NonBacktracking)]
    private static partial Regex Reference();
}
