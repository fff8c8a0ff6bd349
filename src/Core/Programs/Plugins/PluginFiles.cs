using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;

namespace OptCluster.Programs.Plugins;

/// <summary>Finds what a plugin needs by reading its metadata, which runs none of its code.</summary>
internal static class PluginFiles
{
    /// <summary>The assembly first, then its dependency list and the assemblies beside it that it uses, directly or not.</summary>
    public static List<JobFile> Ship(string path, Place place, JobFiles files)
    {
        List<JobFile> shipped = files.Ship(path, place) is [var only] ? [only] : throw NotAnAssembly(path, place);
        var main = shipped[0].Path;
        var folder = main[..(main.LastIndexOf('/') + 1)];
        HashSet<string> seen = [main, $"{folder}{PluginContext.SharedAssembly}.dll"];
        for (var next = 0; next < shipped.Count; next++)
        {
            var used = References(shipped[next], place).Select(name => $"{folder}{name}.dll").Where(seen.Add).Where(files.CanShip);
            shipped.AddRange([.. used.SelectMany(dependency => files.Ship(dependency, place))]);
        }

        var dependencyList = Path.ChangeExtension(main, ".deps.json");
        return files.CanShip(dependencyList) ? [.. shipped, .. files.Ship(dependencyList, place)] : shipped;
    }

    private static List<string> References(JobFile assembly, Place place)
    {
        try
        {
            using var image = new PEReader(new MemoryStream(assembly.Content));
            var metadata = image.GetMetadataReader();
            return [.. metadata.AssemblyReferences.Select(reference => metadata.GetString(metadata.GetAssemblyReference(reference).Name))];
        }
        catch (Exception error) when (error is BadImageFormatException or InvalidOperationException or OverflowException)
        {
            throw NotAnAssembly(assembly.Path, place);
        }
    }

    private static InputException NotAnAssembly(string path, Place place) =>
        new(place, $"{NodeValues.Quote(path)} is not a .NET assembly. Name the .dll file that 'dotnet build' made.");
}
