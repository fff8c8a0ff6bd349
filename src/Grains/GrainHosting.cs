using Microsoft.Extensions.DependencyInjection;

namespace OptCluster.Grains;

internal static class GrainHosting
{
    /// <summary>Adds the services that the grains need. The host adds the storage named <see cref="GrainOptions.StorageName"/>.</summary>
    public static ISiloBuilder AddOptClusterGrains(this ISiloBuilder silo, GrainOptions options)
    {
        silo.Services.AddSingleton(options);
        return silo;
    }
}
