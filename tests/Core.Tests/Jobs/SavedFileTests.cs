using System.Text;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Jobs;

namespace OptCluster.Tests.Jobs;

/// <summary>A file as people really save it gives the same answer as a clean one, or a message that names the cause.</summary>
public sealed class SavedFileTests
{
    private const string Clean = """
        seed: 4
        problem:
          variables:
            größe: {min: -0.5, max: 2}
            n: {type: integer, min: 1, max: 9}
          minimize: (größe - 1)^2 + n
        algorithm: {name: de, topology: ring}
        stop: {evaluations: 300}
        """;

    private const string Json = """
        // A comment before it.
        {"$schema": "optcluster.schema.json", "seed": "4", /* and one inside */
        	"Problem": {"variables": {"größe": {"min": -0.5, "max": 2,}, "n": {"type": "integer", "min": 1, "max": 9}},
        		"minimize": "(gr\u00f6ße - 1)^2 + n"},
        	"algorithm": "de", "name": null, "stop": {"evaluations": 3e2},
        }
        """;

    private const string Untidy = """
        ---
        SEED :  "4"
        Problem:
            Variables:
                größe: &wide {MIN: "−0.5 ", Max: 2.0}
                n: {<<: *wide, Type: INTEGER, MIN: 1, Max: 9}
            Minimize: >
                (größe - 1)^2
                + n
            constraints:
        	# a comment after a tab
        Algorithm: {Name: DE, " topology ": Ring}
        Stop:	{Evaluations: 3_00, Time: ~}
        ...
        """;

    public static TheoryData<string, byte[]> Forms => new()
    {
        { "bom.yaml", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Clean)] },
        { "utf16.yaml", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Clean.ReplaceLineEndings("\r\n"))] },
        { "utf16-big.yaml", [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(Clean)] },
        { "utf16-unmarked.yaml", Encoding.Unicode.GetBytes(Clean) },
        { "utf16-big-unmarked.json", Encoding.BigEndianUnicode.GetBytes(Json) },
        { "utf32.yaml", [.. Encoding.UTF32.Preamble, .. Encoding.UTF32.GetBytes(Clean)] },
        { "code-page.yaml", Encoding.Latin1.GetBytes(Clean + "\r\n\u001A") },
        { "old-mac.yaml", Encoding.UTF8.GetBytes(Clean.ReplaceLineEndings("\r")) },
        { "from-a-web-page.yaml", Encoding.UTF8.GetBytes(Clean.Replace(' ', '\u00A0')) },
        { "commented.json", Encoding.UTF8.GetBytes(Json) },
        { "json.txt", Encoding.UTF8.GetBytes(Json) },
        { "untidy.yml", Encoding.UTF8.GetBytes(Untidy) },
    };

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Every_form_gives_the_same_answer(string name, byte[] content)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf(name), content);

        var result = await TestJobs.Run(JobReader.Load(folder.PathOf(name)));

        Assert.Equal((await TestJobs.Run(Clean)).Fingerprint, result.Fingerprint);
        Assert.Equal(["größe", "n"], result.Best.Variables.Keys);
    }

    [Theory]
    [InlineData("a:\n\tb: 1", "f:2", "indented with a tab")]
    [InlineData("a:\n  b: 1\n\tc: 2", "f:3", "indented with a tab")]
    [InlineData("a:\n  b: {c: 1}\n  \td: 2", "f:3", "indented with a tab")]
    [InlineData("a:\n\t- 1", "f:2", "indented with a tab")]
    [InlineData("a: 1\nb: 2\na: 3", "f:3:1", "'a' is repeated: it is also on line 1")]
    [InlineData("a: {min: 0,5, max: 2}", "f:1:10", "the comma splits '0,5'")]
    [InlineData("a: {min: -1,5, max: 1,5}", "f:1:10", "the comma splits '-1,5'")]
    [InlineData("a: {evaluations: 100,000}", "f:1:18", "the comma splits '100,000'")]
    [InlineData("a: [0,5, 1,5]", "f:1:5", "the comma splits '0,5'")]
    [InlineData("a: [0,05]", "f:1:5", "the comma splits '0,05'")]
    [InlineData("a: [x >= 0,5]", "f:1:5", "the comma splits 'x >= 0,5'")]
    [InlineData("a: [max(x, y) <= 1]", "f:1:5", "put a value in quotes")]
    [InlineData("a: [x[0] <= 1]", "f:1", "put a value in quotes")]
    [InlineData("a: [x[0] >= 1]", "f:1", "put a value in quotes")]
    [InlineData("a: [x[0] >= 1]", "f:1", "after a dash")]
    [InlineData("a: *b", "f:1:4", "no anchor 'b'")]
    [InlineData("a: &a [*a]", "f:1:8", "no anchor 'a'")]
    [InlineData("a: \"C:\\data\"", "f:1", "forward slashes")]
    public void A_yaml_mistake_is_explained(string yaml, string place, string cause) =>
        AssertRefused(() => YamlReader.Read(yaml, "f"), place, cause);

    [Theory]
    [InlineData("{\n\"é\": 1,\n \"é\": 2}", "f:3:2", "is repeated")]
    [InlineData("{\n\"min\": 0,5}", "f:2", "the number '0,5' has a comma")]
    [InlineData("{\"a\": 1} 2", "f:1:10", "not valid JSON")]
    [InlineData("{\"a\": [1", "f:1", "not valid JSON")]
    [InlineData("{\"a\": \"\\ud800\"}", "f:1:7", "half of a character")]
    public void A_json_mistake_is_explained(string json, string place, string cause) =>
        AssertRefused(() => JsonReader.Read(json, "f"), place, cause);

    [Theory]
    [InlineData("[1,2,3]", 3)]
    [InlineData("[0,5]", 2)]
    [InlineData("[1.5,2.5, 3]", 3)]
    [InlineData("[1,2,3, 4,5,6]", 6)]
    [InlineData("[01,02]", 2)]
    public void Plain_lists_without_spaces_are_left_alone(string yaml, int count) =>
        Assert.Equal(count, YamlReader.Read(yaml, "f").AsList("it").Count);

    [Fact]
    public void A_key_repeated_in_another_case_is_refused() =>
        Assert.Contains("'Seed' is repeated", TestJobs.Refusal(Clean + "\nSeed: 5"));

    [Fact]
    public void A_binary_file_is_refused() =>
        AssertRefused(() => TextDecoder.Decode([0x50, 0x4B, 3, 4, 0, 0, 0, 0, 8, 0x21], "f"), "f", "not a text file");

    [Theory]
    [InlineData("a: x + oops", 1, 8)]
    [InlineData("a: 'x + ''y'' + oops'", 1, 17)]
    [InlineData("a: x +\n   oops", 2, 4)]
    [InlineData("a: >- # or\n  x +\n  oops", 3, 3)]
    public void A_character_of_a_scalar_knows_its_place(string yaml, int line, int column)
    {
        var scalar = (ScalarNode)YamlReader.Read(yaml, "f").AsMap("it").Entries[0].Value;

        Assert.Equal(new Place("f", line, column), scalar.PlaceOf(scalar.Text.IndexOf("oops", StringComparison.Ordinal)));
    }

    private static void AssertRefused(Func<object> read, string place, string cause)
    {
        var message = Assert.Throws<InputException>(read).Message;

        Assert.StartsWith($"{place}:", message);
        Assert.Contains(cause, message);
    }
}
