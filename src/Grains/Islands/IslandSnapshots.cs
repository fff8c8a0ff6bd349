namespace OptCluster.Grains.Islands;

/// <summary>
/// What an island stores: its newest state, and the one that the last committed checkpoint names,
/// in case the newest is never committed.
/// </summary>
[GenerateSerializer, Immutable, Alias("island-snapshots")]
internal sealed record IslandSnapshots(IslandSnapshot Newest, IslandSnapshot? Committed)
{
    public IslandSnapshot? Find(Stamp? stamp) =>
        Newest.Stamp == stamp ? Newest
        : Committed?.Stamp == stamp ? Committed
        : null;
}

[GenerateSerializer, Immutable, Alias("island-snapshot")]
internal sealed record IslandSnapshot(Stamp Stamp, byte[] State);
