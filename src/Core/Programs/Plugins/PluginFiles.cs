using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;

namespace OptCluster.Programs.Plugins;

/// <summary>Finds what a plugin needs by reading its metadata, which runs none of its code.</summary>
internal static class PluginFiles
{
    /// <summary>
    /// The assembly first, then the assemblies beside it that it uses, directly or not, and its dependency list.
    /// </summary>
    public static List<JobFile> Ship(string path, Place place, JobFiles files)
    {
        if (files.Ship(path, place) is not [var assembly])
        {
            throw NotAnAssembly(path, place);
        }

        List<JobFile> shipped = [assembly];
        var main = assembly.Path;
        var folder = main[..(main.LastIndexOf('/') + 1)];
        HashSet<string> seen = [main, $"{folder}{PluginContext.SharedAssembly}.dll"];
        for (var next = 0; next < shipped.Count; next++)
        {
            foreach (var name in References(shipped[next], place))
            {
                var dependency = $"{folder}{name}.dll";
                if (seen.Add(dependency) && files.CanShip(dependency))
                {
                    shipped.AddRange(files.Ship(dependency, place));
                }
            }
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
            var references = metadata.AssemblyReferences.Select(metadata.GetAssemblyReference);
            return [.. references.Select(reference => metadata.GetString(reference.Name))];
        }
        catch (Exception error) when (error is BadImageFormatException or InvalidOperationException or OverflowException)
        {
            throw NotAnAssembly(assembly.Path, place);
        }
    }

    private static InputException NotAnAssembly(string path, Place place) =>
        new(place, $"{NodeValues.Quote(path)} is not a .NET assembly. Name the .dll file that 'dotnet build' made.");
}
