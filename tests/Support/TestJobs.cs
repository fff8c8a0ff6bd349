using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs;
using OptCluster.Running;

namespace OptCluster.Tests.Support;

/// <summary>
/// Jobs written inside a test. The seed is 1 unless the job or an override gives one, and paths are relative to examples/.
/// </summary>
internal static class TestJobs
{
    public static Job Read(string yaml, params string[] overrides) => ReadIn(Repository.PathOf("examples"), yaml, overrides);

    public static Job ReadIn(string folder, string yaml, params string[] overrides)
    {
        var namesSeed = overrides.Append(yaml).Any(text => text.Contains("seed", StringComparison.OrdinalIgnoreCase));
        var source = new JobSource("job.yaml", yaml) { Seed = namesSeed ? null : 1, Overrides = overrides };
        return JobReader.Read(source, JobFiles.In(folder));
    }

    /// <summary>Runs the job in this process, on the calling thread.</summary>
    public static Task<JobResult> Run(string yaml, params string[] overrides) => Run(Read(yaml, overrides));

    public static Task<JobResult> Run(Job job) => new InProcessRun(job).Finish().AsTask();

    /// <summary>The message with which the job is refused.</summary>
    public static string Refusal(string yaml, params string[] overrides) =>
        Assert.Throws<InputException>(() => Read(yaml, overrides)).Message;
}
