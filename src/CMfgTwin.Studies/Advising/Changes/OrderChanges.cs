namespace CMfgTwin.Studies;

/// <summary>Changes to an order's own terms.</summary>
internal static class OrderChanges
{
    /// <summary>The first is times the order's own weight, and the others times the shop's highest.</summary>
    private const double MildFactor = 3;
    private static readonly double[] StrongFactors = [10, 30, 100];

    /// <summary>Whether an order's weight has any bearing on the plan.</summary>
    public static bool WeightsCount(Scenario scenario) =>
        scenario.Objectives.Any(objective => objective is Objective.Tardiness or Objective.FlowTime);

    /// <summary>The mildest first.</summary>
    public static IEnumerable<Change> HigherWeights(Scenario scenario, Order order)
    {
        if (!WeightsCount(scenario))
            return [];
        var highest = scenario.Orders.Max(other => other.Weight);
        double[] weights = [MildFactor * order.Weight, .. StrongFactors.Select(factor => factor * highest)];
        return
            from weight in weights.Select(Rounding.Tidy)
            where weight > order.Weight
            let setting = $"{KeyOf(order)}.weight={SettingText.Number(weight)}"
            select new Change(RemedyKind.Weight, Replace(scenario, order with { Weight = weight }), [setting])
            {
                Order = order.Id,
                Weight = weight,
            };
    }

    /// <summary>Moves the due date and the deadline, as far as they lie before the date. Null if neither does.</summary>
    public static Change? LaterDate(Scenario scenario, Order order, double date)
    {
        date = SettingText.RoundedUp(scenario, date);
        var (later, settings) = (order, new List<string>());
        if (order.Due < date)
        {
            later = later with { Due = date };
            settings.Add($"{KeyOf(order)}.due={SettingText.Instant(scenario, date)}");
        }

        if (order.Deadline < date)
        {
            later = later with { Deadline = date };
            settings.Add($"{KeyOf(order)}.deadline={SettingText.Instant(scenario, date)}");
        }

        return settings.Count == 0
            ? null
            : new Change(RemedyKind.DueDate, Replace(scenario, later), settings) { Order = order.Id, Due = date };
    }

    public static string KeyOf(Order order) => SettingText.Item("orders", order.Id);

    /// <summary>Puts the order in place of the one with its id.</summary>
    public static Scenario Replace(Scenario scenario, Order order) =>
        scenario with
        {
            Orders = [.. scenario.Orders.Select(other => other.Id == order.Id ? order : other)],
        };
}
