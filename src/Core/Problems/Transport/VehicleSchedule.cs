using System.Runtime.CompilerServices;

namespace OptCluster.Problems.Transport;

internal readonly record struct Delivery(int Customer, int Units);

/// <summary>A round trip from a supplier that is made <c>Times</c> times. <c>Length</c> is that of a single trip.</summary>
internal sealed record Trip(int Times, Delivery[] Deliveries, double Length)
{
    public int Load => Deliveries.Sum(delivery => delivery.Units);
}

/// <summary>
/// Turns one supplier's shipments into trips. Full loads go there and back. The remainders go on tours: an empty vehicle
/// drives to the nearest customer whose remainder still fits, the first of them on a tie, until none fits, and then returns.
/// </summary>
internal sealed class VehicleSchedule(TransportInstance instance)
{
    private readonly Delivery[] waiting = new Delivery[instance.Customers.Length];
    private readonly Delivery[] tour = new Delivery[instance.Customers.Length];
    private int waitingCount;

    /// <summary>The row's cost, time and units shipped. Its trips are listed only if a list is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Cost, double Time, double Load) Drive(int supplier, ReadOnlySpan<double> row, List<Trip>? listed = null)
    {
        var fleet = instance.Suppliers[supplier];
        var fromDepot = instance.FromSupplier(supplier);
        var trips = 0.0;
        var length = 0.0;
        var load = 0.0;
        for (var customer = 0; customer < row.Length; customer++)
        {
            if (row[customer] == 0)
            {
                continue;
            }

            var (fullLoads, remainder) = Math.DivRem((int)row[customer], fleet.Capacity);
            trips += fullLoads;
            length += 2 * fromDepot[customer] * fullLoads;
            load += row[customer];

            // The entry is always written, which saves a branch, but is kept only if there is a remainder.
            waiting[waitingCount] = new Delivery(customer, remainder);
            waitingCount += remainder > 0 ? 1 : 0;
            if (listed is not null && fullLoads > 0)
            {
                listed.Add(new Trip(fullLoads, [new Delivery(customer, fleet.Capacity)], 2 * fromDepot[customer]));
            }
        }

        while (waitingCount > 0)
        {
            length += DriveTour(fromDepot, fleet.Capacity, listed);
            trips++;
        }

        return (fleet.Cost(trips, length), fleet.Time(length, load), load);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DriveTour(double[] fromDepot, int room, List<Trip>? listed)
    {
        var fromHere = fromDepot;
        var length = 0.0;
        var stops = 0;
        while (NearestThatFits(fromHere, room) is var next and >= 0)
        {
            var delivery = waiting[next];
            waiting[next] = waiting[--waitingCount];
            tour[stops++] = delivery;
            length += fromHere[delivery.Customer];
            room -= delivery.Units;
            fromHere = instance.FromCustomer(delivery.Customer);
        }

        length += fromDepot[tour[stops - 1].Customer];
        listed?.Add(new Trip(1, tour[..stops], length));
        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NearestThatFits(double[] fromHere, int room)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        for (var i = 0; i < waitingCount; i++)
        {
            var (customer, units) = waiting[i];
            if (units > room)
            {
                continue;
            }

            var distance = fromHere[customer];
            if (distance < least || (distance == least && customer < waiting[nearest].Customer))
            {
                nearest = i;
                least = distance;
            }
        }

        return nearest;
    }
}
