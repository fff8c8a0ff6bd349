namespace OptCluster.Client.Shell;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Unreachable = 3,
    NothingFeasible = 4,
    Interrupted = 130,
}
