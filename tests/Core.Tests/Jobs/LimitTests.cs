using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using OptCluster.Input;
using OptCluster.Input.Files;

namespace OptCluster.Tests.Jobs;

public sealed class LimitTests
{
    private static readonly Dictionary<string, Func<string>> TooMuch = new()
    {
        ["larger than 4 MB"] = () => new string('#', Limits.JobFileBytes + 1),
        ["nested more than 64 deep"] = () => "a: " + new string('[', 100_000),
        ["more than 64 deep"] = () => "// JSON\n" + new string('[', 100_000),
        ["keys and values, which"] = () => "a: [" + string.Concat(Enumerable.Repeat("a, ", Limits.DocumentValues)) + "]",
        ["with its aliases written out"] = () =>
            "a0: &a0 [x, x]\n" + string.Concat(
                Enumerable.Range(1, 60).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n")),
        ["aliases, which"] = () => "a: &a 1\nb: [" + string.Concat(Enumerable.Repeat("*a, ", Limits.YamlAliases + 1)) + "]",
        ["size must be from 1 to 100,000"] = () => "problem: {variables: {x: {min: 0, max: 1, size: 2e9}}, minimize: 1}",
        ["more than 100,000 numbers"] = () => "problem: {variables: {x: &x {min: 0, max: 1, size: 60000}, y: *x}, minimize: 1}",
        ["islands must be from 1 to 4,096"] =
            () => "problem: {builtin: sphere, dimensions: 2}\nalgorithm: {name: de, islands: 1e9}",
        ["population is too large"] =
            () => "problem: {builtin: sphere, dimensions: 1000}\nalgorithm: {name: de, population: 1e6}",
    };

    public static TheoryData<string> Causes => [.. TooMuch.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Input_past_a_limit_is_refused_without_being_built(string cause)
    {
        var yaml = TooMuch[cause]();
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(cause, TestJobs.Refusal(yaml));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 600_000_000);
    }

    [Theory]
    [InlineData("minimize: sum([", "])", "A formula may list 1,000,000 items")]
    [InlineData("minimize: sum([[", "], [1]])", "A formula may list 1,000,000 items")]
    [InlineData("let:\n    long: [", "]", "keys and values, which")]
    public void A_huge_list_is_refused_before_its_items_are_read(string before, string after, string cause)
    {
        var items = string.Join(',', Enumerable.Repeat(1, Limits.ArrayLength + 1));
        var yaml = $"problem:\n  variables: {{x: {{min: 0, max: 1}}}}\n  {before}{items}{after}";
        var allocated = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(cause, TestJobs.Refusal(yaml));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, 20L * yaml.Length);
    }

    [Theory, InlineData("[1, 2] # {0}"), InlineData("[1, # {0}\n      2]")]
    public void Commas_outside_a_list_do_not_count_as_its_items(string list)
    {
        var written = list.Replace("{0}", new string(',', Limits.DocumentValues + 1));

        Assert.Equal(2, TestJobs.Read($"problem:\n  builtin: sphere\n  dimensions: 2\n  max: {written}").Problem.Space.Upper[1]);
    }

    [Fact]
    public void A_file_with_windows_line_ends_is_decoded_without_a_second_copy()
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("größe,2\r\n", 100_000)));
        var before = GC.GetAllocatedBytesForCurrentThread();

        var text = TextDecoder.Decode(bytes, "table.csv");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3L * text.Length);
        Assert.Equal(string.Concat(Enumerable.Repeat("größe,2\n", 100_000)), text);
    }

    [Fact]
    public void The_page_of_limits_states_each_one_with_its_value()
    {
        var rows = Regex.Matches(
            File.ReadAllText(Repository.PathOf("docs/limits.md")), @"^\|.*\| ([^|]+) \| `(\w+)` \|$", RegexOptions.Multiline);

        Assert.Equal(
            typeof(Limits)
                .GetFields()
                .Select(field => $"{field.Name} = {Show(field.Name, field.GetValue(null))}")
                .Order(StringComparer.Ordinal),
            rows.Select(row => $"{row.Groups[2]} = {row.Groups[1]}").Order(StringComparer.Ordinal));
    }

    private static string Show(string name, object limit) => Convert.ToDouble(limit, CultureInfo.InvariantCulture) switch
    {
        var bytes when name.EndsWith("Bytes", StringComparison.Ordinal) && bytes % (1 << 20) == 0 =>
            FormattableString.Invariant($"{bytes / (1 << 20)} MB"),
        >= 1e12 and var huge => huge.ToString("0.###e0", CultureInfo.InvariantCulture),
        var count => count.ToString("N0", CultureInfo.InvariantCulture),
    };
}
