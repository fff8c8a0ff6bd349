using OptCluster.Algorithms.Configuration;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;
using OptCluster.Problems.Formulas;
using OptCluster.Problems.Transport;

namespace OptCluster.Algorithms.Mspso.Decomposition;

/// <summary>Reads <c>decomposition</c> and the options that belong to each kind.</summary>
internal sealed class PartitionReader(AlgorithmRequest request)
{
    private const int MostDefaultParts = 128;
    private const int SurveyEvaluationsPerGene = 100;

    // Weights become whole numbers, so that blocks are cut exactly.
    private const double HeaviestWeight = 1e12;

    private readonly Section options = request.Options;
    private readonly Problem problem = request.Problem;
    private readonly SearchSpace space = request.Problem.Space;
    private readonly int[][]? formulaGroups = (request.Problem as FormulaProblem)?.InteractingGroups();

    private enum Kind
    {
        Nodes,
        Structure,
        Natural,
        Objectives,
    }

    private enum Grouping
    {
        Formula,
        Evaluations,
    }

    private int MostParts => Math.Min(space.Dimensions, Limits.Islands - 2);

    // Each slave holds a swarm of whole points, so a very large problem gets fewer.
    private int MostPartsByDefault => Math.Min(MostParts, Math.Clamp(1_000_000 / (space.Dimensions + problem.Layout.Width), 2, MostDefaultParts));

    public static Partition Read(AlgorithmRequest request) => new PartitionReader(request).Read();

    private Partition Read()
    {
        var kind = options.Keyword("decomposition", DefaultKind());
        RefuseUnless(kind == Kind.Natural, "natural", "groups");
        RefuseUnless(kind == Kind.Nodes, "nodes", "weights");
        RefuseUnless(kind == Kind.Structure, "structure", "grouping", "surveyEvaluations");
        RefuseUnless(kind is Kind.Nodes or Kind.Structure, "nodes or structure", "parts");
        return kind switch
        {
            Kind.Nodes => ReadNodes(),
            Kind.Structure => ReadStructure(),
            Kind.Natural => ReadNatural(),
            _ => ReadObjectives(),
        };
    }

    private Kind DefaultKind() =>
        options.Has("groups") ? Kind.Natural
        : options.Has("grouping") ? Kind.Structure
        : options.Has("weights") || options.Has("parts") ? Kind.Nodes
        : problem is TransportProblem ? Kind.Natural
        : formulaGroups is not null ? Kind.Structure
        : Kind.Nodes;

    private void RefuseUnless(bool applies, string kinds, params string[] keys)
    {
        if (Array.Find(keys, options.Has) is { } key && !applies)
        {
            throw options.Refuse(key, $"applies only where the decomposition is {kinds}. Remove it, or change the decomposition.");
        }
    }

    private Partition ReadNodes()
    {
        var given = options.Find("weights")?.AsList(options.NameOf("weights")).Count;
        if (given is 0 || given > MostParts)
        {
            throw options.Refuse("weights", $"must have from 1 to {MostParts} numbers, one for each part, but has {given}.");
        }

        var parts = options.Integer("parts", given ?? Math.Min(Math.Max(2, space.Dimensions / Partition.BlockSize), MostPartsByDefault), 1, MostParts);
        double[] weights = [.. Enumerable.Repeat(1.0, parts)];
        weights = given is null ? weights : options.Numbers("weights", weights, 1e-9, 1e9);
        var heaviest = weights.Max();
        return Partition.Into(Partition.Blocks(space, Array.ConvertAll(weights, weight => (long)Math.Round(weight / heaviest * HeaviestWeight))));
    }

    private Partition ReadStructure()
    {
        var partition = new Partition(Parts: null, options.Integer("parts", MostPartsByDefault, 1, MostParts));
        if (options.Keyword("grouping", formulaGroups is null ? Grouping.Evaluations : Grouping.Formula) == Grouping.Evaluations)
        {
            var allowance = Math.Min((request.Stop.Evaluations ?? long.MaxValue) / 2, (long)SurveyEvaluationsPerGene * space.Dimensions);
            return partition with { SurveyEvaluations = options.Count("surveyEvaluations", allowance, 0, long.MaxValue) };
        }

        RefuseUnless(applies: false, "structure and the grouping is by evaluations", "surveyEvaluations");
        return formulaGroups is not null
            ? Partition.Into(partition.FromGroups(formulaGroups, space))
            : throw options.Refuse("grouping", "can be formula only for a problem that is written in formulas alone. Use evaluations.");
    }

    private Partition ReadNatural()
    {
        if (options.Find("groups") is { } groups)
        {
            var parts = GroupsReader.Read(groups, options, space);
            return parts.Length <= MostParts
                ? Partition.Into(parts)
                : throw options.Refuse("groups", $"may make at most {MostParts} parts, but makes {parts.Length}.");
        }

        if (problem is TransportProblem { Instance: var instance })
        {
            var customers = instance.Customers.Length;
            Part[] rows = [.. instance.Suppliers.Select((_, row) => new Part([.. Enumerable.Range(row * customers, customers)], instance.SupplierName(row)))];
            return Partition.Into(rows) with { IsBySupplier = true };
        }

        return space.Variables.Count <= MostParts
            ? Partition.Into([.. space.Variables.Select(variable => Part.Of(Enumerable.Range(variable.Offset, variable.Size), space))])
            : throw options.Refuse(
                "decomposition", $"would give each of {space.Variables.Count} variables a slave, but the limit is {MostParts}. List groups.");
    }

    private Partition ReadObjectives()
    {
        int[] everything = [.. Enumerable.Range(0, space.Dimensions)];
        return problem.Objectives.Length > 1
            ? Partition.Into([.. problem.Objectives.Select((objective, index) => new Part(everything, objective.Name, index))])
            : throw options.Refuse("decomposition", "can be objectives only for a job with several, but this one has one. Use nodes, structure or natural.");
    }
}
