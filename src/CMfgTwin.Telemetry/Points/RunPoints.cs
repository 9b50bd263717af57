using System.Globalization;

namespace CMfgTwin.Telemetry;

/// <summary>The points of one run that are stamped with the wall clock: the search, the front, replications and statistics.</summary>
internal sealed class RunPoints(Spool spool, RunInfo run, Scenario scenario, TimeProvider clock)
{
    /// <summary>A search that reports more often is thinned to about so many points.</summary>
    private const int MostSearchPoints = 500;

    /// <summary>InfluxDB takes 100,000 values of a tag and a million series, for all runs together.</summary>
    private const int MostOrders = 500;

    private readonly Dictionary<(int Plan, string Policy), string> replicationSeries = [];
    private long lastStamp;
    private double nextSearchShare;

    public Spool Spool => spool;

    public string RunId => run.Id;

    public bool HasSearch { get; private set; }

    public bool HasStudy { get; private set; }

    /// <summary>The scenario's units, from which a dashboard takes its labels.</summary>
    public (string, string)[] UnitTags => [("time_unit", scenario.Units.Time), ("money", Kpi.Cost.UnitIn(scenario.Units))];

    public string Series(string measurement, params IEnumerable<(string Key, string Value)> tags) =>
        Spool.Series(measurement, [("run", run.Id), ("scenario", scenario.Name), .. tags]);

    public void WriteSearch(Problem problem, SearchProgress progress)
    {
        if (progress.Share < nextSearchShare)
            return;
        nextSearchShare = Math.Min(1, progress.Share + 1.0 / MostSearchPoints);
        WriteSearch(progress.Evaluations, progress.Points.Count, problem.Objectives, (axis, sign) =>
            sign * progress.Points.Min(point => sign * point[axis])
        );
    }

    public void WriteFront(IReadOnlyList<RankedPlan> front, long evaluations)
    {
        var objectives = front[0].Plan.Problem.Objectives;
        if (evaluations > 0)
        {
            WriteSearch(evaluations, front.Count, objectives, (axis, sign) =>
                sign * front.Min(ranked => ranked.Plan.Fitness.Values[axis])
            );
        }

        foreach (var (position, (plan, utility)) in front.Index())
        {
            spool.Begin(Series("front"));
            spool.WholeField("plan", position);
            spool.Field("utility", utility);
            foreach (var (objective, value) in plan.Objectives)
                spool.Field(objective.Name(), value.Nominal);
            End();
        }

        HasSearch = true;
        spool.Flush();
    }

    public void WriteReplication(string policy, Replication replication) =>
        WriteReplication(
            (0, policy),
            replication.Number,
            [.. replication.Kpis.Keys.Select(Names.Name)],
            [.. replication.Kpis.Values.Select(value => value ?? double.NaN)]
        );

    public void WriteReplication(
        (int Plan, string Policy) candidate,
        long replication,
        string[] kpis,
        ReadOnlySpan<double> values
    )
    {
        spool.Begin(
            replicationSeries.TryGetValue(candidate, out var series)
                ? series
                : replicationSeries[candidate] = Series("replications", TagsOf(candidate))
        );
        spool.WholeField("replication", replication);
        for (var kpi = 0; kpi < kpis.Length; kpi++)
            spool.Field(kpis[kpi], values[kpi]);
        End();
    }

    public void WriteStatistics(
        (int Plan, string Policy) candidate,
        IEnumerable<(Kpi Kpi, Statistic Statistic)> statistics,
        IReadOnlyDictionary<Kpi, double?> planned,
        IReadOnlyDictionary<int, double?> promises
    )
    {
        HasStudy = true;
        foreach (var (kpi, statistic) in statistics)
        {
            spool.Begin(Series("study", [.. TagsOf(candidate), .. UnitTags, ("kpi", kpi.Name())]));
            foreach (var (key, value) in statistic.KpiParts())
                spool.Field(key, value);
            spool.Field("planned", planned[kpi]);
            if (kpi == Kpi.Makespan)
            {
                foreach (var (percent, time) in promises)
                    spool.Field(FormattableString.Invariant($"promise_p{percent}"), time);
            }

            End();
        }
    }

    public void WriteResult(StudyResult study)
    {
        foreach (var result in study.Results.Where(result => result.Replications > 0))
        {
            var candidate = (result.PlanIndex, result.Policy);
            WriteStatistics(candidate, result.Kpis.Select(kpi => (kpi.Key, kpi.Value)), result.Planned, result.Promises);
            WriteRisks(candidate, result.Orders.Where(order => !order.IsDone));
        }
    }

    /// <summary>Of very many orders, those that the plan leaves the least slack.</summary>
    public void WriteRisks((int Plan, string Policy) candidate, IEnumerable<OrderResult> orders)
    {
        static double SlackOf(OrderRisk risk) =>
            risk.Order is null
                ? double.MinValue
                : risk.Order.Due - (risk.Order.PlannedCompletion ?? risk.Order.Due) ?? double.MaxValue;

        foreach (var (name, onTime, order) in OrderRisk.Of(orders).OrderBy(SlackOf).Take(MostOrders))
        {
            spool.Begin(Series("orders", [.. TagsOf(candidate), ("order", name)]));
            spool.Field("n", onTime?.N ?? order?.Completion.N);
            (string, double?)[] fields =
            [
                ("on_time", onTime?.Mean),
                ("ci_low", onTime?.CiLow),
                ("ci_high", onTime?.CiHigh),
                ("due", order?.Due),
                ("planned", order?.PlannedCompletion),
                ("p50", order?.Completion.P50),
                ("p90", order?.Completion.P90),
                ("finishes", order?.Finishes?.Mean),
                ("done", order is { IsDone: true } ? 1 : null),
            ];
            foreach (var (key, value) in fields)
                spool.Field(key, value);
            End();
        }
    }

    private static (string, string)[] TagsOf((int Plan, string Policy) candidate) =>
        [("plan", candidate.Plan.ToString(CultureInfo.InvariantCulture)), ("policy", candidate.Policy)];

    private void WriteSearch(long evaluations, int plans, IEnumerable<Objective> objectives, Func<int, double, double> bestOf)
    {
        spool.Begin(Series("solver", ("solver", run.Solver)));
        spool.WholeField("evaluations", evaluations);
        spool.WholeField("plans", plans);
        foreach (var (axis, objective) in objectives.Index())
            spool.Field(objective.Name(), bestOf(axis, objective.Sign()));
        End();
        spool.Flush();
    }

    /// <summary>Each point gets a stamp of its own.</summary>
    private void End() => spool.End(lastStamp = Math.Max(lastStamp + 1, Spool.StampOf(clock.GetUtcNow())));
}
