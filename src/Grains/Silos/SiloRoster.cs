using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;

namespace OptCluster.Grains.Silos;

/// <summary>The cluster's silos, as seen from this one.</summary>
internal sealed class SiloRoster(
    IClusterMembershipService membership,
    IGrainFactory grains,
    LocalSilo local,
    ILogger<SiloRoster> log)
{
    /// <summary>The silos that the membership takes for alive, in a fixed order.</summary>
    public SiloAddress[] Active =>
    [
        .. membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress)
            .Order(),
    ];

    /// <summary>The active silos that answer.</summary>
    public Task<SiloInfo[]> Describe() => Describe(Active);

    public async Task<SiloInfo[]> Describe(IEnumerable<SiloAddress> silos)
    {
        var answers = await Task.WhenAll(silos.Select(TryDescribe));
        return [.. answers.OfType<SiloInfo>()];
    }

    /// <summary>
    /// Has the silos drop an attempt's work. One that misses this call finds out from a later attempt's first call, or
    /// when its <see cref="JobRecoveryService"/> next asks which jobs are running.
    /// </summary>
    public Task Release(IEnumerable<SiloAddress> silos, JobTicket ticket, bool jobHasStopped) =>
        Task.WhenAll(silos.Select(silo => TryRelease(silo, ticket, jobHasStopped)));

    private async Task<SiloInfo?> TryDescribe(SiloAddress silo)
    {
        try
        {
            return silo.Equals(local.Address) ? local.Describe() : await grains.Silo(silo).Describe();
        }
        catch (Exception fault)
        {
            log.SiloSilent(silo, fault.Message);
            return null;
        }
    }

    private async Task TryRelease(SiloAddress silo, JobTicket ticket, bool jobHasStopped)
    {
        try
        {
            await grains.Silo(silo).Release(ticket, jobHasStopped);
        }
        catch (Exception fault)
        {
            log.SiloSilent(silo, fault.Message);
        }
    }
}
