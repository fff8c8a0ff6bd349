using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>So many of a customer's units, shipped by another supplier instead.</summary>
internal readonly record struct Leg(int Giver, int Taker, int Customer, int Units);

/// <summary>A change that keeps a plan feasible: one leg, and a second one from its taker that may have no units.</summary>
internal readonly record struct Handover(Leg First, Leg Second);

/// <summary>What one unit of each objective counts for in a weighted sum.</summary>
internal readonly record struct Prices(double Cost, double Time)
{
    public double Of(Score score) => (Cost * score.Objectives[0]) + (Time * score.Objectives[1]);
}

/// <summary>
/// Draws handovers without scoring anything. Their sizes are those that save or fill a trip, and their takers are more often near the
/// customer, or already serve it.
/// </summary>
internal sealed class HandoverDraw(TransportInstance instance, Rng random)
{
    private const int Nobody = -1;
    private const int MostContenders = 8;
    private const double ServingTakerChance = 0.3;
    private const double SecondLegChance = 0.25;
    private const double BackToGiverChance = 0.5;
    private const double EvenSwapChance = 0.3;

    private readonly int suppliers = instance.Suppliers.Length;
    private readonly int customers = instance.Customers.Length;
    private readonly int[] candidates = new int[Math.Max(instance.Suppliers.Length, instance.Customers.Length)];

    /// <summary>Returns false if this draw has come to nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryDraw(ReadOnlySpan<double> plan, Score score, Prices prices, out Handover handover)
    {
        handover = default;
        var customer = random.Next(customers);
        var giver = DrawServing(plan, customer, except: Nobody);
        if (giver == Nobody)
        {
            return false;
        }

        var first = DrawLeg(plan, score, giver, DrawTaker(plan, customer, giver, prices), customer);
        var spare = (int)PlanScorer.SpareStock(score, first.Taker);
        var second = first.Units > spare || random.Chance(SecondLegChance) ? DrawSecond(plan, score, first, prices) : default;
        handover = new Handover(first with { Units = Math.Min(first.Units, spare + second.Units) }, second);
        return handover.First.Units > 0;
    }

    /// <summary>The first leg's taker passes units of another customer back to the giver, or on to a third supplier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leg DrawSecond(ReadOnlySpan<double> plan, Score score, Leg first, Prices prices)
    {
        var row = plan.Slice(first.Taker * customers, customers);
        var count = 0;
        for (var other = 0; other < row.Length; other++)
        {
            candidates[count] = other;
            count += row[other] > 0 && other != first.Customer ? 1 : 0;
        }

        if (count == 0)
        {
            return default;
        }

        var customer = candidates[random.Next(count)];
        var taker = random.Chance(BackToGiverChance) ? first.Giver : DrawTaker(plan, customer, first.Taker, prices);
        var leg = DrawLeg(plan, score, first.Taker, taker, customer);
        var needed = first.Units - (int)PlanScorer.SpareStock(score, first.Taker);
        var units = random.Chance(EvenSwapChance) ? first.Units : Math.Max(leg.Units, needed);
        var room = (int)PlanScorer.SpareStock(score, taker) + (taker == first.Giver ? first.Units : 0);
        return leg with { Units = Math.Min(Math.Min(units, room), (int)row[customer]) };
    }

    /// <summary>Its size is the whole shipment, or one that empties a vehicle of the giver's, or one that fills a vehicle of the taker's, or any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leg DrawLeg(ReadOnlySpan<double> plan, Score score, int giver, int taker, int customer)
    {
        var (held, taken) = ((int)plan[(giver * customers) + customer], (int)plan[(taker * customers) + customer]);
        var (giversLoad, takersLoad) = (instance.Suppliers[giver].Capacity, instance.Suppliers[taker].Capacity);
        var units = random.Next(10) switch
        {
            0 or 1 => held,
            2 or 3 => held % giversLoad is var remainder and > 0 ? remainder : giversLoad,
            4 => (held % giversLoad) + giversLoad,
            5 => takersLoad,
            6 => takersLoad - (taken % takersLoad),
            7 => takersLoad - (Shipped(score, taker) % takersLoad),
            8 => ((Shipped(score, giver) - 1) % giversLoad) + 1,
            _ => 1 + random.Next(Math.Min(held, giversLoad)),
        };
        return new Leg(giver, taker, customer, Math.Min(units, held));
    }

    private int Shipped(Score score, int supplier) => instance.Suppliers[supplier].Stock - (int)PlanScorer.SpareStock(score, supplier);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawTaker(ReadOnlySpan<double> plan, int customer, int giver, Prices prices)
    {
        if (random.Chance(ServingTakerChance) && DrawServing(plan, customer, except: giver) is var serving and not Nobody)
        {
            return serving;
        }

        var (cheapest, least) = (Nobody, 0.0);
        for (var draws = 1 + random.Next(MostContenders); draws > 0; draws--)
        {
            var supplier = random.NextExcept(suppliers, giver);
            var (fleet, length) = (instance.Suppliers[supplier], 2 * instance.FromSupplier(supplier)[customer]);
            var price = ((prices.Cost * fleet.Cost(1, length)) + (prices.Time * fleet.Time(length, fleet.Capacity))) / fleet.Capacity;
            (cheapest, least) = cheapest == Nobody || price < least ? (supplier, price) : (cheapest, least);
        }

        return cheapest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawServing(ReadOnlySpan<double> plan, int customer, int except)
    {
        var count = 0;
        for (var supplier = 0; supplier < suppliers; supplier++)
        {
            candidates[count] = supplier;
            count += plan[(supplier * customers) + customer] > 0 && supplier != except ? 1 : 0;
        }

        return count == 0 ? Nobody : candidates[random.Next(count)];
    }
}
