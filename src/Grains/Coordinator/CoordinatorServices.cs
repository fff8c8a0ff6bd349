using Microsoft.Extensions.Logging;
using OptCluster.Grains.Diagnostics;
using OptCluster.Grains.Islands;
using OptCluster.Grains.Silos;
using OptCluster.Grains.Storage;
using OptCluster.Running;

namespace OptCluster.Grains.Coordinator;

/// <summary>The silo's services that the parts of a coordinator use.</summary>
internal sealed record CoordinatorServices(
    IGrainFactory Grains,
    LocalSilo Silo,
    SiloRoster Roster,
    JobCache Cache,
    IslandRouter Router,
    ComputePool Pool,
    IEnumerable<IJobHooks> Hooks,
    GrainOptions Options,
    JobMetrics Metrics,
    TimeProvider Time,
    ILogger<JobGrain> Log);
