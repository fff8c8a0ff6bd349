namespace OptCluster.Grains;

/// <summary>Calls kept failing for as long as the client was willing to wait.</summary>
internal sealed class ClusterUnavailableException(string message, Exception cause) : Exception(message, cause);
