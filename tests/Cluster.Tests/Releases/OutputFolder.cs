using System.Text.Json.Nodes;
using OptCluster.Tests.Support.Processes;

namespace OptCluster.Tests.Releases;

/// <summary>Moves what a console wrote to a workspace's <c>out</c> into a fixture's folder.</summary>
internal static class OutputFolder
{
    /// <summary>A run's manifest has the job file's full path, of which only the name is kept.</summary>
    public static void MoveRun(Workspace author, string folder)
    {
        var manifest = author.Read("out/run.json");
        var jobFolder = Path.GetDirectoryName((string)JsonNode.Parse(manifest)["file"]);
        author.Write("out/run.json", manifest.Replace(jobFolder, "/jobs", StringComparison.Ordinal));
        Move(author, folder);
    }

    public static void Move(Workspace author, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var file in Directory.GetFiles(author.PathOf("out")))
        {
            File.Move(file, Path.Combine(folder, Path.GetFileName(file)));
        }
    }
}
