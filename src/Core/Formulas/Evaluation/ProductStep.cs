using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// Multiplies matrices. Each element is summed in plain order, and so has the bits of <c>sum(row * column)</c>.
/// Like a kernel, it does not check its addresses: they all come from the planner.
/// </summary>
internal static class ProductStep
{
    /// <summary>How a factor is stored. The runtime compiles one loop for each pair of these.</summary>
    private interface IStorage
    {
        /// <summary>The doubles that one element takes.</summary>
        static abstract int Size { get; }

        static abstract ref double First(Workspace workspace);

        static abstract Vector<double> Load(ref double first, nint place);
    }

    public static Step For(MatrixProduct product, Operand left, Operand right, int target)
    {
        var sizes = new Sizes(product.Length, product.Inner, product.Columns);
        return (left.IsConstant, right.IsConstant) switch
        {
            (true, true) => new Loop<InConstants, InConstants>(left, right, sizes, target),
            (true, false) => new Loop<InConstants, InSlots>(left, right, sizes, target),
            (false, true) => new Loop<InSlots, InConstants>(left, right, sizes, target),
            (false, false) => new Loop<InSlots, InSlots>(left, right, sizes, target),
        };
    }

    private readonly record struct Sizes(int Length, int Inner, int Columns);

    private readonly struct InConstants : IStorage
    {
        public static int Size => 1;

        public static ref double First(Workspace workspace) => ref MemoryMarshal.GetArrayDataReference(workspace.Constants);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Load(ref double first, nint place) => Vector.Create(Unsafe.Add(ref first, place));
    }

    private readonly struct InSlots : IStorage
    {
        public static int Size => Vector<double>.Count;

        public static ref double First(Workspace workspace) => ref MemoryMarshal.GetReference(workspace.Numbers);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Load(ref double first, nint place) => Vector.LoadUnsafe(ref Unsafe.Add(ref first, place));
    }

    private sealed class Loop<TLeft, TRight>(Operand left, Operand right, Sizes sizes, int target) : Step
        where TLeft : struct, IStorage
        where TRight : struct, IStorage
    {
        /// <summary>
        /// Works on four elements at a time, since each addition of one sum must wait for the last.
        /// Near the end, the last element is computed more than once.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Workspace workspace)
        {
            var results = workspace.Slots.Slice(target, sizes.Length);
            var last = results.Length - 1;
            nint alongRow = left.Stride * TLeft.Size;
            var downColumn = (nint)right.Stride * sizes.Columns * TRight.Size;
            for (var a = 0; a <= last; a += 4)
            {
                var (b, c, d) = (Math.Min(a + 1, last), Math.Min(a + 2, last), Math.Min(a + 3, last));
                ref var rowA = ref RowOf(workspace, a);
                ref var rowB = ref RowOf(workspace, b);
                ref var rowC = ref RowOf(workspace, c);
                ref var rowD = ref RowOf(workspace, d);
                ref var columnA = ref ColumnOf(workspace, a);
                ref var columnB = ref ColumnOf(workspace, b);
                ref var columnC = ref ColumnOf(workspace, c);
                ref var columnD = ref ColumnOf(workspace, d);
                Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
                for (nint count = sizes.Inner, i = 0, j = 0; count > 0; count--, i += alongRow, j += downColumn)
                {
                    sumA += TLeft.Load(ref rowA, i) * TRight.Load(ref columnA, j);
                    sumB += TLeft.Load(ref rowB, i) * TRight.Load(ref columnB, j);
                    sumC += TLeft.Load(ref rowC, i) * TRight.Load(ref columnC, j);
                    sumD += TLeft.Load(ref rowD, i) * TRight.Load(ref columnD, j);
                }

                results[a] = sumA;
                results[b] = sumB;
                results[c] = sumC;
                results[d] = sumD;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref double RowOf(Workspace workspace, int element) =>
            ref Unsafe.Add(ref TLeft.First(workspace), left.PlaceOf(element / sizes.Columns * sizes.Inner) * TLeft.Size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ref double ColumnOf(Workspace workspace, int element) =>
            ref Unsafe.Add(ref TRight.First(workspace), right.PlaceOf(element % sizes.Columns) * TRight.Size);
    }
}
