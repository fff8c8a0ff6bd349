using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

/// <summary>Computes one term into its slots.</summary>
internal abstract class Step
{
    public abstract void Run(Workspace workspace);

    /// <summary>The step that computes a term from its inputs without compiling anything.</summary>
    public static Step Interpreting(Term term, Operand[] inputs, int target) => term switch
    {
        // With fewer than three inputs, one is repeated; the operation ignores arguments beyond its arity.
        Map map => new MapStep(map.Operation, inputs[0], inputs[inputs.Length / 2], inputs[^1], target, map.Length),
        Reduction reduction => new ReductionStep(reduction.Operation, reduction.Seed, inputs[0], target),
        RowReduction rows => new RowReductionStep(rows.Operation, rows.Seed, inputs[0], rows.Width, rows.Length, target),
        RunningSum sums => new RunningSumStep(inputs[0], sums.Width, target),
        Sorted sorted => new SortStep(inputs[0], sorted.Width, target),
        IndexOfLeast least => new IndexOfLeastStep(inputs[0], least.Width, target),
        Grid grid => new GridStep(inputs[0], grid.Shape, grid.Spacing, target),
        MatrixProduct product => ProductStep.For(product, inputs[0], inputs[1], target),
        Interpolation => new InterpolationStep(inputs[0], inputs[1], inputs[2], target),
        Lookup lookup => new LookupStep(inputs[0], inputs[1], target, lookup.Failure),
        _ => new ConcatenationStep(inputs, target),
    };

    /// <summary>The step that runs a kernel. The form without shortcuts is compiled only if some argument needs it.</summary>
    public static Step Compiled(Kernel quick, Func<Kernel> compileFull) => new KernelStep(quick, new Lazy<Kernel>(compileFull));

    private sealed class KernelStep(Kernel quick, Lazy<Kernel> full) : Step
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Workspace workspace)
        {
            ref var slots = ref workspace.FirstSlot;
            ref var constants = ref MemoryMarshal.GetArrayDataReference(workspace.Constants);
            if (!quick(ref slots, ref constants))
            {
                full.Value(ref slots, ref constants);
            }
        }
    }

    private sealed class MapStep(Operation operation, Operand first, Operand second, Operand third, int target, int length) : Step
    {
        public override void Run(Workspace workspace)
        {
            var results = workspace.Slots.Slice(target, length);
            for (var i = 0; i < results.Length; i++)
            {
                results[i] = operation.Apply(workspace.Read(first, i), workspace.Read(second, i), workspace.Read(third, i));
            }
        }
    }

    private sealed class ReductionStep(Operation operation, double seed, Operand array, int target) : Step
    {
        public override void Run(Workspace workspace)
        {
            var total = Vector.Create(seed);
            for (var i = 0; i < array.Length; i++)
            {
                total = operation.Apply(total, workspace.Read(array, i));
            }

            workspace.Slots[target] = total;
        }
    }

    private sealed class LookupStep(Operand source, Operand positions, int target, string failure) : Step
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Run(Workspace workspace)
        {
            var results = workspace.Numbers[(target * Vector<double>.Count)..];
            for (var i = 0; i < positions.Length; i++)
            {
                for (var lane = 0; lane < Vector<double>.Count; lane++)
                {
                    var position = workspace.Read(positions, i, lane);
                    if (double.IsNaN(position))
                    {
                        workspace.Fail(lane, failure);
                    }

                    results[(i * Vector<double>.Count) + lane] =
                        double.IsNaN(position) ? double.NaN : workspace.Read(source, (int)position, lane);
                }
            }
        }
    }

    private sealed class ConcatenationStep(Operand[] parts, int target) : Step
    {
        public override void Run(Workspace workspace)
        {
            var next = target;
            foreach (var part in parts)
            {
                for (var i = 0; i < part.Length; i++)
                {
                    workspace.Slots[next++] = workspace.Read(part, i);
                }
            }
        }
    }
}
