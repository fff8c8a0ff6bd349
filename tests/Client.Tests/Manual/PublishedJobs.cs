using System.Text.RegularExpressions;

namespace OptCluster.Tests.Manual;

/// <summary>The jobs that users will copy.</summary>
internal static partial class PublishedJobs
{
    /// <summary>Their paths, from the repository's root.</summary>
    public static IEnumerable<string> Examples => Find("examples", "*.yaml");

    /// <summary>Each yaml block of the manual that has a top-level <c>problem</c>, by its page and line.</summary>
    public static Dictionary<string, string> InTheManual { get; } = Find("docs", "*.md").Append("README.md")
        .Where(page => File.Exists(Repository.PathOf(page)))
        .SelectMany(page => JobsIn(page, File.ReadAllText(Repository.PathOf(page))))
        .ToDictionary();

    private static IEnumerable<string> Find(string folder, string pattern) =>
        Directory.GetFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);

    private static IEnumerable<(string Place, string Job)> JobsIn(string page, string text) => YamlBlock().Matches(text)
        .Where(block => $"\n{block.Groups[1]}".Contains("\nproblem:", StringComparison.Ordinal))
        .Select(block => ($"{page}:{text.AsSpan(0, block.Index).Count('\n') + 1}", block.Groups[1].Value));

    [GeneratedRegex(@"^```yaml\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex YamlBlock();
}
