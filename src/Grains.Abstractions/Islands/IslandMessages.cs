using OptCluster.Search;

namespace OptCluster.Grains;

/// <summary>
/// Names an island's state after an epoch of an attempt. The epoch alone is not enough: if a time limit ended it, two
/// attempts may have reached different states.
/// </summary>
[GenerateSerializer, Immutable, Alias("stamp")]
internal readonly record struct Stamp(int Attempt, long Epoch);

/// <summary>How to build an island: from its blueprint if it is new, or else from the stored state with that stamp.</summary>
[GenerateSerializer, Immutable, Alias("island-opening")]
internal sealed record IslandOpening(int Island, IslandBlueprint? Blueprint, Stamp? Stored);

/// <summary>
/// Asks an island to store its present state, and to keep beside it the one that the last committed checkpoint names.
/// </summary>
[GenerateSerializer, Immutable, Alias("island-storing")]
internal sealed record IslandStoring(int Island, Stamp Present, Stamp? Committed);

/// <summary>One epoch's orders for the islands on one silo.</summary>
/// <param name="Ticket">The job and its attempt.</param>
/// <param name="Assignments">The orders, in island order.</param>
/// <param name="AreShort">Whether the orders should be so short that a message to each island would slow them noticeably.</param>
[GenerateSerializer, Immutable, Alias("order-batch")]
internal sealed record OrderBatch(JobTicket Ticket, Assignment[] Assignments, bool AreShort);

/// <summary>How far an island has come in its order for an epoch.</summary>
[GenerateSerializer, Immutable, Alias("island-progress")]
internal sealed record IslandProgress(int Island, long Epoch, OrderProgress Progress);
