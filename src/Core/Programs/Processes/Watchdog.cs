using System.Globalization;
using System.Text;

namespace OptCluster.Programs.Processes;

/// <summary>
/// A shell that outlives this process just long enough to clean up after it. It reads from a pipe which process groups to
/// watch. The pipe closes however this process ends, <c>kill -9</c> included. The shell then kills what
/// <see cref="ProcessTree"/> would, and removes the folder.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private const string Script = """
        trap '' HUP INT TERM
        mark=$1 since=$2 folder=$3 groups=' '
        while read -r change group; do
          case $change in
            +) groups="$groups$group " ;;
            -) groups="${groups%% $group *} ${groups#* $group }" ;;
          esac
        done
        for group in $groups; do kill -s KILL -- "-$group"; done
        for sweep in 1 2 3; do
          for stat in /proc/[0-9]*/stat; do
            read -r line <"$stat" || continue
            set -- ${line##*) }
            [ "${20}" -ge "$since" ] || continue
            case $groups in *" $4 "*) ;; *) grep -qsF "$mark" "${stat%stat}environ" || continue ;; esac
            kill -s KILL "${line%% *}"
          done
        done
        rm -rf "$folder"
        """;

    private readonly Lock gate = new();
    private readonly PosixPipe orders = new();
    private readonly int shell;

    /// <param name="markPrefix">What the marks of all the trees to be watched start with.</param>
    /// <param name="folder">Holds the working folders, and nothing else.</param>
    public Watchdog(string markPrefix, string folder)
    {
        using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        var since = ProcessTree.OwnStart.ToString(CultureInfo.InvariantCulture);
        string[] arguments = ["-c", Script, "optcluster-watchdog", $"{ProcessTree.MarkVariable}={markPrefix}", since, folder];
        var environment = new Dictionary<string, string> { ["PATH"] = Executables.SearchPath };
        var launch = new Launch("/bin/sh", arguments, "/", environment, Mark: "");
        var discard = (int)nowhere.DangerousGetHandle();
        shell = Posix.Spawn(launch, orders.ReadEnd, output: discard, error: discard);
        orders.CloseReadEnd();
    }

    public void Watch(int group) => Tell('+', group);

    public void Forget(int group) => Tell('-', group);

    /// <summary>Kills the shell before it can clean up. This is for an orderly end, when nothing is left to clean.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            Posix.KillGroup(shell);
            Posix.Reap(shell, wait: true);
            orders.Dispose();
        }
    }

    private void Tell(char change, int group)
    {
        lock (gate)
        {
            Posix.Write(orders.WriteEnd, Encoding.ASCII.GetBytes(FormattableString.Invariant($"{change} {group}\n")));
        }
    }
}
