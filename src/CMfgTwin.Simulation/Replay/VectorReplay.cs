using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Span<System.Runtime.Intrinsics.Vector512<double>>;

namespace CMfgTwin.Simulation;

/// <summary>
/// The fast path for a plan that nothing disrupts. Its times are then a longest path, and each SIMD lane is a
/// replication that draws the very numbers that the twin would. Each thread needs its own.
/// </summary>
internal sealed class VectorReplay
{
    /// <summary>The replications that one call runs: enough to pay for each instruction's set-up, few enough to stay in the cache.</summary>
    public const int Width = Vectors * 8;

    private const int Vectors = 16;

    private readonly ReplayProgram program;
    private readonly ShopModel model;
    private readonly KpiSheet planned;
    private readonly bool measuresLoadBalance;
    private readonly Vector512<ulong>[] keys = new Vector512<ulong>[Vectors];
    private readonly Vector512<double>[] slots;
    private readonly Vector512<double>[] serviceFree;
    private readonly Vector512<double>[] busy;
    private readonly Vector512<double>[] draws = new Vector512<double>[Vectors];
    private readonly Vector512<double>[] shifts = new Vector512<double>[Vectors];
    private readonly Vector512<double>[] costs;
    private readonly KpiSheet[] sheets = new KpiSheet[Width];
    private readonly double[] busyInLane;

    public VectorReplay(Plan plan)
    {
        program = new ReplayProgram(plan);
        model = plan.Problem.Model;
        planned = KpiSheet.Of(plan);
        measuresLoadBalance = plan.Problem.Measures(Objective.LoadBalance);
        slots = new Vector512<double>[program.SlotCount * Vectors];
        serviceFree = new Vector512<double>[plan.Problem.ServiceCount * Vectors];
        busy = new Vector512<double>[serviceFree.Length];
        costs = new Vector512<double>[model.Orders.Length * Vectors];
        busyInLane = new double[plan.Problem.ServiceCount];
        Array.Fill(sheets, planned);
    }

    /// <summary>Whether the plan's times are a longest path when nothing disrupts it.</summary>
    public static bool CanTime(Problem problem) =>
        problem is { IsReplan: false, Model.Network.IsPlain: true, Scenario.State.Any: false, Pinned: [], Choices.Count: 0 }
        && !problem.Model.Correlations.Any(correlation => correlation > 0)
        && Array.TrueForAll(problem.Orders, order =>
            order.Routes is null && !Array.Exists(order.Steps, step => step.Step.IsInspected)
        );

    public static bool Serves(Plan plan, Policy policy) =>
        policy.FollowsPlan && !plan.Problem.Scenario.Disruptions.Any && CanTime(plan.Problem);

    /// <summary>In ticks, for each replication of the last run.</summary>
    public ReadOnlySpan<double> CompletionsOf(int order) => MemoryMarshal.Cast<Vector512<double>, double>(Row(slots, order));

    public ReadOnlySpan<KpiSheet> Run(long seed, long firstReplication)
    {
        var laneKeys = MemoryMarshal.Cast<Vector512<ulong>, ulong>(keys.AsSpan());
        for (var lane = 0; lane < Width; lane++)
            laneKeys[lane] = new Future(seed, firstReplication + lane).Key;
        slots.AsSpan(0, model.Orders.Length * Vectors).Clear();
        Array.Clear(serviceFree);
        Array.Clear(busy);
        Array.Clear(shifts);
        foreach (var step in program.Steps)
            Execute(step);
        DrawCosts();
        for (var vector = 0; vector < Vectors; vector++)
            FillSheets(vector);
        return sheets;
    }

    /// <summary>Adds each service's busy and open time in the first replications of the last run.</summary>
    public void AddTimes(int count, Span<double> busyTimes, Span<double> openTimes)
    {
        var open = 0.0;
        foreach (ref readonly var sheet in sheets.AsSpan(0, count))
            open += sheet.Totals.Makespan;
        for (var service = 0; service < busyTimes.Length; service++)
        {
            var sum = Vector512<double>.Zero;
            MemoryMarshal.Cast<Vector512<double>, double>(Row(busy, service))[count..].Clear();
            foreach (var lanes in Row(busy, service))
                sum += lanes;
            busyTimes[service] = busyTimes[service] + Vector512.Sum(sum);
            openTimes[service] = openTimes[service] + open;
        }
    }

    private static Lanes Row(Vector512<double>[] table, int row) => table.AsSpan(row * Vectors, Vectors);

