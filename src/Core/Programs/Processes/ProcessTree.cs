using System.Globalization;
using System.Text;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A session leader and everything that it has started. On macOS only its process group can be found. On Linux, <c>/proc</c>
/// also shows processes that left the group: by their session, their parent, or the mark inherited in their environment.
/// </summary>
internal sealed record ProcessTree(int Root, string Mark)
{
    public const string MarkVariable = "OPTCLUSTER_SLOT";

    // A process may fork between being found and being killed.
    private const int MostSweeps = 10;

    /// <summary>When this process started, in kernel ticks. Older processes cannot be its descendants, and are ignored.</summary>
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
        // The sweep comes first: killing the group would orphan the descendants that can be found only by their parent.
        Sweep(Root, Mark);
        Posix.KillGroup(Root);
    }

    private static void Sweep(int? root, string mark)
    {
        HashSet<int> killed = [];
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            var found = Find(root, mark).Except(killed).ToList();
            if (found.Count == 0)
            {
                return;
            }

            found.ForEach(Posix.Kill);
            killed.UnionWith(found);
        }
    }

    private static HashSet<int> Find(int? root, string mark)
    {
        if (!OperatingSystem.IsLinux())
        {
            return [];
        }

        var younger = AllProcesses().Where(entry => entry.Start >= OwnStart && !entry.IsZombie).ToList();
        var members = younger.Where(entry => entry.Session == root || entry.HasMark(mark)).Select(entry => entry.Id).ToHashSet();
        while (younger.Find(entry => members.Contains(entry.Parent) && !members.Contains(entry.Id)) is { } child)
        {
            members.Add(child.Id);
        }

        return members;
    }

    private static IEnumerable<Entry> AllProcesses()
    {
        foreach (var folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var id) && Entry.Read(id) is { } entry)
            {
                yield return entry;
            }
        }
    }

    /// <summary>A process as <c>/proc/ID/stat</c> describes it.</summary>
    private sealed record Entry(int Id, bool IsZombie, int Parent, int Session, long Start)
    {
        private const int StateField = 0;
        private const int ParentField = 1;
        private const int SessionField = 3;
        private const int StartField = 19;

        public static Entry? Read(int id)
        {
            // The fields follow the command's name, which may itself hold spaces and brackets.
            var line = ReadOrEmpty(FormattableString.Invariant($"/proc/{id}/stat"));
            var fields = line[(line.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length <= StartField)
            {
                return null;
            }

            long Field(int index) => long.Parse(fields[index], CultureInfo.InvariantCulture);
            var isZombie = fields[StateField] == "Z";
            return new Entry(id, isZombie, (int)Field(ParentField), (int)Field(SessionField), Field(StartField));
        }

        public bool HasMark(string mark)
        {
            var environment = ReadOrEmpty(FormattableString.Invariant($"/proc/{Id}/environ"));
            return environment.Contains($"{MarkVariable}={mark}\0", StringComparison.Ordinal);
        }
    }
}
