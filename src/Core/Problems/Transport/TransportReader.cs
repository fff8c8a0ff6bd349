using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using static System.FormattableString;

namespace OptCluster.Problems.Transport;

/// <summary>Reads <c>transport</c>: a JSON file of suppliers and customers.</summary>
internal static class TransportReader
{
    // Coordinates, costs and speeds within these keep every total finite.
    private const double Largest = 1e12;
    private const double LeastSpeed = 1e-12;

    public static Problem Read(Section problem, JobFiles files)
    {
        var file = files.Read(problem.Require("transport"), problem.NameOf("transport"));
        TextDecoder.RefuseUnknownCodePage(file.Content, file.Path);
        return new TransportProblem(ReadInstance(TextDecoder.Decode(file.Content, file.Path), file.Path));
    }

    public static TransportInstance ReadInstance(string text, string file)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(
                new Place(file), "the file is empty. A transport instance lists its suppliers and its customers.");
        }

        var root = new Section(JsonReader.Read(text, file).AsMap("a transport instance"), "");
        var suppliers = ReadSites(root, "suppliers", Limits.Suppliers);
        var customers = ReadSites(root, "customers", Limits.Customers);

        // These two keys are allowed, but not used.
        root.Text("name");
        root.Text("description");
        root.RefuseUnknownKeys();

        var pairs = suppliers.Length * customers.Length;
        if (pairs > Limits.Shipments)
        {
            throw root.Refuse("customers", Invariant(
                $"and suppliers make {pairs:N0} pairs, but the limit is {Limits.Shipments:N0}. Split the instance by region."));
        }

        var instance = new TransportInstance(
            Array.ConvertAll(suppliers, ReadSupplier), Array.ConvertAll(customers, ReadCustomer));
        var stock = instance.Suppliers.Sum(supplier => (long)supplier.Stock);
        var demand = instance.Customers.Sum(customer => (long)customer.Demand);
        if (stock < demand)
        {
            throw new InputException(
                root.Place,
                Invariant($"the total stock, {stock}, cannot meet the total demand, {demand}. Add stock, or lower a demand."));
        }

        return instance;
    }

    private static Section[] ReadSites(Section root, string key, int most)
    {
        Section ToSection(Node site, int index)
        {
            var path = Invariant($"{key}[{index}]");
            return new Section(site.AsMap(path), path);
        }

        var sites = root.Require(key).AsItems();
        if (sites.Count < 1 || sites.Count > most)
        {
            throw root.Refuse(key, Invariant($"must list from 1 to {most:N0}, but lists {sites.Count:N0}."));
        }

        return [.. sites.Select(ToSection)];
    }

    private static Supplier ReadSupplier(Section site)
    {
        var supplier = new Supplier(
            Number(site, "x", -Largest),
            Number(site, "y", -Largest),
            Units(site, "stock", min: 0),
            Units(site, "capacity", min: 1),
            Number(site, "speed", LeastSpeed),
            Number(site, "tripCost", min: 0),
            Number(site, "distanceCost", min: 0),
            Number(site, "handlingTime", min: 0));
        return supplier with { Name = ReadNameLast(site) };
    }

    private static Customer ReadCustomer(Section site)
    {
        var customer = new Customer(Number(site, "x", -Largest), Number(site, "y", -Largest), Units(site, "demand", min: 0));
        return customer with { Name = ReadNameLast(site) };
    }

    /// <summary>Also refuses unknown keys, so the site's other keys must have been read.</summary>
    private static string? ReadNameLast(Section site)
    {
        var name = site.Text("name");
        site.RefuseUnknownKeys();
        if (name?.Length > Limits.NameLength)
        {
            throw site.Refuse("name", $"is longer than {Limits.NameLength} characters, which is the limit.");
        }

        return string.IsNullOrEmpty(name) ? null : name;
    }

    private static double Number(Section site, string key, double min) =>
        site.OptionalNumber(key, min, Largest) ?? throw site.Missing(key);

    private static int Units(Section site, string key, int min) =>
        (int)(site.OptionalCount(key, min, Limits.Units) ?? throw site.Missing(key));
}
