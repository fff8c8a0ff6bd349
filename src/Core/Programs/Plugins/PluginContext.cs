using System.Reflection;
using System.Runtime.Loader;
using OptCluster.Evaluations;

namespace OptCluster.Programs.Plugins;

/// <summary>
/// Loads a plugin with its own dependencies, which may differ from ours, so that all of it can be unloaded with its job.
/// </summary>
internal sealed class PluginContext(string assemblyPath) : AssemblyLoadContext("plugin", isCollectible: true)
{
    private readonly AssemblyDependencyResolver resolver = new(assemblyPath);
    private readonly string folder = Path.GetDirectoryName(assemblyPath) ?? "";

    /// <summary>The one assembly that must be ours, or the plugin's <see cref="IObjective"/> would be another type.</summary>
    public static string? SharedAssembly { get; } = typeof(IObjective).Assembly.GetName().Name;

    /// <summary>Creates the named class, or the assembly's only objective.</summary>
    public IObjective Create(string? typeName)
    {
        var types = LoadFromAssemblyPath(assemblyPath).GetExportedTypes();
        var objectives = types.Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IObjective))).ToList();
        var matches = objectives.FindAll(type => typeName is null || type.FullName == typeName || type.Name == typeName);
        if (matches is not [var chosen])
        {
            var found = objectives.Count == 0 ? "none" : string.Join(", ", objectives.Select(type => type.FullName));
            throw new UnrunnableException(
                $"plugin.type must name one public class that implements {typeof(IObjective).FullName}, "
                    + $"and {Path.GetFileName(assemblyPath)} has: {found}.");
        }

        var constructor = chosen.GetConstructor(Type.EmptyTypes);
        return constructor?.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, parameters: [], culture: null) as IObjective
            ?? throw new UnrunnableException($"{chosen.FullName} needs a public constructor without parameters.");
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (assemblyName.Name == SharedAssembly)
        {
            return typeof(IObjective).Assembly;
        }

        if (resolver.ResolveAssemblyToPath(assemblyName) is { } listed)
        {
            return LoadFromAssemblyPath(listed);
        }

        var beside = Path.Combine(folder, $"{assemblyName.Name}.dll");
        return File.Exists(beside) ? LoadFromAssemblyPath(beside) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
