using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>Deals what is left of a job's limits to the orders before they run, so that no timing can overrun a limit.</summary>
internal static class BudgetAllocator
{
    /// <summary>All that is left is dealt, so an order is cut short only near the end. The first order also pays for the starting points.</summary>
    public static long[] Evaluations(IReadOnlyList<Order> orders, long? left, int starts)
    {
        var budgets = new long[orders.Count];
        if (left is not { } total || orders.Count == 0)
        {
            Array.Fill(budgets, long.MaxValue);
            return budgets;
        }

        for (var i = 0; i < budgets.Length; i++)
        {
            budgets[i] = orders[i].Cost;
        }

        var reserved = Math.Min(starts, total);
        Apportionment.Split(total - reserved, budgets, budgets);
        budgets[0] += reserved;
        return budgets;
    }

    public static long[] Generations(IReadOnlyList<Order> orders, long left, bool addUp)
    {
        var generations = new long[orders.Count];
        for (var i = 0; i < generations.Length; i++)
        {
            generations[i] = addUp ? orders[i].Generations : Math.Min(orders[i].Generations, left);
        }

        if (addUp && generations.Sum() > left)
        {
            Apportionment.Split(left, generations, generations);
        }

        return generations;
    }
}
