namespace OptCluster.Tests.Architecture;

internal static class SourceFiles
{
    /// <summary>The text of each C# file under a folder of the repository, by its path from that folder.</summary>
    public static Dictionary<string, string> Read(string folder)
    {
        var root = Repository.PathOf(folder);
        return Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(root, file).Replace('\\', '/'))
            .Where(path => !path.Split('/').Any(part => part is "bin" or "obj"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(root, path)));
    }
}
