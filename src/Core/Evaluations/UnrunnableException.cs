namespace OptCluster.Evaluations;

/// <summary>
/// A program or plugin cannot work on this machine, whatever the point. This does not count as a failed evaluation, and
/// is never written to the journal.
/// </summary>
internal sealed class UnrunnableException(string cause) : Exception(cause);
