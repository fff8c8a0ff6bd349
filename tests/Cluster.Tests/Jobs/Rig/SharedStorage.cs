using System.Collections.Concurrent;
using Orleans.Serialization;
using Orleans.Storage;

namespace OptCluster.Tests.Jobs;

/// <summary>A database in memory that outlives silos. It keeps bytes and checks versions, as the real ones do.</summary>
internal sealed class SharedStorage
{
    private readonly Dictionary<(string State, string Key), (byte[] Bytes, string Version)> rows = [];

    /// <summary>
    /// Runs each read and write, named as "write island", for a grain's key. A test may replace it to fail or hold some.
    /// </summary>
    public Func<string, string, Func<Task>, Task> Around { get; set; } = (_, _, operation) => operation();

    /// <summary>The silos that have been killed, whose last words must not reach the database.</summary>
    public ConcurrentDictionary<SiloAddress, bool> CutOff { get; } = new();

    public ConcurrentDictionary<(string State, string Key), int> Writes { get; } = new();

    public string[] RowsOf(string job)
    {
        lock (rows)
        {
            return [.. rows.Keys.Where(row => JobOf(row.Key) == job).Select(row => row.State).Order()];
        }
    }

    /// <summary>An island's key is its index, a plus and its job's id.</summary>
    public static string JobOf(string key) => key[(key.IndexOf('+') + 1)..];

    public IGrainStorage For(SiloAddress silo, Serializer serializer) => new Connection(this, silo, serializer);

    private sealed class Connection(SharedStorage database, SiloAddress silo, Serializer serializer) : IGrainStorage
    {
        public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            Run("read", stateName, grainId, key =>
            {
                grainState.RecordExists = database.rows.TryGetValue(key, out var row);
                grainState.State = grainState.RecordExists ? serializer.Deserialize<T>(row.Bytes) : Activator.CreateInstance<T>();
                return () => grainState.ETag = row.Version;
            });

        public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            Run("write", stateName, grainId, key =>
            {
                CheckVersion(key, grainState.ETag);
                var row = database.rows[key] = (serializer.SerializeToArray(grainState.State), Guid.NewGuid().ToString());
                database.Writes.AddOrUpdate(key, 1, (_, count) => count + 1);
                return () => (grainState.ETag, grainState.RecordExists) = (row.Item2, true);
            });

        public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
            Run("clear", stateName, grainId, key =>
            {
                CheckVersion(key, grainState.ETag);
                database.rows.Remove(key);
                return () =>
                    (grainState.ETag, grainState.RecordExists, grainState.State) = (null, false, Activator.CreateInstance<T>());
            });

        private void CheckVersion((string, string) key, string version)
        {
            if (database.rows.GetValueOrDefault(key).Version != version)
            {
                throw new InconsistentStateException($"Version conflict on {key}.");
            }
        }

        // The caller learns the new version only if the answer reaches it.
        private async Task Run(string verb, string state, GrainId grain, Func<(string, string), Action> operation)
        {
            Action answer = null;
            await database.Around($"{verb} {state}", JobOf(grain.Key.ToString()), async () =>
            {
                await Task.Yield();
                lock (database.rows)
                {
                    if (database.CutOff.ContainsKey(silo))
                    {
                        throw new IOException("This silo is dead.");
                    }

                    answer = operation((state, grain.Key.ToString()));
                }
            });
            answer();
        }
    }
}
