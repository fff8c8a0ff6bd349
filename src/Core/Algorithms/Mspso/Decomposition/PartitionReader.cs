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

    // Each slave holds a swarm of whole points, so a very large problem gets fewer slaves: by default, one point from
    // each has at most this many numbers in all.
    private const int MostNumbersByDefault = 1_000_000;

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

    // Two islands are kept for the master and the grouping.
    private int MostParts => Math.Min(space.Dimensions, Limits.Islands - 2);

    private int MostPartsByDefault
    {
        get
        {
            var numbersPerPoint = space.Dimensions + problem.Layout.Width;
            return Math.Min(MostParts, Math.Clamp(MostNumbersByDefault / numbersPerPoint, 2, MostDefaultParts));
        }
    }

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
            throw options.Refuse(
                key, $"applies only where the decomposition is {kinds}. Remove it, or change the decomposition.");
        }
    }

    private Partition ReadNodes()
    {
        var given = options.Find("weights")?.AsList(options.NameOf("weights")).Count;
        if (given is 0 || given > MostParts)
        {
            throw options.Refuse("weights", $"must have from 1 to {MostParts} numbers, one for each part, but has {given}.");
        }

        var defaultParts = given ?? Math.Min(Math.Max(2, space.Dimensions / Partition.BlockSize), MostPartsByDefault);
        var parts = options.Integer("parts", defaultParts, 1, MostParts);
        double[] equalWeights = [.. Enumerable.Repeat(1.0, parts)];
        var weights = given is null ? equalWeights : options.Numbers("weights", equalWeights, 1e-9, 1e9);
        var heaviest = weights.Max();
        var wholeWeights = Array.ConvertAll(weights, weight => (long)Math.Round(weight / heaviest * HeaviestWeight));
        return Partition.Into(Partition.Blocks(space, wholeWeights));
    }

    private Partition ReadStructure()
    {
        var partition = new Partition(Parts: null, options.Integer("parts", MostPartsByDefault, 1, MostParts));
        var grouping = options.Keyword("grouping", formulaGroups is null ? Grouping.Evaluations : Grouping.Formula);
        if (grouping == Grouping.Evaluations)
        {
            var halfBudget = (request.Stop.Evaluations ?? long.MaxValue) / 2;
            var allowance = Math.Min(halfBudget, (long)SurveyEvaluationsPerGene * space.Dimensions);
            return partition with { SurveyEvaluations = options.Count("surveyEvaluations", allowance, 0, long.MaxValue) };
        }

        RefuseUnless(applies: false, "structure and the grouping is by evaluations", "surveyEvaluations");
        if (formulaGroups is null)
        {
            throw options.Refuse(
                "grouping", "can be formula only for a problem that is written in formulas alone. Use evaluations.");
        }

        return Partition.Into(partition.FromGroups(formulaGroups, space));
    }

    private Partition ReadNatural()
    {
        if (options.Find("groups") is { } groups)
        {
            var parts = GroupsReader.Read(groups, options, space);
            if (parts.Length > MostParts)
            {
                throw options.Refuse("groups", $"may make at most {MostParts} parts, but makes {parts.Length}.");
            }

            return Partition.Into(parts);
        }

        if (problem is TransportProblem { Instance: var instance })
        {
            var customers = instance.Customers.Length;
            var rows = instance.Suppliers.Select((_, row) =>
                new Part([.. Enumerable.Range(row * customers, customers)], instance.SupplierName(row)));
            return Partition.Into([.. rows]) with { IsBySupplier = true };
        }

        if (space.Variables.Count > MostParts)
        {
            throw options.Refuse(
                "decomposition",
                $"would give each of {space.Variables.Count} variables a slave, but the limit is {MostParts}. List groups.");
        }

        var variables = space.Variables.Select(variable => Part.Of(Enumerable.Range(variable.Offset, variable.Size), space));
        return Partition.Into([.. variables]);
    }

    private Partition ReadObjectives()
    {
        if (problem.Objectives.Length <= 1)
        {
            throw options.Refuse(
                "decomposition",
                "can be objectives only for a job with several, but this one has one. Use nodes, structure or natural.");
        }

        int[] allGenes = [.. Enumerable.Range(0, space.Dimensions)];
        return Partition.Into([.. problem.Objectives.Select((objective, index) => new Part(allGenes, objective.Name, index))]);
    }
}
