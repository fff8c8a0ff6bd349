using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

internal delegate void Kernel(ref Vector<double> slots, ref double constants);

/// <summary>
/// Writes one loop as IL, into which the runtime inlines the operations. It does not check its addresses:
/// they all come from the planner, and none from a value that a formula computes.
/// </summary>
internal sealed class KernelEmitter
{
    private static readonly MethodInfo Broadcast = new Func<double, Vector<double>>(ToEveryLane).Method;

    private readonly ILGenerator code;
    private readonly IReadOnlyDictionary<Term, Operand> reads;

    /// <summary>The element in hand, times the size of a double, so that it serves in addresses as it is.</summary>
    private readonly LocalBuilder cursor;

    private KernelEmitter(ILGenerator code, IReadOnlyDictionary<Term, Operand> reads) => (this.code, this.reads, cursor) = (code, reads, code.DeclareLocal(typeof(nint)));

    /// <summary>Compiles a map or a reduction, with everything between it and the terms that it reads.</summary>
    public static Kernel Emit(Term root, IReadOnlyDictionary<Term, Operand> reads, int target)
    {
        // A delegate closed over a first argument is called directly; an open one goes through a thunk.
        Type[] parameters = [typeof(object), typeof(Vector<double>).MakeByRefType(), typeof(double).MakeByRefType()];
        var method = new DynamicMethod("FormulaKernel", null, parameters, typeof(KernelEmitter).Module, skipVisibility: true);
        var emitter = new KernelEmitter(method.GetILGenerator(), reads);
        if (root is Reduction reduction)
        {
            emitter.Reduce(reduction, new Operand(IsConstant: false, target, 0, 1));
        }
        else
        {
            emitter.Repeat(root.Length, () => emitter.Store(new Operand(IsConstant: false, target, 1, root.Length), () => emitter.Push(root)));
        }

        emitter.code.Emit(OpCodes.Ret);
        return method.CreateDelegate<Kernel>(null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> ToEveryLane(double value) => Vector.Create(value);

    private void Reduce(Reduction reduction, Operand target)
    {
        var total = code.DeclareLocal(typeof(Vector<double>));
        Push(new Constant(reduction.Seed));
        code.Emit(OpCodes.Stloc, total);
        Repeat(reduction.Inputs[0].Length, () =>
        {
            code.Emit(OpCodes.Ldloc, total);
            Push(reduction.Inputs[0]);
            code.Emit(OpCodes.Call, reduction.Operation.Method);
            code.Emit(OpCodes.Stloc, total);
        });
        Store(target, () => code.Emit(OpCodes.Ldloc, total));
    }

    private void Repeat(int times, Action body)
    {
        var top = code.DefineLabel();
        code.MarkLabel(top);
        body();
        code.Emit(OpCodes.Ldloc, cursor);
        PushSize(sizeof(double));
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Dup);
        code.Emit(OpCodes.Stloc, cursor);
        PushSize(times * sizeof(double));
        code.Emit(OpCodes.Blt, top);
    }

    private void Store(Operand target, Action pushValue)
    {
        PushAddress(target);
        pushValue();
        code.Emit(OpCodes.Stobj, typeof(Vector<double>));
    }

    private void Push(Term term)
    {
        if (term is Constant { Values: [var value] })
        {
            code.Emit(OpCodes.Ldc_R8, value);
            code.Emit(OpCodes.Call, Broadcast);
        }
        else if (reads.TryGetValue(term, out var operand))
        {
            Load(operand);
        }
        else
        {
            Array.ForEach(term.Inputs, Push);
            code.Emit(OpCodes.Call, ((Map)term).Operation.Method);
        }
    }

    private void Load(Operand operand)
    {
        PushAddress(operand);
        if (operand.IsConstant)
        {
            code.Emit(OpCodes.Ldind_R8);
            code.Emit(OpCodes.Call, Broadcast);
        }
        else
        {
            code.Emit(OpCodes.Ldobj, typeof(Vector<double>));
        }
    }

    private void PushAddress(Operand operand)
    {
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
