using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace OptCluster.Grains.Silos;

/// <summary>Places a grain on the silo whose <see cref="SiloAddress.ToParsableString"/> is its key, and nowhere else.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class PinnedPlacementAttribute() : PlacementAttribute(new PinnedPlacement());

[GenerateSerializer, Immutable, Alias("pinned-placement")]
internal sealed class PinnedPlacement : PlacementStrategy;

internal sealed class PinnedPlacementDirector : IPlacementDirector
{
    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context)
    {
        var silo = SiloAddress.FromParsableString(target.GrainIdentity.Key.ToString());
        if (!context.GetCompatibleSilos(target).Contains(silo))
        {
            throw new SiloUnavailableException($"The silo {silo.Endpoint} is not in the cluster.");
        }

        return Task.FromResult(silo);
    }
}
