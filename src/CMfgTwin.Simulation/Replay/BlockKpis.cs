using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>The sums that the replay keeps for a block of futures, and the KPIs that follow from them.</summary>
/// <param name="program">What is replayed.</param>
/// <param name="completions">Its first rows are the orders' completions.</param>
/// <param name="width">The futures of a block.</param>
internal sealed class BlockKpis(ReplayProgram program, FutureRows completions, int width)
{
    private readonly ShopModel model = program.Start.Model;
    private readonly double[] busyAtStart = KpiSheet.BusyTimes(program.Start);
    private readonly double[] busyInFuture = new double[program.Start.Model.Network.Services.Length];
    private readonly FutureRows overtime = new(program.Start.Model.Network.Services.Length, width);
    private readonly FutureRows busy = new(program.Start.Model.Network.Services.Length, width);
    private readonly FutureRows costs = new(program.Start.Orders.Count, width);
    private readonly FutureRows shifts = new(1, width);
    private readonly KpiSheet[] sheets = [.. Enumerable.Repeat(program.Planned, width)];

    public ReadOnlySpan<KpiSheet> Sheets => sheets;

    /// <summary>Since the start.</summary>
    public Span<double> BusyOf(int service) => busy[service];

    /// <summary>The part of that which lies outside the service's open time.</summary>
    public Span<double> OvertimeOf(int service) => overtime[service];

    /// <summary>Without that of lateness.</summary>
    public Span<double> CostOf(int order) => costs[order];

    /// <summary>In ticks. It means nothing for an order that is declined.</summary>
    public ReadOnlySpan<double> CompletionsOf(int order) => completions[order];

    public void Begin()
    {
        shifts.Clear();
        busy.Clear();
        overtime.Clear();
        for (var order = 0; order < program.CertainCosts.Length; order++)
        {
            costs[order].Fill(program.CertainCosts[order]);
            completions[order].Fill(program.Start.Orders[order].LastDelivery);
        }
    }

    /// <summary>Counts a step's work, and how far it started from its planned start.</summary>
    [MethodImpl(RowMath.Hot)]
    public void AddStep(int service, double plannedStart, ReadOnlySpan<double> starts, ReadOnlySpan<double> lengths)
    {
        var worked = busy.Vectors(service);
        var shifted = shifts.Vectors(0)[..worked.Length];
        var times = starts.Vectors()[..worked.Length];
        var durations = lengths.Vectors()[..worked.Length];
        var planned = Vector512.Create(plannedStart);
        for (var vector = 0; vector < worked.Length; vector++)
        {
            worked[vector] += durations[vector];
            shifted[vector] += Vector512.Abs(times[vector] - planned);
        }
    }

    public void Conclude()
    {
        for (var vector = 0; vector < width / FutureRows.PerVector; vector++)
            SumUp(vector);
        for (var future = 0; future < width; future++)
        {
            ref var sheet = ref sheets[future];
            sheet.Open = OpenTimeUntil(HorizonOf(sheet));
            if (program.MeasuresLoadBalance)
                sheet.LoadBalance = LoadBalanceIn(future);
            if (model.HasLimits)
                sheet.MissesLimit = sheet.MissesAny(model.Scenario.Limits) || MissesOrderLimit(future);
        }
    }

    /// <summary>Adds each service's busy and open time in some of the futures.</summary>
    public void AddTimes(Range futures, Span<double> busyTimes, Span<double> openTimes)
    {
        var horizons = 0.0;
        foreach (ref readonly var sheet in Sheets[futures])
            horizons += TimeSinceStart(HorizonOf(sheet));
        for (var service = 0; service < busyTimes.Length; service++)
        {
            busyTimes[service] += RowMath.Sum(busy[service][futures]) - RowMath.Sum(overtime[service][futures]);
            openTimes[service] += model.Network.HasCalendars
                ? OpenTimeOf(service, Sheets[futures])
                : horizons * model.Network.Services[service].Capacity;
        }
    }

    private double HorizonOf(in KpiSheet sheet) => Ticks.Later(sheet.Totals.Makespan, program.Start.LastWork);

    private double TimeSinceStart(double horizon) => Ticks.Later(0, horizon - program.Start.Now);

    private double OpenTimeOf(int service, ReadOnlySpan<KpiSheet> inFutures)
    {
        var open = 0.0;
        foreach (ref readonly var sheet in inFutures)
            open += model.OpenTime(service, HorizonOf(sheet));
        return open;
    }

    private double OpenTimeUntil(double horizon)
    {
        if (!model.Network.HasCalendars)
            return model.Network.UnitCount * TimeSinceStart(horizon);
        var open = 0.0;
        for (var service = 0; service < busyAtStart.Length; service++)
            open += model.OpenTime(service, horizon);
        return open;
    }

    /// <summary>As <see cref="Totals.Add"/>, for the futures of one vector.</summary>
    [MethodImpl(RowMath.Hot)]
    private void SumUp(int vector)
    {
        ref readonly var before = ref program.Start.Book.Completed;
        var makespan = Vector512.Create(before.Makespan);
        var flowTime = Vector512.Create(before.FlowTime);
        var tardiness = Vector512.Create(before.Tardiness);
        var cost = Vector512.Create(before.Cost);
        var late = Vector512.Create((double)before.OrdersWithDue - before.OrdersOnTime);
        foreach (var (number, order, _) in program.OpenOrders)
        {
            var completion = completions.Vectors(number)[vector];
            var lateness = Vector512.MaxNative(completion - Vector512.Create(order.Due), Vector512<double>.Zero);
            makespan = Vector512.MaxNative(makespan, completion);
            flowTime += Vector512.Round((completion - Vector512.Create(order.Release)) * order.Weight);
            tardiness += Vector512.Round(lateness * order.Weight);
            late += Vector512.MinNative(lateness, Vector512<double>.One);
            cost += costs.Vectors(number)[vector] + lateness * order.LateCostPerTick;
        }

        var worked = Vector512<double>.Zero;
        for (var service = 0; service < busyAtStart.Length; service++)
            worked += busy.Vectors(service)[vector] - overtime.Vectors(service)[vector];
        var shift = shifts.Vectors(0)[vector] / Math.Max(1, program.Start.Plan.Sequence.Length);
        for (var lane = 0; lane < FutureRows.PerVector; lane++)
        {
            ref var sheet = ref sheets[vector * FutureRows.PerVector + lane];
            sheet.Totals.Makespan = makespan[lane];
            sheet.Totals.FlowTime = flowTime[lane];
            sheet.Totals.Tardiness = tardiness[lane];
            sheet.Totals.Cost = cost[lane];
            sheet.Totals.OrdersOnTime = sheet.Totals.OrdersWithDue - (int)late[lane];
            sheet.Busy = worked[lane];
            sheet.StartShift = shift[lane];
        }
    }

    private double LoadBalanceIn(int future)
    {
        for (var service = 0; service < busyInFuture.Length; service++)
            busyInFuture[service] = busyAtStart[service] + busy[service][future];
        return LoadBalance.Of(model.Network.Services, busyInFuture, sheets[future].Totals.Makespan);
    }

    private bool MissesOrderLimit(int future)
    {
        foreach (var (number, order, ratings) in program.OpenOrders)
        {
            if (order.MissesLimit(completions[number][future], costs[number][future], ratings))
                return true;
        }

        return program.Start.Book.HasMissedLimit;
    }
}
