namespace OptCluster.Bench;

internal static class Folders
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A folder for what the benchmarks build and keep between runs.</summary>
    public static string Artifacts(string name) =>
        Directory.CreateDirectory(Path.Combine(Repository, "artifacts", name)).FullName;

    public static string Data(string relative)
    {
        var root = Environment.GetEnvironmentVariable("OPTCLUSTER_TEST_DATA")
            ?? throw new InvalidOperationException("Set OPTCLUSTER_TEST_DATA to the folder of reference data.");
        return Path.Combine(root, relative);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "OptCluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the repository.");
        }

        return folder.FullName;
    }
}
