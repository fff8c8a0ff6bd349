namespace OptCluster.Tests.Support;

/// <summary>Finds the project's own files, and the outside data that some tests need.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>A path in the reference data; skips the test where there is none.</summary>
    public static string Data(string relative)
    {
        var folder = Environment.GetEnvironmentVariable("OPTCLUSTER_TEST_DATA");
        Assert.SkipWhen(
            string.IsNullOrEmpty(folder), "Set OPTCLUSTER_TEST_DATA to the folder of reference data to run this test.");
        return Path.Combine(folder, relative);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "OptCluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
