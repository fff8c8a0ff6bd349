using System.Buffers;
using Microsoft.Extensions.DependencyInjection;
using OptCluster.Numerics;
using Orleans.Serialization;

namespace OptCluster.Search;

/// <summary>
/// Saves search state with the serializer that grain messages and grain state use. A later version can read it as long as no
/// <c>[Alias]</c> is renamed, no <c>[Id]</c> is reused and no record's constructor parameters are reordered.
/// </summary>
internal static class StateSerializer
{
    private static readonly Serializer Serializer = new ServiceCollection()
        .AddSerializer(builder => builder.AddAssembly(typeof(StateSerializer).Assembly))
        .BuildServiceProvider()
        .GetRequiredService<Serializer>();

    /// <summary>
    /// The first use takes about 50 ms. A silo spends that while it starts, and not in a job's first epochs.
    /// </summary>
    public static void WarmUp() => Save(new Rng(0));

    public static byte[] Save<T>(T state) => Serializer.SerializeToArray(state);

    public static void Save<T>(T state, ArrayBufferWriter<byte> destination) => Serializer.Serialize(state, destination);

    public static T Load<T>(byte[] saved) =>
        Serializer.Deserialize<T>(saved) ?? throw new InvalidDataException("The saved state is empty.");
}
