using System.Collections.Concurrent;
using System.Numerics;
using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;

namespace OptCluster.Model;

/// <summary>Runs the variables' <c>when</c> tests. All of a job's threads may use it at once.</summary>
internal sealed class Conditions
{
    private readonly Variable[] conditional;
    private readonly int dimensions;
    private readonly Plan plan;
    private readonly ConcurrentQueue<Workspace> idle = [];

    private Conditions(Variable[] conditional, int dimensions)
    {
        this.conditional = conditional;
        this.dimensions = dimensions;
        Term[] tests = [.. conditional.Select(variable => variable.When).OfType<Term>()];
        plan = Planner.Interpret(tests, dimensions);
        var terms = Term.InOrder(tests);
        Work = terms.Sum(WorkOf);
        CanFail = terms.Exists(Indexing.CanFail) || Array.Exists(tests, CanBeNaN);
        var inputs = terms.OfType<InputTerm>();
        Deciding = [.. inputs.SelectMany(input => Enumerable.Range(input.Offset, input.Length)).Distinct().Order()];
    }

    /// <summary>The genes that some test reads, in order.</summary>
    public int[] Deciding { get; }

    /// <summary>About how many operations on single elements the tests take at one point.</summary>
    public long Work { get; }

    /// <summary>False if <see cref="FailureAt"/> is null at every point.</summary>
    public bool CanFail { get; }

    /// <summary>Terms that each read a conditional variable and its test, and so show which genes depend on which.</summary>
    public IEnumerable<Term> Links => conditional.Select(VariableTerms.ValueUnderCondition);

    /// <summary>Null if no variable has a condition.</summary>
    public static Conditions? Of(IEnumerable<Variable> variables, int dimensions) =>
        variables.Where(variable => variable.When is not null).ToArray() is [_, ..] conditional
            ? new Conditions(conditional, dimensions)
            : null;

    /// <summary>Gives each inactive element of some whole points its one value.</summary>
    public void Reset(Span<double> values) => Overwrite(values, withNaN: false);

    /// <summary>Sets each inactive element of some whole points to NaN.</summary>
    public void Blank(Span<double> values) => Overwrite(values, withNaN: true);

    /// <summary>Why some test is neither true nor false at a decoded point, which then cannot be scored. Usually null.</summary>
    public string? FailureAt(ReadOnlySpan<double> values)
    {
        if (!CanFail)
        {
            return null;
        }

        var workspace = idle.TryDequeue(out var used) ? used : new Workspace(plan);
        foreach (var gene in Deciding)
        {
            workspace.Slots[gene] = Vector.Create(values[gene]);
        }

        workspace.Run();
        var failure = workspace.FailureOf(0) is { } cause ? $"in a when, {cause}" : NameNaN(workspace);
        idle.Enqueue(workspace);
        return failure;
    }

    private static bool CanBeNaN(Term test) => !test.IsTest && test is not (InputTerm or Slice { Source: InputTerm });

    private static long WorkOf(Term term) => term switch
    {
        Constant or InputTerm or Slice => 0,
        Lookup or Grid => term.Length,
        MatrixProduct product => (long)product.Length * product.Inner,
        Sorted sorted => (long)sorted.Length * (1 + BitOperations.Log2((uint)sorted.Width)),
        _ => term.Length + term.Inputs.Sum(input => (long)input.Length),
    };

    private string? NameNaN(Workspace workspace)
    {
        for (var i = 0; i < conditional.Length; i++)
        {
            for (var element = 0; element < plan.Results[i].Length; element++)
            {
                if (double.IsNaN(workspace.Read(plan.Results[i], element, lane: 0)))
                {
                    return $"the when of '{conditional[i].Name}' is NaN";
                }
            }
        }

        return null;
    }

    private void Overwrite(Span<double> values, bool withNaN)
    {
        var workspace = idle.TryDequeue(out var used) ? used : new Workspace(plan);
        while (!values.IsEmpty)
        {
            var points = Math.Min(Vector<double>.Count, values.Length / dimensions);
            var numbers = workspace.Numbers;
            for (var lane = 0; lane < points; lane++)
            {
                foreach (var gene in Deciding)
                {
                    numbers[(gene * Vector<double>.Count) + lane] = values[(lane * dimensions) + gene];
                }
            }

            workspace.Run();
            for (var lane = 0; lane < points; lane++)
            {
                Overwrite(values.Slice(lane * dimensions, dimensions), workspace, lane, withNaN);
            }

            values = values[(points * dimensions)..];
        }

        idle.Enqueue(workspace);
    }

    private void Overwrite(Span<double> point, Workspace workspace, int lane, bool withNaN)
    {
        for (var i = 0; i < conditional.Length; i++)
        {
            var variable = conditional[i];
            for (var element = 0; element < variable.Size; element++)
            {
                // A lone test is read for every element.
                if (workspace.Read(plan.Results[i], element, lane) == 0)
                {
                    point[variable.Offset + element] = withNaN ? double.NaN : variable.InactiveValue(element);
                }
            }
        }
    }
}
