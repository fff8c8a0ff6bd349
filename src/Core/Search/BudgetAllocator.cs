using OptCluster.Numerics;

namespace OptCluster.Search;

/// <summary>Shares what is left of a job's limits among an epoch's orders, so that no timing can overrun a limit.</summary>
internal static class BudgetAllocator
{
    /// <summary>
    /// Each order's budget. All that is left is shared out, in proportion to the orders' costs, so an order is cut
    /// short only near the job's end. The first order also gets enough for the starting points.
    /// </summary>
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

    /// <summary>The generations that each order may run.</summary>
    /// <param name="addUp">Whether the orders share what is left. Otherwise each may use all of it.</param>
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
