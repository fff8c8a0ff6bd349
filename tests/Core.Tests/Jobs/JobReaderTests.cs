using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Model;
using OptCluster.Search;

namespace OptCluster.Tests.Jobs;

public sealed class JobReaderTests
{
    private const string Line = "problem: {variables: {x: {min: 0, max: 1}}, minimize: x}\n";

    [Fact]
    public void Every_stop_rule_is_read()
    {
        var job = TestJobs.Read(Line + "stop: {evaluations: 1e6, generations: 1_000, target: -2.5, time: 1h30m, stall: '500'}");

        Assert.Equal(new StopRules(1_000_000, 1_000, -2.5, TimeSpan.FromMinutes(90), 500), job.Stop);
    }

    [Theory]
    [InlineData("90s", 90)]
    [InlineData("10M", 600)]
    [InlineData("1.5 hours", 5_400)]
    [InlineData("2d", 172_800)]
    [InlineData("250ms", 0.25)]
    [InlineData("45", 45)]
    public void A_time_is_read_as_people_write_it(string time, double seconds) =>
        Assert.Equal(TimeSpan.FromSeconds(seconds), TestJobs.Read(Line, $"stop.time={time}").Stop.Time);

    [Theory]
    [InlineData("", 1, 100_000L)]
    [InlineData("stop:", 30, 300_000L)]
    [InlineData("stop: {target: 0}", 1_000, 2_000_000L)]
    [InlineData("stop: {time: 1m}", 1, null)]
    [InlineData("stop: {stall: 100}", 1, null)]
    public void The_default_budget_applies_only_where_nothing_else_would_end_the_job(string stop, int size, long? budget)
    {
        var job = TestJobs.Read($"problem: {{variables: {{x: {{min: 0, max: 1, size: {size}}}}}, minimize: sum(x)}}\n{stop}");

        Assert.Equal(budget, job.Stop.Evaluations);
    }

    [Fact]
    public void The_name_comes_from_the_file_and_a_drawn_seed_is_kept_in_the_source()
    {
        var job = JobReader.Read(new JobSource("jobs/my beam.yaml", Line));

        Assert.Equal("my beam", job.Name);
        Assert.InRange(job.Seed, 0, int.MaxValue);
        Assert.Equal(job.Seed, JobReader.Read(job.Source).Seed);
        Assert.Equal(9, JobReader.Read(new JobSource("job.yaml", Line + "seed: 3") { Seed = 9 }).Seed);
    }

    [Fact]
    public void Every_type_of_variable_is_read()
    {
        var variables = TestJobs.Read("""
            problem:
              variables:
                длина: {min: -1, max: 1}
                n: {type: integer, min: 0, max: 5e9}
                v: {min: [0, 1], max: 2}
                grade: {type: choice, values: [al_7075, no, "1.10", 007, null]}
                gauge: {values: [1.5, 2]}
              minimize: длина + n + sum(v) + gauge
            """).Problem.Space.Variables;

        Assert.Equal(
            [VariableKind.Real, VariableKind.Integer, VariableKind.Real, VariableKind.Choice, VariableKind.Choice],
            variables.Select(each => each.Kind));
        Assert.Equal([5e9], variables[1].Max);
        Assert.Equal([0, 1, 2, 2], variables[2].Min.Concat(variables[2].Max));
        Assert.Equal(
            [new("al_7075", null), new("no", null), new("1.10", null), new("007", null), new Choice("null", null)],
            variables[3].Choices);
        Assert.Equal([1.5, 2], variables[4].Choices.Select(choice => choice.Number));
    }

    [Theory]
    [InlineData("{min: 5, max: 1}", "problem.variables.x.min must not be above max")]
    [InlineData("{min: 0, max: .inf}", "problem.variables.x has no finite max")]
    [InlineData("{min: 0, max: 1e200}", "problem.variables.x.max must be from")]
    [InlineData("{min: 0}", "problem.variables.x has no finite max")]
    [InlineData("{min: 0, max: }", "problem.variables.x has no finite max")]
    [InlineData("{mni: 0, max: 1}", "Did you mean 'min'?")]
    [InlineData("{min:0, max: 1}", "Put a space after the colon")]
    [InlineData("{type: int, min: 0, max: 1}", "Did you mean 'integer'?")]
    [InlineData("{type: integer, min: 0.5, max: 3}", "must be a whole number")]
    [InlineData("{min: [0, 0], max: 1, size: 3}", "a number for each of the 3 elements")]
    [InlineData("{type: choice, values: []}", "is empty")]
    [InlineData("{type: choice, values: [1, 1.0]}", "twice")]
    [InlineData("{type: permutation}", "problem.variables.x.size is missing")]
    [InlineData("[0, 1]", "must be like {min: 0, max: 1}")]
    public void A_bad_variable_is_refused_by_name_and_place(string variable, string cause)
    {
        var message = TestJobs.Refusal($"problem:\n  minimize: 1\n  variables:\n    x: {variable}");

        Assert.StartsWith("job.yaml:4:", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("# nothing yet", "the file is empty")]
    [InlineData("- a\n- b", "a job must be keys with values")]
    [InlineData("name: x", "problem is missing")]
    [InlineData("problme: {}", "Did you mean 'problem'?")]
    [InlineData("problem: {bultin: sphere}", "Did you mean 'builtin'?")]
    [InlineData("problem: {variables: {x: {min: 0, max: 1}}, minimise: x}", "Did you mean 'minimize'?")]
    [InlineData("problem: {builtin: sphere, variables: {}}", "cannot stand with")]
    [InlineData(Line + "stop: {evals: 5}", "Did you mean 'evaluations'?")]
    [InlineData(Line + "stop: {evaluations: 0}", "stop.evaluations must be at least 1")]
    [InlineData(Line + "stop: {time: soon}", "such as 90s")]
    [InlineData(Line + "stop: {time: -5s}", "such as 90s")]
    [InlineData(Line + "algorithm: atuo", "Did you mean 'auto'?")]
    [InlineData(Line + "algorithm: {name: de, ilands: 2}", "Did you mean 'islands'?")]
    [InlineData(Line + "---\n" + Line, "a second document")]
    public void A_mistake_is_named(string yaml, string cause) => Assert.Contains(cause, TestJobs.Refusal(yaml));

    [Fact]
    public void An_extension_changes_the_stop_rules_but_not_what_the_algorithm_was_configured_from()
    {
        var first = TestJobs.Read(Line + "stop: {evaluations: 500}");
        var extended = JobReader.Read(first.Source with { Extensions = ["stop.evaluations=9000", "stop.time=1m"] });

        Assert.Equal(new StopRules(9_000, Time: TimeSpan.FromMinutes(1)), extended.Stop);
        Assert.Equal(first.AlgorithmSettings.ToJsonString(), extended.AlgorithmSettings.ToJsonString());
        Assert.Contains(
            "only the stop rules",
            Assert.Throws<InputException>(() => JobReader.Read(first.Source with { Extensions = ["seed=2"] })).Message);
        Assert.Throws<InputException>(() => JobReader.CheckExtensions(["stop.evaluation=5"]));
    }
}
