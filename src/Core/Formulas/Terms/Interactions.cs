namespace OptCluster.Formulas.Terms;

/// <summary>
/// Finds which inputs interact, by following each element from the results down to the inputs. The parts of a sum stay
/// separate, even under a constant factor; everything below any other operation is tied into one group.
/// It may tie inputs that do not interact, but never separates inputs that do.
/// </summary>
internal sealed class Interactions
{
    // Each element of a term is a node. The parents form a union-find forest over the nodes.
    private readonly Dictionary<Term, int> firstNodes = [];
    private readonly int[] parents;
    private readonly Role[] roles;

    private Interactions(List<Term> terms, int inputs)
    {
        var nodes = inputs;
        foreach (var term in terms.Where(term => term is not Constant))
        {
            if (term is InputTerm input)
            {
                firstNodes[term] = input.Offset;
            }
            else
            {
                firstNodes[term] = nodes;
                nodes += term.Length;
            }
        }

        parents = [.. Enumerable.Range(0, nodes)];
        roles = new Role[nodes];
    }

    private enum Role : byte
    {
        Unused,
        Summand,
        Tied,
    }

    /// <summary>
    /// Groups of inputs, in order, such that each objective is a sum over the groups and each element of
    /// a constraint reads only one.
    /// </summary>
    public static int[][] Group(IReadOnlyList<Term> objectives, IReadOnlyList<Term> constraints, int inputs)
    {
        var terms = Term.InOrder([.. objectives, .. constraints]);
        var graph = new Interactions(terms, inputs);
        graph.Mark(objectives, Role.Summand);
        graph.Mark(constraints, Role.Tied);
        foreach (var term in Enumerable.Reverse(terms).Where(term => term is not (Constant or InputTerm)))
        {
            graph.PassDown(term);
        }

        return [.. Enumerable.Range(0, inputs).GroupBy(graph.RootOf).Select(group => group.ToArray())];
    }

    private static bool IsLinear(Term term) => term switch
    {
        Map map when map.Operation == Operation.Multiply => map.Inputs.Any(input => input is Constant),
        Map map when map.Operation == Operation.Divide => map.Inputs[1] is Constant,
        Map map => map.Operation == Operation.Add || map.Operation == Operation.Subtract || map.Operation == Operation.Negate,
        Reduction reduction => reduction.Operation == Operation.Add,
        Lookup lookup => lookup.Positions is Constant,
        RowReduction reduction => reduction.Operation == Operation.Add,
        MatrixProduct product => product.Left is Constant || product.Right is Constant,
        _ => term is Slice or Grid or Concatenation or RunningSum,
    };

    private static IEnumerable<(Term Term, int Element)> SourcesOf(Term term, int element) => term switch
    {
        Map => term.Inputs.Select(input => (input, input.Length == 1 ? 0 : element)),
        Slice slice => [(slice.Source, slice.Start + (element * slice.Step))],
        Concatenation => [(term.Inputs[element / term.Inputs[0].Length], element % term.Inputs[0].Length)],
        Grid grid => [(grid.Source, grid.PlaceOf(element))],
        RunningSum sums => [(term.Inputs[0], element), (term, element % sums.Width == 0 ? element : element - 1)],
        Sorted sorted when element % sorted.Width > 0 => [(term, element - 1)],
        Sorted sorted => Run(term.Inputs[0], element, sorted.Width),
        RowTerm rows => Run(term.Inputs[0], element * rows.Width, rows.Width),
        MatrixProduct product => Run(product.Left, element / product.Columns * product.Inner, product.Inner)
            .Concat(Run(product.Right, element % product.Columns, product.Inner, product.Columns)),
        Lookup { Positions: Constant known } lookup => [(lookup.Source, (int)known[element])],
        Lookup { Source: Constant } lookup => [(lookup.Positions, element)],

        // Any element may read any element of the source. Linking them all through element 0 keeps the work linear.
        Lookup lookup when element > 0 => [(lookup.Positions, element), (term, 0)],
        Lookup lookup => [(lookup.Positions, 0), .. ElementsOf(lookup.Source)],
        Interpolation { Knots: Constant, Heights: Constant } line => [(line.X, element)],
        Interpolation line when element > 0 => [(line.X, element), (term, 0)],
        Interpolation line => [(line.X, 0), .. ElementsOf(line.Knots), .. ElementsOf(line.Heights)],
        _ => term.Inputs.SelectMany(ElementsOf),
    };

    private static IEnumerable<(Term Term, int Element)> ElementsOf(Term term) => Run(term, 0, term.Length);

    private static IEnumerable<(Term Term, int Element)> Run(Term term, int first, int count, int step = 1) =>
        term is Constant ? [] : Enumerable.Range(0, count).Select(i => (term, first + (i * step)));

    private void Mark(IEnumerable<Term> results, Role role)
    {
        foreach (var result in results.Where(result => result is not Constant))
        {
            roles.AsSpan(firstNodes[result], result.Length).Fill(role);
        }
    }

    private void PassDown(Term term)
    {
        var isLinear = IsLinear(term);
        for (var element = term.Length - 1; element >= 0; element--)
        {
            var node = firstNodes[term] + element;
            if (roles[node] == Role.Unused)
            {
                continue;
            }

            var role = isLinear ? roles[node] : Role.Tied;
            foreach (var source in SourcesOf(term, element).Where(source => source.Term is not Constant))
            {
                var sourceNode = firstNodes[source.Term] + source.Element;
                if (role > roles[sourceNode])
                {
                    roles[sourceNode] = role;
                }

                if (role == Role.Tied)
                {
                    parents[RootOf(node)] = RootOf(sourceNode);
                }
            }
        }
    }

    private int RootOf(int node)
    {
        while (parents[node] != node)
        {
            // Path halving.
            parents[node] = parents[parents[node]];
            node = parents[node];
        }

        return node;
    }
}
