using System.Collections;

namespace OptCluster.Programs.Processes;

/// <summary>
/// What a program inherits: this process's variables, without those that configure the database, certificates or telemetry.
/// </summary>
internal static class ChildEnvironment
{
    private static readonly string[] WithheldPrefixes =
    [
        "OPTCLUSTER_", "OTEL_", "POSTGRES_", "DATABASE_URL",
        "PGPASS", "PGHOST", "PGPORT", "PGUSER", "PGDATABASE", "PGSSL", "PGSERVICE", "PGOPTIONS",
    ];

    public static Dictionary<string, string> For(string folder, string mark, IDictionary inherited)
    {
        Dictionary<string, string> variables = [];
        foreach (DictionaryEntry entry in inherited)
        {
            if (entry is { Key: string name, Value: string value } && !IsWithheld(name))
            {
                variables[name] = value;
            }
        }

        variables["PWD"] = folder;
        variables[ProcessTree.MarkVariable] = mark;
        return variables;
    }

    private static bool IsWithheld(string name) =>
        WithheldPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
