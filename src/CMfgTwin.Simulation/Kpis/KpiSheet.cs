namespace CMfgTwin.Simulation;

/// <summary>The sums that a replication's KPIs follow from, whether the twin, the replay or a plan gave them.</summary>
internal struct KpiSheet
{
    public Totals Totals;

    /// <summary>All services' working time, in ticks.</summary>
    public double Busy;
    public int Services;
    public double LoadBalance;
    public int Reschedules;
    public int Changes;
    public int Unfinished;
    public int UnfinishedWithDue;

    /// <summary>NaN where the replication has no value.</summary>
    public readonly double this[Kpi kpi] => kpi switch
    {
        Kpi.OnTime => (double)Totals.OrdersOnTime / (Totals.OrdersWithDue + UnfinishedWithDue),
        Kpi.Reschedules => Reschedules,
        Kpi.Changes => Changes,
        Kpi.Unfinished => Unfinished,
        Kpi.Quality => Totals.Ratings.Quality / Totals.Orders,
        Kpi.Reliability => Totals.Ratings.Reliability / Totals.Orders,
        Kpi.Flexibility => Totals.Ratings.Flexibility / Totals.Orders,
        _ when Unfinished > 0 => double.NaN,
        Kpi.Makespan => Totals.ValueOf(Objective.Makespan),
        Kpi.Cost => Totals.ValueOf(Objective.Cost),
        Kpi.FlowTime => Totals.Orders > 0 ? Totals.ValueOf(Objective.FlowTime) : double.NaN,
        Kpi.Tardiness => Totals.ValueOf(Objective.Tardiness),
        Kpi.Utilisation => Totals.Makespan > 0 ? Busy / (Services * Totals.Makespan) : 0,
        _ => LoadBalance,
    };

    /// <summary>The standard KPIs, then the scenario's other objectives.</summary>
    public static Kpi[] ReportedFor(Scenario scenario) =>
        [.. Enum.GetValues<Kpi>().Where(kpi => kpi <= Kpi.Unfinished || scenario.ReportedObjectives.Any(objective => objective.ToKpi() == kpi))];

    public static KpiSheet Of(ShopState state, int reschedules)
    {
        var sheet = Of(state.Model, state.Completed, [.. state.Services.Select(service => service.Busy)]);
        (sheet.Reschedules, sheet.Changes) = (reschedules, state.Changes);
        sheet.Unfinished = state.Orders.Count(order => order.IsAbandoned);
        sheet.UnfinishedWithDue = state.Orders.Count(order => order.IsAbandoned && order.Order.HasDue);
        return sheet;
    }

    /// <summary>The KPIs of a plan that runs as planned.</summary>
    public static KpiSheet Of(Plan plan)
    {
        var scorer = plan.MeasureAt(Level.Nominal);
        return Of(plan.Problem.Model, scorer.Totals, [.. scorer.Busy]);
    }

    public readonly Dictionary<Kpi, double?> ToDictionary(Scenario scenario)
    {
        var sheet = this;
        return ReportedFor(scenario).ToDictionary(kpi => kpi, kpi => double.IsNaN(sheet[kpi]) ? (double?)null : Rounding.Tidy(sheet[kpi]));
    }

    private static KpiSheet Of(ShopModel model, in Totals totals, double[] busy) => new()
    {
        Totals = totals,
        Busy = busy.Sum(),
        Services = busy.Length,
        LoadBalance = Core.LoadBalance.Of(model.Network.Services, busy, totals.Makespan),
    };
}
