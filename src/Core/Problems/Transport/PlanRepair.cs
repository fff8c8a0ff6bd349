using System.Runtime.CompilerServices;
using OptCluster.Numerics;

namespace OptCluster.Problems.Transport;

/// <summary>Who makes up a customer's shortfall.</summary>
internal enum RepairRule
{
    /// <summary>First the suppliers that already serve the customer, and then others one at a time.</summary>
    Concentrated = 0,

    /// <summary>All suppliers, in proportion to their spare stock.</summary>
    Proportional = 1,
}

/// <summary>Turns any shipments into a plan of whole units that is within every stock and meets each demand exactly.</summary>
internal sealed class PlanRepair(TransportInstance instance, RepairRule rule, Rng random)
{
    private const int Nobody = -1;

    private readonly int suppliers = instance.Suppliers.Length;
    private readonly int customers = instance.Customers.Length;
    private readonly long[] spare = new long[instance.Suppliers.Length];
    private readonly long[] shares = new long[instance.Suppliers.Length];
    private readonly double[] received = new double[instance.Customers.Length];

    /// <summary>A random plan in which each customer has few suppliers.</summary>
    public void Construct(Span<double> plan)
    {
        plan.Clear();
        Repair(plan, Nobody, RepairRule.Concentrated);
    }

    public void Repair(Span<double> plan) => Repair(plan, Nobody, rule);

    /// <summary>
    /// Mends every row but that of supplier <paramref name="kept"/>, which must be within the demands. The kept row is added
    /// to only if the other suppliers run out of stock.
    /// </summary>
    public void RepairAround(Span<double> plan, int kept) => Repair(plan, kept, rule);

    /// <summary>Rounds a row, and scales it down if it passes its supplier's stock. Returns the stock left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long FitToStock(Span<double> row, int supplier)
    {
        long stock = instance.Suppliers[supplier].Stock;
        var total = 0.0;
        foreach (ref var units in row)
        {
            // Rounding half down keeps a gene at its upper bound within the demand.
            units = Math.Abs(Math.Ceiling(double.MaxNative(units, 0) - 0.5));
            total += units;
        }

        if (total <= stock)
        {
            return stock - (long)total;
        }

        var left = stock;
        foreach (ref var units in row)
        {
            var scaled = units == 0 ? 0 : (long)units * stock / (long)total;
            units = scaled;
            left -= scaled;
        }

        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Repair(Span<double> plan, int kept, RepairRule shortfallRule)
    {
        Array.Clear(received);
        for (var supplier = 0; supplier < suppliers; supplier++)
        {
            var row = instance.Row(plan, supplier);
            spare[supplier] = FitToStock(row, supplier);
            for (var customer = 0; customer < row.Length; customer++)
            {
                received[customer] += row[customer];
            }
        }

        for (var customer = 0; customer < customers; customer++)
        {
            TakeBackSurplus(plan, customer, kept);
        }

        // The start is random, so that it is not always the same customer who is served last.
        var first = random.Next(customers);
        for (var i = 0; i < customers; i++)
        {
            var customer = first + i < customers ? first + i : first + i - customers;
            if (Shortfall(customer) > 0)
            {
                MakeUpShortfall(plan, customer, kept, shortfallRule);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBackSurplus(Span<double> plan, int customer, int kept)
    {
        while (Shortfall(customer) < 0)
        {
            var (smallest, least) = (kept, double.PositiveInfinity);
            for (var supplier = 0; supplier < suppliers; supplier++)
            {
                var units = plan[(supplier * customers) + customer];
                if (units > 0 && units < least && supplier != kept)
                {
                    smallest = supplier;
                    least = units;
                }
            }

            Ship(plan, smallest, customer, (long)Math.Max(Shortfall(customer), -least));
        }
    }

    private void MakeUpShortfall(Span<double> plan, int customer, int kept, RepairRule shortfallRule)
    {
        if (shortfallRule == RepairRule.Proportional)
        {
            Spread(plan, customer, kept);
        }
        else
        {
            Fill(plan, customer, kept, onlyThoseServing: true);
            Fill(plan, customer, kept, onlyThoseServing: false);
        }

        if (kept != Nobody)
        {
            Ship(plan, kept, customer, Shortfall(customer));
        }
    }

    private void Fill(Span<double> plan, int customer, int kept, bool onlyThoseServing)
    {
        var first = random.Next(suppliers);
        for (var i = 0; i < suppliers && Shortfall(customer) > 0; i++)
        {
            var supplier = first + i < suppliers ? first + i : first + i - suppliers;
            if (supplier != kept && (!onlyThoseServing || plan[(supplier * customers) + customer] > 0))
            {
                Ship(plan, supplier, customer, Math.Min(spare[supplier], Shortfall(customer)));
            }
        }
    }

    private void Spread(Span<double> plan, int customer, int kept)
    {
        var available = 0L;
        for (var supplier = 0; supplier < suppliers; supplier++)
        {
            var offered = supplier == kept ? 0 : spare[supplier];
            shares[supplier] = offered;
            available += offered;
        }

        Apportionment.Split(Math.Min(available, Shortfall(customer)), shares, shares);
        for (var supplier = 0; supplier < suppliers; supplier++)
        {
            Ship(plan, supplier, customer, shares[supplier]);
        }
    }

    private long Shortfall(int customer) => instance.Customers[customer].Demand - (long)received[customer];

    private void Ship(Span<double> plan, int supplier, int customer, long units)
    {
        plan[(supplier * customers) + customer] += units;
        received[customer] += units;
        spare[supplier] -= units;
    }
}
