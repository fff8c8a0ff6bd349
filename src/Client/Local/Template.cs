using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Client.Local;

/// <summary>A starter job with the files that it names. Each is a folder under Templates, embedded in this assembly.</summary>
internal sealed record Template(string Name, string Job, IReadOnlyList<(string Name, string Text)> Files)
{
    public const string SchemaFile = "optcluster.schema.json";

    /// <summary>The first is the default.</summary>
    public static string[] Names { get; } = ["formula", "program", "fit", "tour", "multi"];

    /// <summary>The JSON Schema that every template points an editor to.</summary>
    public static string Schema => Resource(SchemaFile);

    public static Template Named(string name)
    {
        var known = Array.Find(Names, each => each.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"there is no template {NodeValues.Quote(name)}.{Suggestion.Hint(name, Names)} "
                + $"The templates are {string.Join(", ", Names)}.");
        var prefix = $"{known}/";
        var jobFile = $"{known}/{known}.yaml";
        var others = typeof(Template).Assembly.GetManifestResourceNames()
            .Where(each => each.StartsWith(prefix, StringComparison.Ordinal) && each != jobFile);

        // Python's installer for Windows provides no python3.
        var job = OperatingSystem.IsWindows() ? Resource(jobFile).Replace("python3", "python") : Resource(jobFile);
        return new Template(known, job, [.. others.Select(each => (each[prefix.Length..], Resource(each)))]);
    }

    private static string Resource(string name)
    {
        var stream = typeof(Template).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not embedded.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
