using System.Text.Json;
using OptCluster.Input.Documents;
using OptCluster.Problems.Transport;

namespace OptCluster.Jobs.Results;

/// <summary>
/// A trip as a user reads it. It is made <c>Times</c> times; its load, length, cost and time are for one of them.
/// </summary>
internal sealed record TripLine(
    string Supplier,
    int Times,
    (string Customer, int Units)[] Stops,
    int Load,
    double Length,
    double Cost,
    double Time);

internal static class PlanTrips
{
    /// <summary>The trips of one plan of a transport job's result, a supplier at a time.</summary>
    public static List<TripLine> Of(JsonElement instanceJson, Solution plan, string file)
    {
        var instance = TransportReader.ReadInstance(instanceJson.GetRawText(), $"the instance in {file}");
        var point = JsonReader.Read(JsonSerializer.Serialize(plan, ResultJson.Readable.Solution), $"the plan in {file}");
        var variables = new Section(point.AsMap("a plan"), "").Require("variables");
        var shipments = new TransportProblem(instance).ReadVariables(variables, "the plan");
        var schedule = new VehicleSchedule(instance);
        List<TripLine> lines = [];
        foreach (var (index, supplier) in instance.Suppliers.Index())
        {
            List<Trip> trips = [];
            schedule.Drive(index, instance.Row(shipments, index), trips);
            lines.AddRange(trips.Select(trip => new TripLine(
                instance.SupplierName(index),
                trip.Times,
                Array.ConvertAll(trip.Deliveries, delivery => (instance.CustomerName(delivery.Customer), delivery.Units)),
                trip.Load,
                trip.Length,
                supplier.Cost(1, trip.Length),
                supplier.Time(trip.Length, trip.Load))));
        }

        return lines;
    }
}
