using OptCluster.Model;

namespace OptCluster.Grains;

/// <summary>
/// How a service that some problems need, such as the running of programs, takes part in a job's life.
/// A silo may register several.
/// </summary>
internal interface IJobHooks
{
    /// <summary>
    /// Called at submit and resume, with the live silos. It refuses the job by throwing a <see cref="JobException"/>.
    /// </summary>
    void Admit(Job job, IReadOnlyList<SiloInfo> silos)
    {
    }

    /// <summary>
    /// Adds to the context of an island's scorer. It is called on the island's silo, in each attempt,
    /// on a compute thread.
    /// </summary>
    ScorerContext ExtendContext(ScorerContext context, JobTicket ticket, Job job) => context;

    /// <summary>Called on each silo whose islands are about to be stored, before they are.</summary>
    Task PrepareCheckpoint(JobTicket ticket) => Task.CompletedTask;

    /// <summary>
    /// How many of a job's evaluations are stored apart from its checkpoints.
    /// Its growth shows that a long epoch advances.
    /// </summary>
    Task<long> CountJournaled(string job) => Task.FromResult(0L);

    /// <summary>Called on every silo, perhaps more than once, when a job has stopped running for whatever reason.</summary>
    Task Release(string job) => Task.CompletedTask;

    /// <summary>Called on one silo to remove what is stored of a job. If it throws, it is called again.</summary>
    Task Delete(string job) => Task.CompletedTask;
}
