using System.Text.Json.Nodes;
using OptCluster.Formulas.Parsing;
using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Model;

namespace OptCluster.Problems.Transport;

/// <summary>
/// Ship whole units within each supplier's stock and to each customer's demand, at the least total cost and time.
/// </summary>
internal sealed class TransportProblem(TransportInstance instance) : Problem(
    SpaceOf(instance),
    [new Objective("cost", IsMaximized: false), new Objective("time", IsMaximized: false)],
    ConstraintsOf(instance))
{
    public const string VariableName = "shipments";

    public TransportInstance Instance => instance;

    public override ProblemTraits Traits => ProblemTraits.Transport | ProblemTraits.SeveralObjectives;

    public override int PartsPerEvaluation => instance.Suppliers.Length;

    protected override int StoredOutputs => 2 * instance.Suppliers.Length;

    public override IScorer CreateScorer(ScorerContext context) => new PlanScorer(instance);

    public override JsonObject DescribeVariables(double[] values)
    {
        static JsonArray DescribeRow(double[] row) => new([.. row.Select(units => (JsonNode)(long)units)]);

        var rows = values.Chunk(instance.Customers.Length);
        return new JsonObject { [VariableName] = new JsonArray([.. rows.Select(DescribeRow)]) };
    }

    public override double[] ReadVariables(Node point, string what, Reading? reading = null)
    {
        var table = PointReader.ValuesOf(point, what, VariableName)[0];
        var name = $"{VariableName} in {what}";
        var suppliers = instance.Suppliers.Length;
        var customers = instance.Customers.Length;
        var rows = table.EvaluateFormulas(name, reading).AsList(name);
        if (rows.Count != suppliers || rows.Any(row => row.AsList($"each row of {name}").Count != customers))
        {
            throw new InputException(
                table.Place,
                $"{name} must have {suppliers} rows, one for each supplier, of {customers} numbers, one for each customer.");
        }

        var mostUnits = Space.Variables[0].Max;
        var cells = rows.SelectMany(row => row.AsItems());
        return [.. cells.Select((units, cell) => (double)units.AsWhole(name, 0, (long)mostUnits[cell]))];
    }

    public override JsonObject DescribeInstance() => instance.ToJson();

    // More than a customer's demand is never needed from one supplier.
    private static SearchSpace SpaceOf(TransportInstance instance)
    {
        double[] most =
        [
            .. from supplier in instance.Suppliers
               from customer in instance.Customers
               select (double)Math.Min(supplier.Stock, customer.Demand),
        ];
        return new SearchSpace([new Variable(VariableName, VariableKind.Integer, IsArray: true, new double[most.Length], most)]);
    }

    private static Constraint[] ConstraintsOf(TransportInstance instance) =>
    [
        .. instance.Suppliers.Select((_, i) => new Constraint($"stock of {instance.SupplierName(i)}", IsEquality: false)),
        .. instance.Customers.Select((_, i) => new Constraint($"demand of {instance.CustomerName(i)}", IsEquality: false)),
    ];
}
