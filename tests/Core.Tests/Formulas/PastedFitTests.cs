using OptCluster.Jobs;

namespace OptCluster.Tests.Formulas;

public sealed class PastedFitTests
{
    public static TheoryData<int> Seeds { get; } = [1, 2, 3, 4, 5];

    /// <summary>The right values come from a scan of D in steps of 1e-16, with Python's erfc and the best C for each D.</summary>
    [Theory, MemberData(nameof(Seeds))]
    public async Task A_diffusion_profile_pasted_from_matlab_has_its_least_sum_of_squares(int seed)
    {
        var result = await TestJobs.Run(JobReader.Load(Repository.PathOf("tests/cases/matlab-erfc/job.yaml"), seed));

        Assert.Equal(8.09768e-11, result.Best.Number("D"), 1e-16);
        Assert.Equal(0.022718054, result.Best.Number("objective"), 1e-9);
        Assert.Equal(["scale"], result.Warnings.Select(warning => warning.Code));
    }
}
