using OptCluster.Client.Studies;
using OptCluster.Running.Studies;

namespace OptCluster.Tests.Studies;

public sealed class StudyFolderTests
{
    /// <summary>A trial that runs again gives the same row, so a study's results do not show whether any was lost.</summary>
    [Fact]
    public void Only_a_trial_whose_line_was_cut_short_has_to_run_again()
    {
        using var folder = new TemporaryFolder();
        var location = folder.PathOf("study");
        var source = TestJobs.Read("{problem: {builtin: sphere, dimensions: 2}, stop: {evaluations: 10}}").Source;
        using (var first = StudyFolder.Create(location, Study.Read(new StudyDesign(source, 4, [], Advises: false))))
        {
            first.Add(new Trial { Index = 2, Fingerprint = "before" });
        }

        File.AppendAllText(Path.Combine(location, "trials.jsonl"), """{"index":3,"finger""");
        using (var second = StudyFolder.Open(location))
        {
            second.Add(new Trial { Index = 0, Fingerprint = "after" });
        }

        using var third = StudyFolder.Open(location);
        Assert.Equal(["after", "before"], third.Finished.Select(trial => trial.Fingerprint));
        Assert.Equal([1, 3], third.Pending);
    }
}
