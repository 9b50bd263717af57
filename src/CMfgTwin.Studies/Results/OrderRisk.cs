namespace CMfgTwin.Studies;

/// <summary>One order's chance of being on time, or that of all the orders of a stream together.</summary>
internal sealed record OrderRisk(string Name, Chance? OnTime, OrderResult? Order)
{
    /// <summary>An order that is on time less often than this is at risk.</summary>
    public const double Safe = 0.9;

    /// <summary>Orders that were never made, such as declined ones, are left out.</summary>
    public static List<OrderRisk> Of(IEnumerable<OrderResult> orders) =>
        [
            .. orders
                .Where(order => order.OnTime is not null || order.Completion.N > 0)
                .GroupBy(
                    order => order.Stream ?? order.Id,
                    (id, group) =>
                        group.First() is { Stream: null } order
                            ? new OrderRisk(id, order.OnTime, order)
                            : new OrderRisk(id + "#…", Pooled([.. group.Select(one => one.OnTime).OfType<Chance>()]), null)
                ),
        ];

    /// <summary>The same without the orders that are done, to which nothing can happen any more.</summary>
    public static List<OrderRisk> OfOpen(IEnumerable<OrderResult> orders) => Of(orders.Where(order => !order.IsDone));

    /// <summary>Each open order's risk under each policy, from the least likely to be on time.</summary>
    public static List<OrderRisk?[]> SideBySide(IEnumerable<PolicyResult> results)
    {
        var risks = results.Select(result => OfOpen(result.Orders).ToDictionary(risk => risk.Name)).ToList();
        return
        [
            .. risks
                .SelectMany(risk => risk.Keys)
                .Distinct()
                .Select(name => risks.Select(risk => risk.GetValueOrDefault(name)).ToArray())
                .OrderBy(order => order.Average(risk => risk?.OnTime?.Mean) ?? 2),
        ];
    }

    /// <summary>Null for a stream whose orders have no due dates.</summary>
    private static Chance? Pooled(List<Chance> chances) =>
        chances.Count == 0
            ? null
            : Chance.Of((long)Math.Round(chances.Sum(one => one.Mean * one.N)), chances.Sum(one => one.N));
}
