using OptCluster.Numerics;

namespace OptCluster.Formulas.Terms;

/// <summary>
/// Tells counts such as <c>2 * n</c> from reals such as <c>2.0 * n</c> or <c>100 / 2</c>. That follows from how a formula is
/// written, and never from the value that it comes to.
/// </summary>
internal static class WholeNumbers
{
    /// <summary>Operations whose result is whole whatever their arguments are.</summary>
    private static readonly string[] Rounding =
    [
        nameof(Lanewise.Floor), nameof(Lanewise.Ceiling), nameof(Lanewise.Round), nameof(Lanewise.RoundHalvesAway),
        nameof(Lanewise.Truncate), nameof(Lanewise.FloorDivide),
    ];

    /// <summary>Operations whose result is whole if their arguments are.</summary>
    private static readonly string[] KeepingWhole =
    [
        nameof(Lanewise.Add), nameof(Lanewise.Subtract), nameof(Lanewise.Multiply), nameof(Lanewise.Negate),
        nameof(Lanewise.Square), nameof(Lanewise.Cube), nameof(Lanewise.FourthPower), nameof(Lanewise.Modulo),
        nameof(Lanewise.Abs), nameof(Lanewise.Sign), nameof(Lanewise.Min), nameof(Lanewise.Max), nameof(Lanewise.Where),
    ];

    /// <summary>The constant that replaces a term whose inputs are all constant.</summary>
    public static Constant Folding(Term term, double[] values) => new(term.Shape, values)
    {
        IsTest = term.IsTest,
        IsReal = !IsWhole(term, input => input is Constant { IsWhole: true }),
    };

    /// <summary>Whether a formula can only be whole, given the inputs that are, and those never below zero.</summary>
    public static bool IsAlwaysWhole(Term result, Predicate<InputTerm> isWholeInput, Predicate<InputTerm> isNeverNegative)
    {
        HashSet<Term> whole = [];
        foreach (var term in Term.InOrder([result]))
        {
            var isWhole = term switch
            {
                InputTerm input => isWholeInput(input),
                Map { Operation.Method.Name: nameof(Elementary.Pow), Inputs: [var root, InputTerm exponent] } =>
                    whole.Contains(root) && whole.Contains(exponent) && isNeverNegative(exponent),
                _ => IsWhole(term, whole.Contains),
            };
            if (isWhole)
            {
                whole.Add(term);
            }
        }

        return whole.Contains(result);
    }

    private static bool IsWhole(Term term, Predicate<Term> isWhole)
    {
        bool AllInputs() => Array.TrueForAll(term.Inputs, isWhole);
        bool Keeps(Operation operation) => KeepingWhole.Contains(operation.Method.Name) && AllInputs();

        return term.IsTest || term switch
        {
            { IsReal: true } => false,
            Constant constant => constant.IsWhole,
            Map { Operation.Method.Name: nameof(Elementary.Pow), Inputs: [_, Constant exponent] } =>
                AllInputs() && Array.TrueForAll(exponent.Values, value => value >= 0),
            Map map => Rounding.Contains(map.Operation.Method.Name) || Keeps(map.Operation),
            Reduction reduction => Keeps(reduction.Operation),
            RowReduction reduction => Keeps(reduction.Operation),
            Lookup lookup => isWhole(lookup.Source),
            IndexOfLeast => true,
            Slice or Grid or Concatenation or RunningSum or Sorted or MatrixProduct => AllInputs(),
            _ => false,
        };
    }
}
