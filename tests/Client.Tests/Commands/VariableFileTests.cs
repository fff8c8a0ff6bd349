using System.Globalization;
using System.Text.Json.Nodes;
using OptCluster.Reports;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Commands;

/// <summary>What the console prints and writes shows values, and never genes.</summary>
public sealed class VariableFileTests : IDisposable
{
    private const string Columns = "rate,wall,on,m[0][0],m[0][1],width";

    private const string Text = """
        seed: 1
        problem:
          variables:
            rate: {min: 1e-6, max: 1, scale: log, unit: "<i>\e[31m"}
            wall: {min: 0.5, max: 12, step: 0.1, unit: mm}
            on: {type: boolean}
            m: {values: [a, "=b"], size: [1, 2], when: on}
            width: 100
          program: {command: [sh, -c, "echo {wall}"], outputs: [echoed]}
          minimize: echoed + rate
          start: [{rate: 0.001, wall: 0.8, on: false}, {rate: 1e-6, wall: 0.6, on: true, m: [["=b", a]]}]
        stop: {evaluations: 40}
        """;

    private readonly Workspace workspace = new();

    public VariableFileTests() => workspace.Write("job.yaml", Text);

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Validate_scores_the_start_as_it_is_written()
    {
        var point = JsonNode.Parse((await workspace.Run("validate job.yaml --json")).Output)["point"];

        Assert.Equal("""{"rate":0.001,"wall":0.8,"on":false,"m":null,"width":100}""", point["variables"].ToJsonString());
        Assert.Matches(@"wall +0\.8 mm\n +on +false\n +m +\(inactive\)\n", (await workspace.Run("validate job.yaml")).Output);
    }

    [Fact]
    public async Task Each_row_of_the_evaluations_is_scored_from_its_own_values()
    {
        await workspace.Run("run job.yaml --out out");

        var lines = Lines("out/evaluations.csv");
        Assert.StartsWith($"island,sequence,{Columns},echoed,objective,", lines[0]);
        Assert.StartsWith("0,0,0.001,0.8,false,,,100,0.8,0.801,", lines[1]);
        Assert.StartsWith("0,1,1E-06,0.6,true,'=b,a,100,0.6,", lines[2]);
        Assert.All(
            lines.Skip(1).Select(line => line.Split(',')),
            cells => Assert.Equal(Number(cells[2]) + Number(cells[3]), Number(cells[9])));
    }

    [Fact]
    public async Task A_unit_is_only_ever_text()
    {
        var (output, _) = await workspace.Run("run job.yaml --out out --set stop.evaluations=2");

        Assert.Matches(@"wall +0\.6 mm\n", output);
        Assert.Contains("1e-06 <i>", output);
        Assert.DoesNotContain('\e', output);
        Assert.Contains("0.6 mm", workspace.Read("out/report.html"));
        Assert.Contains("1e-06 &lt;i&gt;", workspace.Read("out/report.html"));
    }

    [Fact]
    public async Task A_front_has_the_same_columns_whether_or_not_an_array_is_active()
    {
        await workspace.Run("run job.yaml --out out --set stop.evaluations=2 --set problem.minimize={a:\ton,b:\techoed}");

        string[] expected =
        [
            $"a,b,{Columns},echoed,violation",
            "0,0.8,0.001,0.8,false,,,100,0.8,0",
            "1,0.6,1E-06,0.6,true,'=b,a,100,0.6,0",
        ];
        Assert.Equal(expected, Lines("out/front.csv"));
    }

    [Theory]
    [InlineData("{min: 1e-12, max: 1, scale: log}", "1e-11", "No variable is at a bound")]
    [InlineData("{min: 1e-12, max: 1, scale: log}", "1e-12", "1 variable at a bound")]
    [InlineData("{min: 0, max: 1.05, step: 0.1}", "1", "1 variable at a bound")]
    [InlineData("{min: 0, max: 1, step: 1}", "1", "No variable is at a bound")]
    [InlineData("{min: 0}", "1e-12", "No variable is at a bound")]
    [InlineData("{min: 0}", "0", "1 variable at a bound")]
    [InlineData("{min: 0, max: 1, size: 2, when: false}", "null", "No variable is at a bound")]
    [InlineData("{type: boolean}", "true", "No variable is at a bound")]
    public async Task A_bound_is_judged_on_the_variables_own_scale(string definition, string value, string finding)
    {
        var job = TestJobs.Read(
            $"{{problem: {{variables: {{x: {definition}}}, minimize: 0, start: {{x: {value}}}}}, stop: {{evaluations: 1}}}}");

        Assert.Equal(finding, BoundsCheck.Of(job.Problem.Space, (await TestJobs.Run(job)).Best).Finding);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[] Lines(string file) => File.ReadAllLines(workspace.PathOf(file));
}
