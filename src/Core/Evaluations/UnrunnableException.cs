namespace OptCluster.Evaluations;

/// <summary>A program or plugin cannot work on this machine, whatever the point. That is no evaluation's failure, and is never journalled.</summary>
internal sealed class UnrunnableException(string cause) : Exception(cause);
