namespace CMfgTwin.Simulation;

/// <summary>
/// The fast path for a plan that is kept. It takes a block of futures through the plan together, step by step, with the
/// very numbers that the twin would draw. Each thread needs its own.
/// </summary>
internal sealed class VectorReplay
{
    /// <summary>Enough futures to pay for each instruction's overhead, and few enough to stay in the cache.</summary>
    public const int FullWidth = 128;

    private readonly ShopState start;
    private readonly BlockDraws draws;
    private readonly BlockOutages outages;
    private readonly ReplayKernel kernel;
    private readonly FutureRows slots;
    private readonly FutureRows receipts;
    private readonly FutureRows scratch;
    private readonly bool[] needsTwin;

    /// <param name="program">From <see cref="ReplayGate"/>.</param>
    /// <param name="futures">A block has at least so many.</param>
    public VectorReplay(ReplayProgram program, int futures = FullWidth)
    {
        Program = program;
        start = program.Start;
        Width = FutureRows.WidthFor(futures);
        draws = new BlockDraws(start.Model, Width);
        outages = new BlockOutages(program.Outages, Width);
        kernel = new ReplayKernel(start.Model.Network, Width, outages);
        slots = new FutureRows(program.SlotCount, Width);
        receipts = new FutureRows(program.Receipts.Count, Width);
        scratch = new FutureRows(3, Width);
        needsTwin = new bool[Width];
        Kpis = new BlockKpis(program, slots, Width);
    }

    public ReplayProgram Program { get; }

    public int Width { get; }

    /// <summary>Of the last run.</summary>
    public BlockKpis Kpis { get; }

    /// <summary>For each future of the last run, whether its figures are void, as where a step could never finish.</summary>
    public ReadOnlySpan<bool> NeedsTwin => needsTwin;

    private Span<double> Ends => scratch[0];

    private Span<double> Departures => scratch[1];

    private Span<double> EndsOfWaits => scratch[2];

    public void Run(long seed, long firstReplication)
    {
        Begin(seed, firstReplication);
        Supply(Program.Deliveries);
        foreach (var step in Program.Steps)
            Execute(step);
        foreach (var (order, cost, key, pieces) in Program.UncertainCosts)
            Kpis.CostOf(order).Add(draws.Draw(cost, key), pieces);
        TallyOutages();
        Kpis.Conclude();
    }

    private void Begin(long seed, long firstReplication)
    {
        draws.Begin(seed, firstReplication);
        outages.Begin(draws.Futures, start.Now);
        foreach (var unit in start.Units)
            kernel.Reset(unit.Number, start.Now, unit.Family);
        for (var receipt = 0; receipt < Program.Receipts.Count; receipt++)
            draws.DrawArrivals(Program.Receipts[receipt], start.Now, receipts[receipt]);
        Kpis.Begin();
    }

    private void Execute(ReplayStep step)
    {
        Supply(step.Supplies);
        var times = slots[step.Slot];
        if (step.Earliest > start.Now)
        {
            Departures.Fill(step.Earliest);
            times.WaitFor(Departures);
        }

        foreach (var order in step.AwaitedOrders)
            times.WaitFor(slots[order]);
        foreach (var receipt in step.AwaitedReceipts)
            times.WaitFor(receipts[receipt]);
        var ends = step.Handover is { } handover ? slots[handover.Slot] : Ends;
        if (step.Unit is { } unit)
            GoOn(step, unit, times, ends);
        else
            Append(step, times, ends);
        if (step.Handover is not null)
            return;
        foreach (var move in step.Onward)
            Deliver(ends, move);
    }

    private void Append(ReplayStep step, Span<double> times, Span<double> ends)
    {
        var work = step.Work;
        if (kernel.SetupFor(work) is { } setup)
            SetUp(step, setup, times);
        var lengths = draws.DrawLengths(step.Option, step.TimeKey, step.Pieces);
        kernel.Append(work, times, lengths, ends);
        Kpis.AddStep(work.Lane.Service, step.PlannedStart, times, lengths);
        if (!outages.Strike(work.Lane.FirstUnit))
            AddOvertime(work, work.Lane.Service, times, ends, lengths);
        foreach (var helper in work.Helpers)
        {
            if (helper.IsForSetup)
                continue;
            Kpis.BusyOf(helper.Service).Add(lengths);
            AddOvertime(work, helper.Service, times, ends, lengths);
        }
    }

    /// <summary>The part of some work that lies in the closed hours of a service that does it, or helps with it.</summary>
    private void AddOvertime(
        in Work work,
        int service,
        ReadOnlySpan<double> starts,
        ReadOnlySpan<double> ends,
        ReadOnlySpan<double> lengths
    )
    {
        if (work.Splits)
            return;
        var lane = start.Model.Network.LaneOf(service);
        var overtime = Kpis.OvertimeOf(service);
        for (var future = 0; future < Width; future++)
            overtime[future] += work.OvertimeIn(lane, starts[future], ends[future], lengths[future]);
    }

