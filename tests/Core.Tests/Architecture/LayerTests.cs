namespace OptCluster.Tests.Architecture;

/// <summary>Keeps the layers that docs/architecture.md describes.</summary>
public sealed class LayerTests
{
    /// <summary>The folders of <c>Core</c>. Each may use only those before it.</summary>
    private static readonly string[] Layers =
    [
        "Numerics", "Input", "Formulas", "Model", "Problems", "Search",
        "Operators", "Algorithms", "Evaluations", "Programs", "Jobs", "Running",
    ];

    private static readonly Dictionary<string, string> Files = SourceFiles.Read("src");
    private static readonly Lazy<Dependency[]> Product = new(() => SourceDependencies.In(Files));

    [Fact]
    public void Every_folder_of_core_is_a_layer() =>
        Assert.Equal(Layers.Order(), Files.Keys.Where(IsInCore).Select(LayerOf).Distinct().Order());

    [Fact]
    public void A_layer_of_core_uses_only_those_below_it() => AssertNone(UpwardUses(Product.Value));

    [Fact]
    public void No_folders_depend_on_each_other() => AssertNone(UsesInCircles(Product.Value));

    [Fact]
    public void A_constant_from_a_higher_layer_is_found()
    {
        var uses = SourceDependencies.In(new()
        {
            ["Core/Model/Low.cs"] = "class Low { int size = High.Most; }",
            ["Core/Jobs/High.cs"] = "class High { public const int Most = 1; }",
        });

        Assert.Contains(new Dependency("Core/Model/Low.cs", 1, "Most", "Core/Jobs/High.cs"), UpwardUses(uses));
        Assert.Empty(UsesInCircles(uses));
    }

    [Theory]
    [InlineData("Client/A/One.cs", "Client/B/Two.cs", "Client/C/Three.cs", true)]
    [InlineData("Client/One.cs", "Client/B/Two.cs", "Client/Three.cs", true)]
    [InlineData("Client/A/X/One.cs", "Client/B/Two.cs", "Client/A/Y/Three.cs", true)]
    [InlineData("Client/A/One.cs", "Client/A/Two.cs", "Client/A/Three.cs", false)]
    public void A_circle_is_found_at_any_depth(string one, string two, string three, bool isFound)
    {
        var uses = SourceDependencies.In(new()
        {
            [one] = "class One : Two;",
            [two] = "class Two { int n = 1.Twice(); }",
            [three] = "static class Three { public static int Twice(this int n) => n; static One one; }",
        });

        Assert.Equal(isFound, UsesInCircles(uses).Any());
    }

    private static void AssertNone(IEnumerable<Dependency> uses)
    {
        var shown = uses.DistinctBy(use => (use.From, use.To)).ToList();
        Assert.True(shown.Count == 0, $"Move what is shared down, or pass it in:\n{string.Join('\n', shown)}");
    }

    private static bool IsInCore(string file) => file.StartsWith("Core/", StringComparison.Ordinal);

    private static string LayerOf(string file) => file.Split('/')[1];

    private static IEnumerable<Dependency> UpwardUses(Dependency[] uses) => uses
        .Where(use => IsInCore(use.From) && IsInCore(use.To))
        .Where(use => Array.IndexOf(Layers, LayerOf(use.From)) < Array.IndexOf(Layers, LayerOf(use.To)));

    /// <summary>
    /// Looks at each depth in turn. There, a folder includes all of its subfolders, and the files that lie beside
    /// folders count as one more folder.
    /// </summary>
    private static IEnumerable<Dependency> UsesInCircles(Dependency[] uses)
    {
        var deepest = uses.Max(use => use.From.Split('/').Length);
        return Enumerable.Range(1, deepest).SelectMany(depth => UsesInCircles(uses, file => FolderOf(file, depth)));
    }

    private static string FolderOf(string file, int depth) => string.Join('/', file.Split('/')[..^1].Take(depth));

    private static IEnumerable<Dependency> UsesInCircles(Dependency[] uses, Func<string, string> folderOf)
    {
        var links = uses.GroupBy(use => (From: folderOf(use.From), To: folderOf(use.To)))
            .Where(link => link.Key.From != link.Key.To)
            .ToList();
        var used = links.ToLookup(link => link.Key.From, link => link.Key.To);
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && used[from].Any(next => Reaches(next, to, seen)));

        return links.Where(link => Reaches(link.Key.To, link.Key.From, [])).SelectMany(link => link);
    }
}
