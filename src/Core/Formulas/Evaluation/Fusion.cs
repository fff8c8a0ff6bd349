using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Evaluation;

/// <summary>
/// Decides which operations are compiled together into one loop, whose intermediate values stay in registers.
/// Only the busiest loops are compiled, so that start-up is short however long the formulas are.
/// </summary>
internal sealed class Fusion
{
    private const int MostKernels = 24;
    private const int MostOperationsInKernel = 40;
    private const int LeastWorkOfKernel = 3;

    private readonly HashSet<Term> roots = [];
    private readonly HashSet<Term> inlined = [];

    public static Fusion None { get; } = new();

    public static Fusion Of(List<Term> order, IReadOnlyList<Term> results)
    {
        var uses = order.SelectMany(term => term.Inputs).Concat(results).CountBy(term => term).ToDictionary();
        Dictionary<Term, List<Term>> loops = [];
        foreach (var term in order.Where(term => term is Map or Reduction))
        {
            List<Term> loop = [];
            foreach (var input in term.Inputs.Where(input => input is Map && uses[input] == 1 && input.Length == PassesOf(term)))
            {
                if (loop.Count + loops[input].Count < MostOperationsInKernel)
                {
                    loop.AddRange(loops[input]);
                    loops.Remove(input);
                }
            }

            loop.Add(term);
            loops[term] = loop;
        }

        long WorkOf(Term root) => (long)loops[root].Count * PassesOf(root);
        var fusion = new Fusion();
        foreach (var root in order.Where(term => loops.ContainsKey(term) && WorkOf(term) >= LeastWorkOfKernel).OrderByDescending(WorkOf).Take(MostKernels))
        {
            fusion.roots.Add(root);
            fusion.inlined.UnionWith(loops[root].SkipLast(1));
        }

        return fusion;
    }

    /// <summary>How often the loop that computes a term goes round.</summary>
    public static int PassesOf(Term term) => term is Reduction ? term.Inputs[0].Length : term.Length;

    public bool IsKernel(Term term) => roots.Contains(term);

    public bool IsInlined(Term term) => inlined.Contains(term);

    /// <summary>What a term reads from memory, itself or through the terms inlined into it.</summary>
    public IEnumerable<Term> ReadsOf(Term term) => term.Inputs.SelectMany(input => IsInlined(input) ? ReadsOf(input) : [input]);
}
