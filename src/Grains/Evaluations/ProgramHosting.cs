using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using OptCluster.Programs;

namespace OptCluster.Grains.Evaluations;

internal static class ProgramHosting
{
    /// <summary>
    /// Adds what jobs with a program or a plugin need: this silo's slots, and the database that holds the journal.
    /// </summary>
    public static ISiloBuilder AddPrograms(this ISiloBuilder silo, DbDataSource database)
    {
        silo.Services
            .AddSingleton(database)
            .AddSingleton(services => new Worker(
                services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString(),
                services.GetRequiredService<GrainOptions>().Slots,
                services.GetRequiredService<TimeProvider>()))
            .AddSingleton<IJobHooks, ProgramHooks>()
            .AddSingleton<ILifecycleParticipant<ISiloLifecycle>, ProgramHooks>();
        return silo;
    }
}
