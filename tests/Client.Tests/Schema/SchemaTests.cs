using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;
using OptCluster.Client.Local;
using OptCluster.Input.Documents;
using OptCluster.Jobs;
using OptCluster.Jobs.Results;
using OptCluster.Model;
using OptCluster.Tests.Manual;

namespace OptCluster.Tests.Schema;

/// <summary>Keeps the editors' schema in step with the reader.</summary>
public sealed class SchemaTests
{
    private const string Variables = "variables: {x: {min: 0, max: 1}}, minimize: x";

    private static readonly string SchemaPath = Repository.PathOf($"schema/{Template.SchemaFile}");
    private static readonly JsonNode Stored = JsonNode.Parse(File.ReadAllText(SchemaPath));
    private static readonly JsonSchema Validator = JsonSchema.FromText(Stored.ToJsonString());

    [Fact]
    public void The_algorithms_are_those_of_the_catalogue()
    {
        var derived = Stored.DeepClone();
        derived["definitions"]["algorithm"] = AlgorithmSchema.Derive([.. SampleProblems()]);
        if (Environment.GetEnvironmentVariable("OPTCLUSTER_UPDATE_SCHEMA") is not null)
        {
            File.WriteAllText(SchemaPath, derived.ToJsonString(ResultJson.Readable.Options) + "\n");
        }

        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(derived.ToJsonString()), JsonNode.Parse(File.ReadAllText(SchemaPath))),
            "The schema is out of date. Run: "
            + "OPTCLUSTER_UPDATE_SCHEMA=1 dotnet test tests/Client.Tests --filter The_algorithms_are_those_of_the_catalogue");
    }

    /// <summary>The reader lists the keys that it knows when it meets one that it does not.</summary>
    [Theory]
    [InlineData("", "stray: 1")]
    [InlineData("stop", "problem: {" + Variables + "}\nstop: {stray: 1}")]
    [InlineData(
        "variable",
        "problem: {variables: {x: {stray: 1}}}",
        "problem: {variables: {x: {values: [1], stray: 1}}}",
        "problem: {variables: {x: {value: 1, stray: 1}}}",
        "problem: {variables: {x: {type: permutation, size: 2, stray: 1}}}")]
    [InlineData(
        "problem",
        "problem: {" + Variables + ", stray: 1}",
        "problem: {builtin: sphere, dimensions: 2, stray: 1}",
        "problem: {builtin: dtlz2, stray: 1}",
        "problem: {tsplib: ../src/Client/Templates/tour/stops.tsp, stray: 1}")]
    [InlineData(
        "fit",
        "problem: {variables: {x: {min: 0, max: 1}}, fit: {observed: '[1, 2]', predicted: 'x * [1, 2]', stray: 1}}")]
    [InlineData("table", "problem: {" + Variables + ", data: {file: cooling.csv, stray: 1}}")]
    [InlineData("program", "problem: {" + Variables + ", program: {command: [model], stray: 1}}")]
    [InlineData("plugin", "problem: {" + Variables + ", plugin: {assembly: /Model.dll, type: Model, stray: 1}}")]
    public void The_keys_are_those_that_the_reader_knows(string definition, params string[] jobs)
    {
        var refusals = Array.ConvertAll(jobs, job => TestJobs.Refusal(job));
        Assert.All(refusals, refusal => Assert.Contains("The keys here are", refusal));
        var known = refusals.SelectMany(
            refusal => Regex.Match(refusal, @"The keys here are (.*)\.$").Groups[1].Value.Split(", "));
        var schema = definition == "" ? Stored : Stored["definitions"][definition];
        var described = schema["properties"].AsObject().Select(property => property.Key);

        Assert.Equal(known.Distinct().Order(StringComparer.Ordinal), described.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Every_published_job_meets_it()
    {
        var examples = PublishedJobs.Examples.Select(path => File.ReadAllText(Repository.PathOf(path)));
        var templates = Template.Names.Select(name => Template.Named(name).Job);

        Assert.All([.. examples, .. templates, .. PublishedJobs.InTheManual.Values], job => Assert.True(Accepts(job), job));
    }

    [Theory]
    [InlineData("problem: {minimise: x}")]
    [InlineData("problem: {variables: {x: {type: float}}}")]
    [InlineData("problem: {}\nstop: {evaluations: many}")]
    [InlineData("problem: {}\nalgorithm: {name: de, topology: circle}")]
    [InlineData("problem: {}\nalgorithm: {name: de, ilands: 2}")]
    public void A_mistake_does_not_meet_it(string job) => Assert.False(Accepts(job));

    private static bool Accepts(string yaml) => Validator.Evaluate(ToJson(YamlReader.Read(yaml, "job.yaml"))).IsValid;

    private static JsonNode ToJson(Node node) => node switch
    {
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key.Text, ToJson(entry.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        ScalarNode { IsQuoted: false, Text: "true" or "false" } flag => flag.Text == "true",
        ScalarNode { IsQuoted: false } plain when NodeValues.TryParseNumber(plain.Text, out var number) => number,
        _ => node.AsText("a value"),
    };

    /// <summary>Each kind of problem, small and large, so that a default that depends on the problem is seen to.</summary>
    private static IEnumerable<Problem> SampleProblems() =>
    [
        .. Template.Names.Select(name => JobReader.Load(Repository.PathOf($"src/Client/Templates/{name}/{name}.yaml")).Problem),
        .. PublishedJobs.Examples.Select(path => JobReader.Load(Repository.PathOf(path)).Problem)
            .Where(problem => problem.Traits.HasFlag(ProblemTraits.Transport)),
        TestJobs.Read("problem: {builtin: sphere, dimensions: 50}").Problem,
        TestJobs.Read("problem: {builtin: zdt1}").Problem,
        TestJobs.Read("problem: {variables: {p: {type: permutation, size: 9}}, minimize: 'p[0]'}").Problem,
    ];
}
