using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// Decides which operations are compiled together into one loop, whose intermediate values stay in registers.
/// Only the busiest loops are compiled, so that start-up is short however long the formulas are.
/// </summary>
internal sealed class Fusion
{
    private const int MostKernels = 36;
    private const int MostOperationsInKernel = 40;
    private const int LeastWorkOfKernel = 3;

    private readonly Dictionary<Term, Term[]> kernels = [];
    private readonly HashSet<Term> inlined = [];

    public static Fusion None { get; } = new();

    public static Fusion Of(List<Term> order, IReadOnlyList<Term> results)
    {
        long WorkOf(List<Term> loop) => (long)loop.Count * PassesOf(loop[0]);

        var fusion = new Fusion();
        foreach (var loop in Loops(order, results).Where(loop => WorkOf(loop) >= LeastWorkOfKernel).OrderByDescending(WorkOf).Take(MostKernels))
        {
            fusion.kernels[loop[0]] = [.. Enumerable.Reverse(loop)];
            fusion.inlined.UnionWith(loop.Skip(1));
        }

        return fusion;
    }

    /// <summary>How many elements the loop that computes a term works through.</summary>
    public static int PassesOf(Term term) => term is Reduction ? term.Inputs[0].Length : term.Length;

    /// <summary>The operations of the kernel that ends in this term, in order; null if it is interpreted.</summary>
    public Term[]? KernelOf(Term term) => kernels.GetValueOrDefault(term);

    public bool IsInlined(Term term) => inlined.Contains(term);

    /// <summary>What a term reads from memory, itself or through the terms inlined into it.</summary>
    public IEnumerable<Term> ReadsOf(Term term) => KernelOf(term)?.SelectMany(part => part.Inputs).Where(input => !IsInlined(input)) ?? term.Inputs;

    /// <summary>Each loop from its result backwards. A map joins the loop of its users, if they all share one.</summary>
    private static List<List<Term>> Loops(List<Term> order, IReadOnlyList<Term> results)
    {
        List<List<Term>> loops = [];
        var usedIn = results.Distinct().ToDictionary(result => result, List<Term>? (_) => null);
        foreach (var term in Enumerable.Reverse(order).Where(term => term.Inputs.Length > 0))
        {
            List<Term>? loop = null;
            var joins = term is Map { Operation.EndsLoop: false } or Map { Length: 1 };
            if (joins && usedIn[term] is { Count: < MostOperationsInKernel } users && PassesOf(users[0]) == term.Length)
            {
                (loop = users).Add(term);
            }
            else if (term is Map or Reduction)
            {
                loops.Add(loop = [term]);
            }

            foreach (var input in term.Inputs)
            {
                usedIn[input] = usedIn.GetValueOrDefault(input, loop) == loop ? loop : null;
            }
        }

        return loops;
    }
}
