using System.Text.Json.Nodes;
using static System.FormattableString;

namespace OptCluster.Problems.Transport;

internal sealed record Supplier(
    double X,
    double Y,
    int Stock,
    int Capacity,
    double Speed,
    double TripCost,
    double DistanceCost,
    double HandlingTime)
{
    public string? Name { get; init; }

    public double Cost(double trips, double length) => (TripCost * trips) + (DistanceCost * length);

    public double Time(double length, double load) => (length / Speed) + (HandlingTime * load);
}

internal sealed record Customer(double X, double Y, int Demand)
{
    public string? Name { get; init; }
}

/// <summary>
/// Suppliers and customers in the plane. A plan is the whole units that each supplier ships to each customer, with one row
/// for each supplier.
/// </summary>
internal sealed class TransportInstance(Supplier[] suppliers, Customer[] customers)
{
    private readonly double[][] fromSuppliers = [.. suppliers.Select(site => DistancesFrom(site.X, site.Y, customers))];
    private readonly double[][] fromCustomers = [.. customers.Select(site => DistancesFrom(site.X, site.Y, customers))];

    public Supplier[] Suppliers => suppliers;

    public Customer[] Customers => customers;

    /// <summary>The distance to each customer.</summary>
    public double[] FromSupplier(int supplier) => fromSuppliers[supplier];

    public double[] FromCustomer(int customer) => fromCustomers[customer];

    public string SupplierName(int supplier) => suppliers[supplier].Name ?? Invariant($"supplier {supplier + 1}");

    public string CustomerName(int customer) => customers[customer].Name ?? Invariant($"customer {customer + 1}");

    public Span<double> Row(Span<double> plan, int supplier) => plan.Slice(supplier * customers.Length, customers.Length);

    /// <summary>The instance as its file gives it.</summary>
    public JsonObject ToJson() => new()
    {
        ["suppliers"] = new JsonArray([.. suppliers.Select(Describe)]),
        ["customers"] = new JsonArray([.. customers.Select(Describe)]),
    };

    private static JsonObject Describe(Supplier supplier) => Named(supplier.Name, new JsonObject
    {
        ["x"] = supplier.X,
        ["y"] = supplier.Y,
        ["stock"] = supplier.Stock,
        ["capacity"] = supplier.Capacity,
        ["speed"] = supplier.Speed,
        ["tripCost"] = supplier.TripCost,
        ["distanceCost"] = supplier.DistanceCost,
        ["handlingTime"] = supplier.HandlingTime,
    });

    private static JsonObject Describe(Customer customer) => Named(customer.Name, new JsonObject
    {
        ["x"] = customer.X,
        ["y"] = customer.Y,
        ["demand"] = customer.Demand,
    });

    private static JsonObject Named(string? name, JsonObject site)
    {
        if (name is not null)
        {
            site.Insert(0, "name", name);
        }

        return site;
    }

    private static double[] DistancesFrom(double x, double y, Customer[] customers) => Array.ConvertAll(customers, customer =>
    {
        var (across, up) = (customer.X - x, customer.Y - y);
        return Math.Sqrt((across * across) + (up * up));
    });
}
