using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OptCluster.Numerics;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// The memory in which one thread runs a plan. A slot is a vector that holds one number for each of several points, one
/// point in each lane. Lanes never mix, so sums run in plain element order and every vector width gives the same bits.
/// </summary>
internal sealed class Workspace(Plan plan)
{
    private readonly Step[] steps = plan.Steps.Value;
    private readonly AlignedBuffer<double> memory = new(plan.Slots * Vector<double>.Count);
    private readonly string?[] failures = new string?[Vector<double>.Count];

    /// <summary>The slots as plain numbers, lane after lane.</summary>
    public Span<double> Numbers => memory.Span;

    public Span<Vector<double>> Slots => MemoryMarshal.Cast<double, Vector<double>>(Numbers);

    public ref Vector<double> FirstSlot => ref Unsafe.As<double, Vector<double>>(ref memory.First);

    public double[] Constants { get; } = plan.Constants;

    /// <summary>Whether any lane of the last run has failed.</summary>
    public bool HasFailed { get; private set; }

    public string? FailureOf(int lane) => failures[lane];

    public void Fail(int lane, string cause)
    {
        failures[lane] ??= cause;
        HasFailed = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Read(in Operand operand, int element) =>
        operand.IsConstant ? Vector.Create(Constants[operand.PlaceOf(element)]) : Slots[operand.PlaceOf(element)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(in Operand operand, int element, int lane) => operand.IsConstant
        ? Constants[operand.PlaceOf(element)]
        : Numbers[(operand.PlaceOf(element) * Vector<double>.Count) + lane];

    /// <summary>Computes the results from the inputs, which stand in the first slots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run()
    {
        if (HasFailed)
        {
            Array.Clear(failures);
            HasFailed = false;
        }

        foreach (var step in steps)
        {
            step.Run(this);
        }
    }
}
