using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>The terms whose elements can only be 0 or 1. On them, Python's bitwise operators agree with logical ones.</summary>
internal sealed class Bits
{
    private readonly Dictionary<Term, bool> known = [];

    /// <summary>Records a variable whose bounds allow nothing else.</summary>
    public void Add(Term variable) => known[variable] = true;

    public bool Include(params Term[] terms)
    {
        Stack<Term> pending = new(terms);
        while (pending.TryPop(out var term))
        {
            if (known.ContainsKey(term))
            {
                continue;
            }

            var sources = SourcesOf(term);
            var undecided = Array.FindAll(sources ?? [], source => !known.ContainsKey(source));
            if (undecided.Length == 0)
            {
                known[term] = sources is not null && Array.TrueForAll(sources, source => known[source]);
                continue;
            }

            pending.Push(term);
            Array.ForEach(undecided, pending.Push);
        }

        return Array.TrueForAll(terms, term => known[term]);
    }

    /// <summary>The terms that must be bits for this one to be; null if that would not be enough.</summary>
    private static Term[]? SourcesOf(Term term) => term switch
    {
        { IsTest: true } => [],
        Constant constant when Array.TrueForAll(constant.Values, value => value is 0 or 1) => [],
        Slice or Grid or Lookup => [term.Inputs[0]],
        Concatenation => term.Inputs,
        Reduction reduction when KeepsBits(reduction.Operation) => term.Inputs,
        Map map when KeepsBits(map.Operation) => term.Inputs,
        Map map when map.Operation == Operation.Where => term.Inputs[1..],
        Map { Inputs: [Constant { Values: [1] }, var other] } map when map.Operation == Operation.Subtract => [other],
        Map { Inputs: [_, Constant { Values: [2] }] } map when map.Operation == Operation.Modulo => [],
        _ => null,
    };

    private static bool KeepsBits(Operation operation) =>
        operation == Operation.Multiply || operation == Operation.Min || operation == Operation.Max;
}
