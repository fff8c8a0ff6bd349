using OptCluster.Formulas.Terms;
using OptCluster.Input;

namespace OptCluster.Formulas.Evaluation;

/// <summary>Puts terms in order and allocates their slots. A term's slots are reused after its last read.</summary>
internal sealed class Planner
{
    private readonly Fusion fusion;
    private readonly Dictionary<Term, int> offsets = [];
    private readonly Dictionary<int, Stack<int>> freedByLength = [];
    private readonly List<double> constants = [];
    private int slots;

    private Planner(Fusion fusion, int inputs)
    {
        this.fusion = fusion;
        slots = inputs;
    }

    /// <summary>A plan for many evaluations.</summary>
    public static Plan Compile(IReadOnlyList<Term> results, int inputs)
    {
        var order = Term.InOrder(results);
        return new Planner(Fusion.Of(order, results), inputs).Build(order, results);
    }

    /// <summary>A plan for a few evaluations. It gives the same bits, and costs nothing to start.</summary>
    public static Plan Interpret(IReadOnlyList<Term> results, int inputs) =>
        new Planner(Fusion.None, inputs).Build(Term.InOrder(results), results);

    /// <summary>The term whose memory holds this term's elements.</summary>
    private static Term Owner(Term term) => term is Slice slice ? slice.Source : term;

    private Plan Build(List<Term> order, IReadOnlyList<Term> results)
    {
        List<Term> computed = [.. order.Where(term => term is not (Constant or InputTerm or Slice) && !fusion.IsInlined(term))];
        var readsLeft = computed.SelectMany(fusion.ReadsOf).Concat(results).CountBy(Owner).ToDictionary();
        List<Func<Step>> steps = [];
        foreach (var term in computed)
        {
            offsets[term] = Allocate(term.Length);
            steps.Add(StepFor(term, offsets[term]));
            foreach (var owner in fusion.ReadsOf(term).Select(Owner))
            {
                readsLeft[owner]--;
                if (readsLeft[owner] == 0 && owner is not (Constant or InputTerm))
                {
                    Freed(owner.Length).Push(offsets[owner]);
                }
            }
        }

        Operand[] located = [.. results.Select(Locate)];
        var lazySteps = new Lazy<Step[]>(() => [.. steps.Select(createStep => createStep())]);
        return new Plan(lazySteps, located, [.. constants], slots);
    }

    private Func<Step> StepFor(Term term, int target)
    {
        if (fusion.KernelOf(term) is not { } operations)
        {
            var step = Step.Interpreting(term, [.. term.Inputs.Select(Locate)], target);
            return () => step;
        }

        var reads = fusion.ReadsOf(term).Distinct().ToDictionary(read => read, Locate);
        Kernel Emit(bool takesShortcuts) => KernelEmitter.Emit(operations, reads, target, takesShortcuts);
        return () => Step.Compiled(Emit(takesShortcuts: true), () => Emit(takesShortcuts: false));
    }

    private Operand Locate(Term term)
    {
        if (term is Constant constant && offsets.TryAdd(term, constants.Count))
        {
            constants.AddRange(constant.Values);
        }

        var (start, step) = term is Slice slice ? (slice.Start, slice.Step) : (0, term.Length == 1 ? 0 : 1);
        var offset = Owner(term) is InputTerm input ? input.Offset : offsets[Owner(term)];
        return new Operand(term is Constant, offset + start, step, term.Length);
    }

    private int Allocate(int length)
    {
        if (Freed(length).TryPop(out var offset))
        {
            return offset;
        }

        slots += length;
        if (slots > Limits.FormulaWorkspace)
        {
            throw new FormulaException(FormattableString.Invariant(
                $"The formulas hold over {Limits.FormulaWorkspace:N0} numbers at once. Use shorter arrays."));
        }

        return slots - length;
    }

    /// <summary>The offsets of the free runs of slots that have this length.</summary>
    private Stack<int> Freed(int length)
    {
        if (!freedByLength.TryGetValue(length, out var freed))
        {
            freed = [];
            freedByLength[length] = freed;
        }

        return freed;
    }
}
