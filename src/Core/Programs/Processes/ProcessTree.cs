using System.Globalization;
using System.Text;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A session leader and everything that it has started. Its process group is all that macOS lets us find. On Linux, <c>/proc</c> also
/// shows those that left the group: by their session, by their parent, or by the mark that they inherited in their environment.
/// </summary>
internal sealed record ProcessTree(int Root, string Mark)
{
    public const string MarkVariable = "OPTCLUSTER_SLOT";

    // A process may fork between being found and being killed.
    private const int MostSweeps = 10;

    /// <summary>When this process started, in the kernel's ticks. No older process can be its descendant, so none is looked into.</summary>
    public static long OwnStart { get; } = Entry.Read(Environment.ProcessId)?.Start ?? 0;

    /// <summary>Kills what programs that have exited left running under a mark.</summary>
    public static void KillStrays(string mark) => Sweep(root: null, mark);

    /// <summary>A file of <c>/proc</c>; empty if its process has gone, or is another user's.</summary>
    public static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path, Encoding.Latin1);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    public HashSet<int> Members() => Find(Root, Mark);

    public void KillAll()
    {
        // Before the group, whose death would cut the links to parents.
        Sweep(Root, Mark);
        Posix.KillGroup(Root);
    }

    private static void Sweep(int? root, string mark)
    {
        HashSet<int> killed = [];
        for (var sweep = 0; sweep < MostSweeps && Find(root, mark).Where(killed.Add).ToList() is { Count: > 0 } found; sweep++)
        {
            found.ForEach(Posix.Kill);
        }
    }

    private static HashSet<int> Find(int? root, string mark)
    {
        if (!OperatingSystem.IsLinux())
        {
            return [];
        }

        var younger = Directory.EnumerateDirectories("/proc")
            .Select(folder => int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id) ? Entry.Read(id) : null)
            .OfType<Entry>()
            .Where(entry => entry.Start >= OwnStart && !entry.IsZombie)
            .ToList();
        HashSet<int> members = [.. younger.Where(entry => entry.Session == root || entry.Bears(mark)).Select(entry => entry.Id)];
        while (younger.Exists(entry => members.Contains(entry.Parent) && members.Add(entry.Id)))
        {
        }

        return members;
    }

    private sealed record Entry(int Id, bool IsZombie, int Parent, int Session, long Start)
    {
        public static Entry? Read(int id)
        {
            // The fields follow the command's name, which may itself hold spaces and brackets.
            var line = ReadOrEmpty(FormattableString.Invariant($"/proc/{id}/stat"));
            var fields = line[(line.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            long Field(int index) => long.Parse(fields[index], CultureInfo.InvariantCulture);
            return fields.Length < 20 ? null : new Entry(id, fields[0] == "Z", (int)Field(1), (int)Field(3), Field(19));
        }

        public bool Bears(string mark) =>
            ReadOrEmpty(FormattableString.Invariant($"/proc/{Id}/environ")).Contains($"{MarkVariable}={mark}\0", StringComparison.Ordinal);
    }
}
