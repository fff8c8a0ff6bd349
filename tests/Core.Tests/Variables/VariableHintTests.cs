namespace OptCluster.Tests.Variables;

public sealed class VariableHintTests
{
    [Theory]
    [InlineData("{low: 1e-5, high: 1}", "x.low is not a known key. The bounds are min and max")]
    [InlineData("{min: 0, UB: 1}", "min and max")]
    [InlineData("{bounds: [0, 1]}", "min and max")]
    [InlineData("{type: choice, options: [a, b]}", "{values: [a, b]}")]
    [InlineData("{min: 0, max: 1, q: 0.1}", "Write step")]
    [InlineData("{min: 0, max: 1, x0: 0.1}", "problem.start")]
    [InlineData("{type: float, min: 0, max: 1}", "Write type: real")]
    [InlineData("{type: categorical, values: [a, b]}", "Write type: choice")]
    [InlineData("{min: 0, max: None}", "leave max out, or write inf.")]
    [InlineData("{min: [0, null], max: 1}", "leave min out, or write -inf.")]
    [InlineData("{series: E24, min: 1k, max: 1e6}", "write 1e3.")]
    [InlineData("{series: E24, min: 4.7u, max: 1}", "write 4.7e-6.")]
    [InlineData("{series: E24, min: 1, max: 4k7}", "write 4.7e3.")]
    [InlineData("{min: 1, max: 2 MHz}", "write 2e6.")]
    [InlineData("{min: 0, max: 1, step: 10nF}", "write 10e-9.")]
    public void Another_tools_spelling_is_told_ours(string variable, string mend)
    {
        var refusal = TestJobs.Refusal(Spaces.JobOf($"x: {variable}"));

        Assert.StartsWith("job.yaml:2:", refusal);
        Assert.Contains(mend, refusal);
    }

    [Theory]
    [InlineData("None")]
    [InlineData("null")]
    [InlineData("~")]
    public void A_word_for_no_value_stays_a_text_and_earns_a_warning(string word)
    {
        var job = TestJobs.Read(Spaces.JobOf($"depth: {{values: [5, {word}, 10]}}"));

        Assert.Equal(word, job.Problem.Space.Variables[0].Choices[1].Text);
        Assert.Equal("choice", Assert.Single(job.Warnings).Code);
        Assert.Contains("when: limited", job.Warnings[0].Message);
        Assert.Empty(TestJobs.Read(Spaces.JobOf($"depth: {{values: [5, '{word}', none]}}")).Warnings);
    }

    [Theory]
    [InlineData("{type: integer, min: 1, max: 3}", "k > 5", true)]
    [InlineData("{type: integer, min: 1, max: 3}", "k > 2", false)]
    [InlineData("{type: integer, min: 1, max: 3}", "2 * k == 5", true)]
    [InlineData("{type: integer, min: 1, max: 3}", "2 * k == 4", false)]
    [InlineData("{type: integer, min: 1, max: 900}", "k > 900", true)]
    [InlineData("{values: [16, 32]}", "k == 1", true)]
    [InlineData("{values: [p, q]}", "k == 'p' and k == 'q'", true)]
    [InlineData("{type: binary, size: 3}", "sum(k) > 3", true)]
    [InlineData("{type: binary, size: 30}", "sum(k) == 30", false)]
    [InlineData("{min: 0, max: 1}", "k > 1", true)]
    [InlineData("{min: 0, max: 1}", "0.3 < k < 0.3001", false)]
    [InlineData("{min: 0, max: 1}", "abs(k - 0.3) < 0.001", false)]
    [InlineData("2", "k > 5", false)]
    public void A_condition_earns_a_warning_only_if_it_can_never_hold(string k, string test, bool isWarned)
    {
        var job = TestJobs.Read(Spaces.JobOf($"a: {{type: bool}}, k: {k}, x: {{min: 0, max: 1, when: \"{test}\"}}"));

        Assert.Equal(isWarned ? ["inactive"] : [], job.Warnings.Select(warning => warning.Code));
    }
}
