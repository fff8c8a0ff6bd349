using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using OptCluster.Client.Display;
using OptCluster.Client.Output;
using OptCluster.Client.Shell;
using OptCluster.Input;
using OptCluster.Input.Files;
using OptCluster.Jobs.Results;
using OptCluster.Reports.Text;

namespace OptCluster.Client.Transport;

internal sealed class TripsCommand : ConsoleCommand
{
    private const long MostResultBytes = 1L << 29;

    private readonly Argument<string> source = new("RESULT")
    {
        Description = "A run's folder, or the result.json of a transport job.",
    };

    private readonly Option<int?> number = SharedOptions.Whole(
        "--plan",
        "Which plan of the front: 1 (the default) is the cheapest, and the last is the fastest.",
        min: 1,
        max: Limits.Front);

    public TripsCommand()
        : base(
            "trips",
            "Print the trips of one plan of a transport job.",
            "trips runs/deliveries",
            "trips result.json --plan 12 --json")
    {
        Arguments.Add(source);
        Accept(number, SharedOptions.Json);
    }

    protected override Task<ExitCode> Run(ParseResult arguments, CancellationToken interruption)
    {
        var given = arguments.GetRequiredValue(source);
        var file = Directory.Exists(given) ? Path.Combine(given, ResultFiles.Result) : given;
        var (instance, front) = ReadPlans(file);
        var chosen = arguments.GetValue(number) ?? 1;
        if (chosen > front.Count)
        {
            throw new InputException($"--plan must be from 1 to {front.Count}, the size of this front, but is {chosen}.");
        }

        var plan = front[chosen - 1];
        var trips = PlanTrips.Of(instance, plan, file);
        if (arguments.GetValue(SharedOptions.Json))
        {
            Terminal.PrintJson(ToJson(chosen, trips));
        }
        else
        {
            Print($"Plan {chosen} of {front.Count}", trips);
        }

        return Task.FromResult(plan.Feasible ? ExitCode.Done : ExitCode.NothingFeasible);
    }

    private static (JsonElement Instance, IReadOnlyList<Solution> Front) ReadPlans(string file)
    {
        var bytes = DiskFiles.Read(file, MostResultBytes, place: null)
            ?? throw new InputException($"{file} passes the limit of {MostResultBytes >> 20} MB for a result.");
        try
        {
            var result = JobResult.FromJson(TextDecoder.Decode(bytes, file));
            if (result is { Instance: { } instance, Front: { Count: > 0 } front } && front.All(plan => plan is not null))
            {
                return (instance, front);
            }

            throw new InputException($"{file} holds no transport plans. Only a job whose problem is 'transport' has trips.");
        }
        catch (JsonException)
        {
            throw new InputException(
                $"{file} is not a job's result. "
                + $"Name a run's folder, or a {ResultFiles.Result} that 'run' or 'result --out' wrote.");
        }
    }

    private static (double Cost, double Time) Totals(List<TripLine> trips) =>
        (trips.Sum(trip => trip.Times * trip.Cost), trips.Sum(trip => trip.Times * trip.Time));

    private static void Print(string title, List<TripLine> trips)
    {
        static string Short(double value) => Figures.Number(value, Figures.ShortDigits);

        var (cost, time) = Totals(trips);
        var tripCount = trips.Sum(trip => (long)trip.Times);
        string[] header = ["from", "trips", "load", "length", "cost each", "time each", "stops (units)"];
        var rows = trips.Select(trip => new[]
        {
            trip.Supplier,
            Figures.Count(trip.Times),
            Figures.Count(trip.Load),
            Short(trip.Length),
            Short(trip.Cost),
            Short(trip.Time),
            string.Join(" > ", trip.Stops.Select(stop => $"{stop.Customer} ({Figures.Count(stop.Units)})")),
        });
        Terminal.Print($"{title}: cost {Short(cost)}, time {Short(time)}, {Figures.Count(tripCount, "trip")}");
        Terminal.Print();
        Terminal.Print(TextTable.Lines(rows.Prepend(header), "  "));
    }

    private static JsonObject ToJson(int chosen, List<TripLine> trips) => new()
    {
        ["plan"] = chosen,
        ["cost"] = Totals(trips).Cost,
        ["time"] = Totals(trips).Time,
        ["trips"] = new JsonArray([.. trips.Select(ToJson)]),
    };

    private static JsonObject ToJson(TripLine trip)
    {
        var stops = trip.Stops.Select(stop => new JsonObject { ["customer"] = stop.Customer, ["units"] = stop.Units });
        return new JsonObject
        {
            ["supplier"] = trip.Supplier,
            ["times"] = trip.Times,
            ["stops"] = new JsonArray([.. stops]),
            ["load"] = trip.Load,
            ["length"] = trip.Length,
            ["cost"] = trip.Cost,
            ["time"] = trip.Time,
        };
    }
}
