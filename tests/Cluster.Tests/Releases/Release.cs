using System.IO.Compression;
using System.Text;
using OptCluster.Jobs.Results;

namespace OptCluster.Tests.Releases;

/// <summary>What one release stored, kept in <c>tests/fixtures/VERSION</c> for every later one to open.</summary>
internal sealed class Release(string version)
{
    private static readonly string Fixtures = Repository.PathOf("tests/fixtures");
    private static readonly string[] ToBeWritten =
        Environment.GetEnvironmentVariable("OPTCLUSTER_UPDATE_FIXTURES") is null ? [] : [ResultBuilder.Version];

    public static TheoryData<string> Versions => [.. Folders.Union(ToBeWritten).Order()];

    /// <summary>For a test that reads fixtures which another test writes.</summary>
    public static TheoryData<string> Stored => [.. Folders.Except(ToBeWritten).Order()];

    private static IEnumerable<string> Folders => Directory.GetDirectories(Fixtures).Select(Path.GetFileName);

    /// <summary>The lines of a text fixture. If it is to be written, it first gets the given ones.</summary>
    public string[] ReadLines(string name, IEnumerable<string> today)
    {
        var file = PathOf(name);
        if (IsToBeWritten(file))
        {
            File.WriteAllText(file, string.Concat(today.Select(line => $"{line}\n")));
        }

        return File.ReadAllLines(file);
    }

    /// <summary>
    /// Puts a fixture's files in a folder. If it is to be written, it first packs what <paramref name="make"/> leaves in an
    /// empty one.
    /// </summary>
    public async Task Unpack(string name, string folder, Func<string, Task> make)
    {
        var archive = PathOf($"{name}.zip");
        if (IsToBeWritten(archive))
        {
            using var made = new TemporaryFolder();
            await make(made.Root);
            Assert.All(Directory.GetFiles(made.Root, "*", SearchOption.AllDirectories), AssertNamesNoLocalPath);
            await ZipFile.CreateFromDirectoryAsync(
                made.Root, archive, CompressionLevel.SmallestSize, includeBaseDirectory: false);
        }

        await Unpack(name, folder);
    }

    public Task Unpack(string name, string folder) => ZipFile.ExtractToDirectoryAsync(PathOf($"{name}.zip"), folder);

    /// <summary>Only the version in hand is ever written, only on request, and never over a fixture that exists.</summary>
    private bool IsToBeWritten(string file) => ToBeWritten.Contains(version) && !File.Exists(file);

    private string PathOf(string name) => Path.Combine(Directory.CreateDirectory(Path.Combine(Fixtures, version)).FullName, name);

    private static void AssertNamesNoLocalPath(string file)
    {
        var content = File.ReadAllText(file, Encoding.Latin1);
        Assert.DoesNotContain(Path.GetTempPath(), content, StringComparison.Ordinal);
        Assert.DoesNotContain(Repository.Root, content, StringComparison.Ordinal);
    }
}