    private void SetUp(ReplayStep step, Changeover setup, ReadOnlySpan<double> stepReady)
    {
        var (lane, order) = (step.Work.Lane, step.State.Order.Order);
        var lengths = draws.DrawTicks(setup.Terms.Time, DrawKey.SetupTime(order, step.State.Step));
        var isJustInTime = start.Model.Scenario.Conventions.SetupsJustInTime;
        kernel.SetUp(step.Option, setup, lengths, stepReady, isJustInTime ? step.PlannedStart : null);
        Kpis.BusyOf(lane.Service).Add(lengths);
        foreach (var helper in step.Option.Helpers)
            Kpis.BusyOf(helper.Service).Add(lengths);

        // A set-up is paid for each time that it is begun.
        var costs = draws.Draw(setup.Terms.Cost, DrawKey.SetupCost(order, step.State.Step));
        var failing = outages.Of(lane.FirstUnit);
        for (var future = 0; future < failing.Length; future++)
            costs[future] *= failing[future].Attempts;
        Kpis.CostOf(step.Order).Add(costs);
    }

    /// <summary>Finishes a step that is under way at the start. Should it be spoilt, it is ready again at those times.</summary>
    private void GoOn(ReplayStep step, UnitState unit, ReadOnlySpan<double> ready, Span<double> ends)
    {
        var wholeLengths = draws.DrawLengths(step.Option, step.TimeKey, step.Pieces);
        var busy = Kpis.BusyOf(unit.Lane.Service);
        var isWhole = unit.Start == start.Now && step.State.Remainder is null;
        for (var future = 0; future < Width; future++)
        {
            var length = isWhole ? wholeLengths[future] : WorkLeft(step, unit, draws.Futures[future]);
            var end = start.Now;
            if (!outages.Strike(unit.Number))
            {
                end = step.Work.EndOf(end, length);
                Kpis.OvertimeOf(unit.Lane.Service)[future] += step.Work.OvertimeIn(unit.Lane, start.Now, end, length);
            }
            else if (!outages[unit.Number, future].TryToFinish(step.Work, ref end, length, unit.IsPaused))
            {
                length = wholeLengths[future];
                end = outages[unit.Number, future].Do(step.Work, Ticks.Later(end, ready[future]), length).End;
            }

            busy[future] += length;
            kernel.FreeOf(unit.Number)[future] = ends[future] = end;
            foreach (var helper in unit.Helpers)
            {
                Kpis.BusyOf(helper.Lane.Service)[future] += length;
                Kpis.OvertimeOf(helper.Lane.Service)[future] += step.Work.OvertimeIn(helper.Lane, start.Now, end, length);
                kernel.FreeOf(helper.Number)[future] = end;
            }
        }
    }

    /// <summary>In ticks. The step's time is drawn given how long it has run.</summary>
    private double WorkLeft(ReplayStep step, UnitState unit, Future future)
    {
        var worked = unit.WorkedBy(start.Now);
        if (step.State.Remainder is { } rest)
            return Ticks.Later(0, StepDraw.LengthWith(rest, future, start.Model, step.TimeKey, worked) - worked);
        var draw = new StepDraw(future, start.Model, step.Option, step.TimeKey, step.Pieces);
        return Ticks.Later(0, draw.LengthBeyond(worked) - worked);
    }

    private void Supply((double Departure, ReplayMove Move)[] supplies)
    {
        foreach (var (departure, move) in supplies)
        {
            Departures.Fill(departure);
            Deliver(Departures, move);
        }
    }

    private void Deliver(ReadOnlySpan<double> departures, ReplayMove move)
    {
        if (move.Wait is var (wait, key))
        {
            EndsOfWaits.Follow(departures, draws.DrawTicks(wait, key));
            departures = EndsOfWaits;
        }

        var trips = move.Trip is null ? [] : draws.DrawTicks(move.Trip, move.Key);
        if (move.IsFirst)
            slots[move.Slot].Follow(departures, trips);
        else
            slots[move.Slot].WaitFor(departures, trips);
    }

    private void TallyOutages()
    {
        Array.Clear(needsTwin);
        foreach (var unit in start.Units)
        {
            var busy = Kpis.BusyOf(unit.Lane.Service);
            var failing = outages.Of(unit.Number);
            for (var future = 0; future < failing.Length; future++)
            {
                busy[future] += failing[future].SpoiltWork;
                Kpis.OvertimeOf(unit.Lane.Service)[future] += failing[future].Overtime;
                needsTwin[future] |= failing[future].NeedsTwin;
            }
        }
    }
}
