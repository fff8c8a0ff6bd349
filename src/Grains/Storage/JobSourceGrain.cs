using OptCluster.Input;

namespace OptCluster.Grains.Storage;

[GrainType("job-source"), CollectionAgeLimit(Minutes = 2)]
internal sealed class JobSourceGrain([PersistentState("source")] IPersistentState<Stored<JobSource>> state)
    : Grain, IJobSourceGrain
{
    private readonly Durable<JobSource> stored = new(state);

    public Task Put(JobSource source) => stored.Write(source);

    public async Task<JobSource> Get() => await stored.Read() ?? throw JobException.NotFound(this.GetPrimaryKeyString());

    public Task Erase() => stored.Write(null);
}
