namespace CMfgTwin.Simulation;

/// <summary>The sums that a replication's KPIs follow from, whether the twin, the replay or a plan gave them.</summary>
internal struct KpiSheet
{
    public Totals Totals;

    /// <summary>All services' working time since the beginning, in ticks, without overtime.</summary>
    public double Busy;

    /// <summary>The time in which they could have worked.</summary>
    public double Open;
    public double LoadBalance;
    public int Reschedules;
    public int Changes;
    public int Unfinished;
    public int UnfinishedWithDue;
    public int WaitsExceeded;

    /// <summary>In ticks.</summary>
    public double StartShift;
    public bool MissesLimit;

    /// <summary>NaN where the replication has no value.</summary>
    public readonly double this[Kpi kpi] =>
        kpi switch
        {
            Kpi.OnTime => (double)Totals.OrdersOnTime / (Totals.OrdersWithDue + UnfinishedWithDue),
            Kpi.LateOrders => Totals.LateOrders + UnfinishedWithDue,
            Kpi.Reschedules => Reschedules,
            Kpi.Changes => Changes,
            Kpi.Unfinished => Unfinished,
            Kpi.WaitsExceeded => WaitsExceeded,
            Kpi.StartShift => Ticks.ToUnits(StartShift),
            Kpi.WithinLimits => MissesLimit ? 0 : 1,
            Kpi.Quality => Totals.Ratings.Quality / Totals.Orders,
            Kpi.Reliability => Totals.Ratings.Reliability / Totals.Orders,
            Kpi.Flexibility => Totals.Ratings.Flexibility / Totals.Orders,
            _ when Unfinished > 0 => double.NaN,
            Kpi.Makespan => Totals.ValueOf(Objective.Makespan),
            Kpi.Cost => Totals.ValueOf(Objective.Cost),
            Kpi.FlowTime => Totals.CustomerOrders > 0 ? Totals.ValueOf(Objective.FlowTime) : double.NaN,
            Kpi.Tardiness => Totals.ValueOf(Objective.Tardiness),
            Kpi.Utilisation => Open > 0 ? Busy / Open : 0,
            _ => LoadBalance,
        };

    /// <summary>The standard KPIs, then the scenario's other objectives.</summary>
    public static Kpi[] ReportedFor(Scenario scenario) =>
        [
            .. Enum.GetValues<Kpi>()
                .Where(kpi =>
                    kpi <= Kpi.StartShift
                    || (kpi == Kpi.WithinLimits && scenario.HasLimits)
                    || (kpi == Kpi.WaitsExceeded && scenario.HasLongestWaits)
                    || scenario.ReportedObjectives.Any(objective => objective.ToKpi() == kpi)
                ),
        ];

    public static KpiSheet Of(ShopState state)
    {
        var sheet = Of(state.Model, state.Book.Completed, BusyTimes(state), UsedTimes(state), HorizonOf(state));
        sheet.Reschedules = state.Plan.Reschedules;
        sheet.Changes = state.Plan.Changes;
        foreach (var order in state.Orders.Where(order => order.IsUnfinished && !order.Order.IsMade))
        {
            sheet.Unfinished = sheet.Unfinished + 1;
            sheet.UnfinishedWithDue = sheet.UnfinishedWithDue + (order.Order.HasDue ? 1 : 0);
        }
        sheet.StartShift = state.Plan.MeanStartShift;
        sheet.WaitsExceeded = state.WaitsExceeded;
        var hasMissed = sheet.Unfinished > 0 || sheet.WaitsExceeded > 0 || state.Book.HasMissedLimit;
        sheet.MissesLimit = state.Model.HasLimits && (hasMissed || sheet.MissesAny(state.Model.Scenario.Limits));
        return sheet;
    }

    public readonly bool MissesAny(IReadOnlyDictionary<Objective, double> limits)
    {
        foreach (var (objective, limit) in limits)
        {
            if (Rounding.Exceeds(objective.Sign() * this[objective.ToKpi()], objective.Sign() * limit))
                return true;
        }

        return false;
    }

    /// <summary>For each service, in ticks.</summary>
    public static double[] BusyTimes(ShopState state)
    {
        var busy = new double[state.Model.Network.Services.Length];
        foreach (var unit in state.Units)
            busy[unit.Lane.Service] += unit.BusyBy(state.Now);
        return busy;
    }

    /// <summary>The same for utilisation: since the beginning, and without overtime.</summary>
    public static double[] UsedTimes(ShopState state)
    {
        var used = new double[state.Model.Network.Services.Length];
        foreach (var unit in state.Units)
            used[unit.Lane.Service] += unit.UsedBy(state.Now);
        return used;
    }

    /// <summary>The same as a first plan expects it.</summary>
    public static double[] UsedTimes(Plan plan)
    {
        var (used, now) = (plan.Nominal.Busy.ToArray(), plan.Problem.Now);
        foreach (var unit in plan.Problem.State.Units)
        {
            var left = unit.ExpectedWorkLeft(now);
            var resumes = unit.IsPaused ? unit.ExpectedTeamBack(now) : now;
            var hours = unit.Splits ? unit.WorkLane : unit.Lane;
            var inOpenHours = left > 0 && resumes < Ticks.Never ? hours.OpenBetween(resumes, unit.ExpectedAfter(left, now)) : 0;
            used[unit.Lane.Service] += Math.Min(inOpenHours, left) - left - unit.BusyBy(now);
        }

        return used;
    }

    /// <summary>The makespan, unless work on a cancelled order went on beyond it.</summary>
    public static double HorizonOf(ShopState state) => Ticks.Later(state.Book.Completed.Makespan, state.LastWork);

    /// <summary>The KPIs of a plan that runs as planned.</summary>
    public static KpiSheet Of(Plan plan)
    {
        var (problem, nominal) = (plan.Problem, plan.Nominal);
        var sheet = Of(problem.Model, nominal.Totals, [.. nominal.Busy], UsedTimes(plan), nominal.Totals.Makespan);
        if (problem.Traits.HasFlag(Traits.LongestWaits))
        {
            var (options, times) = (plan.Solution.OptionsInForce(), (plan.Times.Start, plan.Times.End));
            sheet.WaitsExceeded = LongestWaits.Exceeded(problem, problem.Nominal, options, times).Count();
        }

        sheet.MissesLimit =
            sheet.WaitsExceeded > 0
            || !nominal.Forbidden.IsEmpty
            || Array.Exists(problem.Limits, limit => limit.Excess(nominal.ValueOf(limit)) > 0);
        return sheet;
    }

    public readonly Dictionary<Kpi, double?> ToDictionary(Scenario scenario)
    {
        var sheet = this;
        return ReportedFor(scenario)
            .ToDictionary(kpi => kpi, kpi => double.IsNaN(sheet[kpi]) ? (double?)null : Rounding.Tidy(sheet[kpi]));
    }

    private static KpiSheet Of(ShopModel model, in Totals totals, double[] busy, double[] used, double horizon) =>
        new()
        {
            Totals = totals,
            Busy = used.Sum(),
            Open = Enumerable.Range(0, busy.Length).Sum(service => model.OpenTime(service, horizon)),
            LoadBalance = Core.LoadBalance.Of(model.Network.Services, busy, totals.Makespan),
        };
}
