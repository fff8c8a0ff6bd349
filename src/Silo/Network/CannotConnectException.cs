namespace OptCluster.Silo.Network;

/// <summary>The cluster or its database cannot be reached, or refuses this process. The message holds no secret.</summary>
internal sealed class CannotConnectException(string message) : Exception(message);
