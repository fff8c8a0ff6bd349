using System.Reflection;
using System.Runtime.Loader;
using OptCluster.Programs;

namespace OptCluster.Tests.Programs;

/// <summary>This assembly is its own plugin, with the libraries that the tests use as its dependencies.</summary>
public sealed class PluginTests
{
    [Fact]
    public async Task A_plugin_runs_apart_with_its_dependencies_and_is_unloaded_with_its_job()
    {
        var job = Read(typeof(SamplePlugin).FullName, "{type: integer, min: 3, max: 6}");
        var files = ((UserCodeProblem)job.Problem).Code.Files.Select(file => file.Path).ToList();
        Assert.Null(AppContext.GetData(SamplePlugin.Loaded));
        var result = await new Optimizer { Slots = 1 }.RunAsync(job);

        Assert.Contains("MathNet.Numerics.dll", files);
        Assert.DoesNotContain("OptCluster.Core.dll", files);
        Assert.Equal((6, "1"), (result.Best.Number("factorial"), result.Best.Text("apart")));
        var context = (WeakReference)AppContext.GetData(SamplePlugin.Loaded);
        for (var collections = 0; context.IsAlive; collections++)
        {
            Assert.InRange(collections, 0, 1_000);
            GC.Collect();
            await Task.Delay(20);
        }
    }

    [Theory]
    [InlineData(1, "the plugin threw InvalidOperationException: too small")]
    [InlineData(2, "the plugin timed out after 3 s")]
    public async Task A_plugin_that_throws_or_hangs_fails_only_that_evaluation(int start, string error)
    {
        var job = Read(
            typeof(SamplePlugin).Name,
            $"{{type: choice, values: [{start}, 3]}}",
            $"problem.start={{x: {start}}}",
            $"problem.plugin.timeout={(start == 2 ? 3 : 120)}s");
        var result = await new Optimizer { Slots = 1 }.RunAsync(job);

        Assert.StartsWith(error, result.FirstFailure);
        Assert.Equal(3, result.Best.WholeNumber("x"));
    }

    [Fact]
    public async Task A_plugin_reads_an_input_like_a_variable()
    {
        var job = Read(
            typeof(SamplePlugin).Name, "1", "problem.variables={n: 2}", "problem.let={x: n + 3}", "problem.plugin.inputs=[x]");

        Assert.Equal(120, (await new Optimizer { Slots = 1 }.RunAsync(job)).Best.Number("factorial"));
    }

    [Fact]
    public async Task A_wrong_type_is_explained_with_the_right_ones()
    {
        var refusal = await Assert.ThrowsAsync<InputException>(
            () => new Optimizer { Slots = 1 }.RunAsync(Read("Absent", "{min: 0, max: 1}")));

        Assert.Contains($"has: {typeof(SamplePlugin).FullName}", refusal.Message);
    }

    [Fact]
    public async Task The_example_finds_the_widest_tank()
    {
        var result = await new Optimizer().RunAsync(Job.Load(Repository.PathOf("examples/plugin/tank.yaml"), "seed=1"));

        Assert.True(result.Best.Feasible);
        Assert.InRange(result.Best.Number("mass"), 2_007, 2_050);
    }

    private static Job Read(string type, string variable, params string[] overrides)
    {
        AppContext.SetData(SamplePlugin.Loaded, null);
        var yaml = $$"""
            problem:
              variables: {x: {{variable}}}
              plugin:
                assembly: {{Assembly.GetExecutingAssembly().GetName().Name}}.dll
                type: {{type}}
                outputs: [factorial, apart]
              minimize: factorial
            algorithm: de
            stop: {evaluations: 50}
            """;
        return TestJobs.ReadIn(AppContext.BaseDirectory, yaml, overrides);
    }
}

public sealed class SamplePlugin : IObjective
{
    public const string Loaded = "the sample plugin's load context";

    public void Evaluate(Evaluation evaluation)
    {
        var x = (int)evaluation.WholeNumber("x");
        if (x == 2)
        {
            evaluation.Cancellation.WaitHandle.WaitOne();
        }

        var context = AssemblyLoadContext.GetLoadContext(typeof(MathNet.Numerics.SpecialFunctions).Assembly);
        AppContext.SetData(Loaded, new WeakReference(context, trackResurrection: true));
        evaluation.Report(
            "factorial",
            x == 1 ? throw new InvalidOperationException("too small") : MathNet.Numerics.SpecialFunctions.Factorial(x));
        evaluation.Report("apart", context.IsCollectible ? 1 : 0);
    }
}
