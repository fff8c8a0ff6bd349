using OptCluster.Search;

namespace OptCluster.Operators.Restarts;

/// <summary>Reported by a portfolio member that cannot be judged yet, since it has not finished its first attempt.</summary>
[GenerateSerializer, Immutable, Alias("auto.unproven")]
internal sealed record Unproven : Payload;
