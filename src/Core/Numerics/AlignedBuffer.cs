using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OptCluster.Numerics;

/// <summary>
/// Scratch memory that starts on a cache line and shares no line with other data. Storing a vector across two lines
/// costs several times as much as within one.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly T[] memory;
    private readonly int start;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        memory = GC.AllocateArray<T>(length + (2 * LineBytes / Unsafe.SizeOf<T>()), pinned: true);
        var bytesToNextLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (LineBytes - 1));
        start = bytesToNextLine / Unsafe.SizeOf<T>();
        this.length = length;
    }

    public ref T First => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(memory), start);

    public Span<T> Span => MemoryMarshal.CreateSpan(ref First, length);
}