    private void Execute(ReplayStep step)
    {
        var ready = Row(slots, step.Slot);
        if (step.Entry is { } entry)
        {
            ready.Fill(Vector512.Create(step.Order.Release));
            Deliver(ready, entry);
        }

        var time = Draw(step.Option.Offer.Time, step.Key);
        var free = Row(serviceFree, step.Option.Service);
        var worked = Row(busy, step.Option.Service);
        var shifted = Row(shifts, 0);
        var plannedStart = Vector512.Create(step.PlannedStart);
        var ticksPerUnit = Vector512.Create(step.Order.Terms.Quantity * Ticks.PerUnit);
        var fixedTicks = Vector512.Create(Ticks.From(step.Option.Offer.FixedTime));
        for (var vector = 0; vector < Vectors; vector++)
        {
            var duration = Vector512.Round(time[vector] * ticksPerUnit) + fixedTicks;
            var start = Vector512.MaxNative(free[vector], ready[vector]);
            free[vector] = start + duration;
            shifted[vector] += Vector512.Abs(start - plannedStart);
            worked[vector] += duration;
        }

        foreach (var move in step.Onward)
            Deliver(free, move);
    }

    private void Deliver(Lanes departure, ReplayMove move)
    {
        var arrival = departure;
        if (move.Time is not null)
        {
            arrival = Draw(move.Time, move.Key);
            for (var vector = 0; vector < Vectors; vector++)
                arrival[vector] = departure[vector] + Vector512.Round(arrival[vector] * Ticks.PerUnit);
        }

        var slot = Row(slots, move.Slot);
        if (move.IsFirst)
        {
            for (var vector = 0; vector < Vectors; vector++)
                slot[vector] = arrival[vector];
        }
        else
        {
            for (var vector = 0; vector < Vectors; vector++)
                slot[vector] = Vector512.MaxNative(slot[vector], arrival[vector]);
        }
    }

    private Lanes Draw(Estimate estimate, DrawKey key)
    {
        if (estimate is CertainEstimate)
            Array.Fill(draws, Vector512.Create(estimate.Nominal));
        else
            Future.Draw(keys, estimate, key, draws);
        return Row(draws, 0);
    }

    private void DrawCosts()
    {
        for (var order = 0; order < model.Orders.Length; order++)
            Row(costs, order).Fill(Vector512.Create(program.CertainCosts[order]));
        foreach (var (order, estimate, key, pieces) in program.UncertainCosts)
        {
            var price = Draw(estimate, key);
            var cost = Row(costs, order);
            for (var vector = 0; vector < Vectors; vector++)
                cost[vector] += price[vector] * pieces;
        }
    }

    private void FillSheets(int vector)
    {
        Vector512<double> makespan = default,
            flowTime = default,
            tardiness = default,
            late = default,
            worked = default,
            spent = default;
        for (var number = 0; number < model.Orders.Length; number++)
        {
            var order = model.Orders[number];
            var completion = slots[number * Vectors + vector];
            var lateness = Vector512.MaxNative(completion - Vector512.Create(order.Due), Vector512<double>.Zero);
            makespan = Vector512.MaxNative(makespan, completion);
            flowTime += completion - Vector512.Create(order.Release);
            tardiness += lateness;
            late += Vector512.MinNative(lateness, Vector512<double>.One);
            spent += costs[number * Vectors + vector] + lateness * order.LateCostPerTick;
        }

        for (var service = 0; service < busyInLane.Length; service++)
            worked += busy[service * Vectors + vector];
        for (var lane = 0; lane < Vector512<double>.Count; lane++)
        {
            ref var sheet = ref sheets[vector * Vector512<double>.Count + lane];
            sheet.Totals.Makespan = makespan[lane];
            sheet.Totals.FlowTime = flowTime[lane];
            sheet.Totals.Tardiness = tardiness[lane];
            sheet.Totals.Cost = spent[lane];
            sheet.Totals.OrdersOnTime = planned.Totals.OrdersWithDue - (int)late[lane];
            sheet.Busy = worked[lane];
            sheet.Open = busyInLane.Length * makespan[lane];
            sheet.StartShift = shifts[vector][lane] / Math.Max(1, program.Steps.Length);
            for (var service = 0; measuresLoadBalance && service < busyInLane.Length; service++)
                busyInLane[service] = busy[service * Vectors + vector][lane];
            if (measuresLoadBalance)
                sheet.LoadBalance = LoadBalance.Of(model.Network.Services, busyInLane, makespan[lane]);
            if (model.HasLimits)
                sheet.MissesLimit = sheet.MissesAny(model.Scenario.Limits) || MissesOrderLimit(vector, lane);
        }
    }

    private bool MissesOrderLimit(int vector, int lane)
    {
        for (var order = 0; order < model.Orders.Length; order++)
        {
            if (
                model
                    .Orders[order]
                    .MissesLimit(
                        slots[order * Vectors + vector][lane],
                        costs[order * Vectors + vector][lane],
                        program.Ratings[order]
                    )
            )
            {
                return true;
            }
        }

        return false;
    }
}
