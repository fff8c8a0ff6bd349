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
        var busiest = Loops(order, results)
            .Where(loop => WorkOf(loop) >= LeastWorkOfKernel)
            .OrderByDescending(WorkOf)
            .Take(MostKernels);
        foreach (var loop in busiest)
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
    public IEnumerable<Term> ReadsOf(Term term) => KernelOf(term) is { } operations
        ? operations.SelectMany(operation => operation.Inputs).Where(input => !IsInlined(input))
        : term.Inputs;

    /// <summary>
    /// Groups the terms into loops, each listed from its result backwards. A map joins the loop of the terms that use
    /// it, if they are all in the same loop.
    /// </summary>
    private static List<List<Term>> Loops(List<Term> order, IReadOnlyList<Term> results)
    {
        List<List<Term>> loops = [];

        // The one loop that reads each term; null for a term that is also read elsewhere, as a result is.
        var usedIn = results.Distinct().ToDictionary(result => result, List<Term>? (_) => null);
        foreach (var term in Enumerable.Reverse(order).Where(term => term.Inputs.Length > 0))
        {
            List<Term>? loop = null;
            var canJoin = term is Map { Operation.EndsLoop: false } or Map { Length: 1 };
            if (canJoin && usedIn[term] is { Count: < MostOperationsInKernel } users && PassesOf(users[0]) == term.Length)
            {
                loop = users;
                loop.Add(term);
            }
            else if (term is Map or Reduction)
            {
                loop = [term];
                loops.Add(loop);
            }

            foreach (var input in term.Inputs)
            {
                var isReadElsewhere = usedIn.TryGetValue(input, out var otherLoop) && otherLoop != loop;
                usedIn[input] = isReadElsewhere ? null : loop;
            }
        }

        return loops;
    }
}
