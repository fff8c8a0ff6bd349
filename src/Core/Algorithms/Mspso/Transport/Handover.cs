using System.Runtime.CompilerServices;
using OptCluster.Model;
using OptCluster.Numerics;
using OptCluster.Problems.Transport;

namespace OptCluster.Algorithms.Mspso.Transport;

/// <summary>Some of a customer's units, which the taker ships instead of the giver.</summary>
internal readonly record struct Leg(int Giver, int Taker, int Customer, int Units);

/// <summary>A change that keeps a plan feasible. The first leg's taker gives the second leg, which may have no units.</summary>
internal readonly record struct Handover(Leg First, Leg Second);

/// <summary>What one unit of each objective counts for in a weighted sum.</summary>
internal readonly record struct Prices(double Cost, double Time)
{
    public double Of(Score score) => (Cost * score.Objectives[0]) + (Time * score.Objectives[1]);
}

/// <summary>
/// Draws handovers without scoring anything. It favours sizes that save or fill a trip, and takers that are near the
/// customer or already serve it.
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

    /// <summary>Returns false if the draw moves no units.</summary>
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

        var taker = DrawTaker(plan, customer, giver, prices);
        var first = DrawLeg(plan, score, giver, taker, customer);
        var spare = (int)PlanScorer.SpareStock(score, first.Taker);
        var hasSecondLeg = first.Units > spare || random.Chance(SecondLegChance);
        var second = hasSecondLeg ? DrawSecond(plan, score, first, prices) : default;
        handover = new Handover(first with { Units = Math.Min(first.Units, spare + second.Units) }, second);
        return handover.First.Units > 0;
    }

    /// <summary>What the last vehicle carries, if all the others are full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LastLoad(int units, int capacity)
    {
        var remainder = units % capacity;
        return remainder > 0 ? remainder : capacity;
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

    /// <summary>
    /// Draws a leg's size: the whole shipment, or what empties one of the giver's vehicles, or what fills one of the
    /// taker's, or a random amount.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leg DrawLeg(ReadOnlySpan<double> plan, Score score, int giver, int taker, int customer)
    {
        var giverUnits = (int)plan[(giver * customers) + customer];
        var takerUnits = (int)plan[(taker * customers) + customer];
        var giverCapacity = instance.Suppliers[giver].Capacity;
        var takerCapacity = instance.Suppliers[taker].Capacity;
        var units = random.Next(10) switch
        {
            0 or 1 => giverUnits,

            // The giver's last load for this customer, or its remainder together with one full load.
            2 or 3 => LastLoad(giverUnits, giverCapacity),
            4 => (giverUnits % giverCapacity) + giverCapacity,

            // A full load for the taker, or what fills its last vehicle: for this customer, or over all its customers.
            5 => takerCapacity,
            6 => takerCapacity - (takerUnits % takerCapacity),
            7 => takerCapacity - (Shipped(score, taker) % takerCapacity),

            // The giver's last load over all its customers.
            8 => ((Shipped(score, giver) - 1) % giverCapacity) + 1,
            _ => 1 + random.Next(Math.Min(giverUnits, giverCapacity)),
        };
        return new Leg(giver, taker, customer, Math.Min(units, giverUnits));
    }

    private int Shipped(Score score, int supplier) =>
        instance.Suppliers[supplier].Stock - (int)PlanScorer.SpareStock(score, supplier);

    /// <summary>Draws a supplier that already serves the customer, or the cheapest of a few drawn at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawTaker(ReadOnlySpan<double> plan, int customer, int giver, Prices prices)
    {
        if (random.Chance(ServingTakerChance))
        {
            var serving = DrawServing(plan, customer, except: giver);
            if (serving != Nobody)
            {
                return serving;
            }
        }

        var cheapest = Nobody;
        var leastPrice = 0.0;
        for (var draws = 1 + random.Next(MostContenders); draws > 0; draws--)
        {
            var supplier = random.NextExcept(suppliers, giver);
            var fleet = instance.Suppliers[supplier];
            var roundTrip = 2 * instance.FromSupplier(supplier)[customer];
            var tripPrice = (prices.Cost * fleet.Cost(1, roundTrip)) + (prices.Time * fleet.Time(roundTrip, fleet.Capacity));
            var unitPrice = tripPrice / fleet.Capacity;
            if (cheapest == Nobody || unitPrice < leastPrice)
            {
                cheapest = supplier;
                leastPrice = unitPrice;
            }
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
