using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// A compiled loop. Returns false if it took a <see cref="Shortcut"/> that was not valid for some lane; its target is
/// then wrong, and nothing else has changed.
/// </summary>
internal delegate bool Kernel(ref Vector<double> slots, ref double constants);

/// <summary>
/// Writes one loop as IL, into which the runtime inlines the operations. It does not check its addresses:
/// they all come from the planner, and none from a value that a formula computes.
/// </summary>
internal sealed class KernelEmitter
{
    private static readonly MethodInfo BroadcastMethod = new Func<double, Vector<double>>(Broadcast).Method;
    private static readonly MethodInfo UnionMethod = new Func<Vector<double>, Vector<double>, Vector<double>>(Union).Method;
    private static readonly MethodInfo IsClearMethod = new Func<Vector<double>, bool>(IsClear).Method;

    private readonly ILGenerator code;
    private readonly IReadOnlyDictionary<Term, Operand> reads;
    private readonly Dictionary<Term, LocalBuilder> computed = [];
    private readonly LocalBuilder total;

    /// <summary>The lanes that have met a rare argument; null where shortcuts are not taken.</summary>
    private readonly LocalBuilder? rareLanes;

    /// <summary>The current element's index times the size of a double, ready for use in addresses.</summary>
    private readonly LocalBuilder cursor;

    private KernelEmitter(ILGenerator code, IReadOnlyDictionary<Term, Operand> reads, bool takesShortcuts)
    {
        this.code = code;
        this.reads = reads;
        total = code.DeclareLocal(typeof(Vector<double>));
        cursor = code.DeclareLocal(typeof(nint));
        rareLanes = takesShortcuts ? code.DeclareLocal(typeof(Vector<double>)) : null;
    }

    /// <summary>Compiles some maps, in order, and a last map or reduction whose result goes to the target slots.</summary>
    public static Kernel Emit(Term[] operations, IReadOnlyDictionary<Term, Operand> reads, int target, bool takesShortcuts)
    {
        // A delegate closed over a first argument is called directly; an open one goes through a thunk.
        Type[] parameters = [typeof(object), typeof(Vector<double>).MakeByRefType(), typeof(double).MakeByRefType()];
        var method = new DynamicMethod(
            "FormulaKernel", typeof(bool), parameters, typeof(KernelEmitter).Module, skipVisibility: true);
        var last = operations[^1];
        var result = new Operand(IsConstant: false, target, Stride: last is Map ? 1 : 0, last.Length);
        new KernelEmitter(method.GetILGenerator(), reads, takesShortcuts).WriteMethod(operations, result);
        return method.CreateDelegate<Kernel>(null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Broadcast(double value) => Vector.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Union(Vector<double> lanes, Vector<double> others) => lanes | others;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsClear(Vector<double> lanes) => Vector.AsVectorInt64(lanes) == Vector<long>.Zero;

    private void WriteMethod(Term[] operations, Operand target)
    {
        var reduction = operations[^1] as Reduction;
        Push(new Constant(reduction?.Seed ?? 0));
        code.Emit(OpCodes.Stloc, total);

        var top = code.DefineLabel();
        code.MarkLabel(top);
        Array.ForEach(operations, Compute);
        if (reduction is null)
        {
            Store(target, computed[operations[^1]]);
        }

        RepeatFrom(top, Fusion.PassesOf(operations[^1]));
        if (reduction is not null)
        {
            Store(target, total);
        }

        if (rareLanes is null)
        {
            code.Emit(OpCodes.Ldc_I4_1);
        }
        else
        {
            code.Emit(OpCodes.Ldloc, rareLanes);
            code.Emit(OpCodes.Call, IsClearMethod);
        }

        code.Emit(OpCodes.Ret);
    }

    private void RepeatFrom(Label top, int times)
    {
        code.Emit(OpCodes.Ldloc, cursor);
        PushSize(sizeof(double));
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Dup);
        code.Emit(OpCodes.Stloc, cursor);
        PushSize(times * sizeof(double));
        code.Emit(OpCodes.Blt, top);
    }

    private void Compute(Term term)
    {
        if (term is Reduction reduction)
        {
            code.Emit(OpCodes.Ldloc, total);
            Push(term.Inputs[0]);
            code.Emit(OpCodes.Call, reduction.Operation.Method);
            code.Emit(OpCodes.Stloc, total);
            return;
        }

        var operation = ((Map)term).Operation;
        var method = operation.Method;
        if (rareLanes is not null && operation.Shortcut is { } shortcut)
        {
            Array.ForEach(term.Inputs, Push);
            code.Emit(OpCodes.Call, shortcut.IsRare.Method);
            code.Emit(OpCodes.Ldloc, rareLanes);
            code.Emit(OpCodes.Call, UnionMethod);
            code.Emit(OpCodes.Stloc, rareLanes);
            method = shortcut.Ordinary.Method;
        }

        Array.ForEach(term.Inputs, Push);
        code.Emit(OpCodes.Call, method);
        var result = code.DeclareLocal(typeof(Vector<double>));
        code.Emit(OpCodes.Stloc, result);
        computed[term] = result;
    }

    private void Store(Operand target, LocalBuilder value)
    {
        PushAddress(target);
        code.Emit(OpCodes.Ldloc, value);
        code.Emit(OpCodes.Stobj, typeof(Vector<double>));
    }

    private void Push(Term term)
    {
        if (computed.TryGetValue(term, out var local))
        {
            code.Emit(OpCodes.Ldloc, local);
        }
        else if (term is Constant { Values: [var value] })
        {
            code.Emit(OpCodes.Ldc_R8, value);
            code.Emit(OpCodes.Call, BroadcastMethod);
        }
        else if (term is Constant)
        {
            PushAddress(reads[term]);
            code.Emit(OpCodes.Ldind_R8);
            code.Emit(OpCodes.Call, BroadcastMethod);
        }
        else
        {
            PushAddress(reads[term]);
            code.Emit(OpCodes.Ldobj, typeof(Vector<double>));
        }
    }

    private void PushAddress(Operand operand)
    {
        // Argument 1 is the kernel's slots, and argument 2 its constants.
        var width = operand.IsConstant ? 1 : Vector<double>.Count;
        code.Emit(operand.IsConstant ? OpCodes.Ldarg_2 : OpCodes.Ldarg_1);
        code.Emit(OpCodes.Ldloc, cursor);
        PushSize(operand.Stride * width);
        code.Emit(OpCodes.Mul);
        PushSize(operand.Offset * width * sizeof(double));
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Add);
    }

    private void PushSize(int size)
    {
        code.Emit(OpCodes.Ldc_I4, size);
        code.Emit(OpCodes.Conv_I);
    }
}
