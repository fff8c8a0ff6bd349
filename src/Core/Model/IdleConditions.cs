using OptCluster.Formulas.Evaluation;
using OptCluster.Formulas.Terms;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Warns of a <c>when</c> that can never hold. It tries every case, and is silent if there are too many.</summary>
internal static class IdleConditions
{
    private const int MostValuesListed = 100;
    private const int MostWork = 200_000;

    public static void WarnOfLast(List<Variable> variables, Section settings)
    {
        var (variable, when) = (variables[^1], settings.Require("when"));
        var names = WrittenFormulas.NamesIn(when).ToHashSet();
        var read = variables.FindAll(each => names.Contains(each.Name));

        // Fixing a variable is the way to switch off those that depend on it, directly or through another's condition.
        var mayBeMeant = read.Count == 0 || read.Exists(each => each.IsFixed || each.When is not null);
        if (!mayBeMeant && variable.When is { } test && NeverHolds(test, read, variable.Offset))
        {
            settings.Reading.Warn(
                when.Place,
                "inactive",
                $"{settings.NameOf("when")} holds for no value of {string.Join(" and ", read.Select(each => each.Name))}, "
                    + $"so {variable.Name} is never searched. Change the test, or widen what it reads.");
        }
    }

    private static bool NeverHolds(Term test, List<Variable> read, int dimensions)
    {
        var terms = Term.InOrder([test]);
        var work = dimensions + terms.Sum(term => (double)term.Length);
        List<(int Position, double[] Values)> cases = [];
        foreach (var input in terms.OfType<InputTerm>())
        {
            var variable = read.Find(each => each.Offset == input.Offset);
            for (var element = 0; element < input.Length; element++)
            {
                if (variable is null || CasesOf(variable, element, input, terms) is not { } values)
                {
                    return false;
                }

                work *= values.Length;
                if (work > MostWork)
                {
                    return false;
                }

                cases.Add((input.Offset + element, values));
            }
        }

        var plan = Planner.Interpret([test], dimensions);
        var point = new double[dimensions];
        var count = cases.Aggregate(1, (product, each) => product * each.Values.Length);
        return !Enumerable.Range(0, count).Any(Holds);

        bool Holds(int combination)
        {
            foreach (var (position, values) in cases)
            {
                (combination, var pick) = Math.DivRem(combination, values.Length);
                point[position] = values[pick];
            }

            return plan.Evaluate(point)[0].Any(result => result != 0);
        }
    }

    /// <summary>Values that stand for all of an element's; null if no short list does.</summary>
    private static double[]? CasesOf(Variable variable, int element, InputTerm input, List<Term> terms)
    {
        var (min, max) = (variable.Min[element], variable.Max[element]);
        if (variable.Kind != VariableKind.Real && max - min < MostValuesListed)
        {
            return [.. Enumerable.Range(0, (int)(max - min) + 1).Select(step => min + step)];
        }

        var users = terms.FindAll(term => term.Inputs.Contains(input));
        if (users.Count == 0 || !users.TrueForAll(user => user is Map { IsTest: true, Inputs: [_, Constant] or [Constant, _] }))
        {
            return null;
        }

        // A comparison with a constant changes only at that constant.
        var edges = users.SelectMany(user => user.Inputs).OfType<Constant>().SelectMany(constant => constant.Values);
        var around = edges.SelectMany(edge => new[] { Math.BitDecrement(edge), edge, Math.BitIncrement(edge) });
        return [.. around.Where(value => value > min && value < max).Append(min).Append(max).Distinct()];
    }
}
