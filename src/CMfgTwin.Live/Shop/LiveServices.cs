namespace CMfgTwin.Live;

/// <summary>What the shop reports of its services: outages, returns, and which unit takes a step.</summary>
internal sealed class LiveServices(ShopState state, Action<ShopEvent> emit, LiveServices? other)
{
    /// <summary>The id of the event that began each outage. Those of the scenario's own state have none.</summary>
    private readonly Dictionary<Downtime, string> ids = new(other?.ids ?? []);

    /// <summary>Services that work has shown to be back, and whose return may still be reported.</summary>
    private readonly HashSet<int> seenBack = [.. other?.seenBack ?? []];

    public int NumberOf(LiveEvent report)
    {
        var numbers = state.Model.Network.ServiceNumbers;
        return numbers.TryGetValue(report.Service ?? "", out var number)
            ? number
            : throw RefusalException.Unknown("service", report.Service, numbers.Keys);
    }

    public Triggers Fail(LiveEvent report)
    {
        var service = NumberOf(report);
        var capacity = state.UnitsOf(service).Length;
        if (report.Units < 1 || report.Units > capacity)
            throw new RefusalException(422, $"{report.Service} has {Readout.Count(capacity, "unit")}.");
        var downtime = Downtime.Reported(
            state,
            service,
            report.Unit is null ? state.UnitsToFail(service, report.Units) : [UnitsOf(report)[0].Number],
            state.Now,
            report.Duration
        );
        ids[downtime] = report.Id;
        emit(new ShopEvent(EventKind.ServiceDown, state.Now, downtime));
        foreach (
            var unit in downtime
                .Units.Select(number => state.Units[number])
                .Where(unit => unit.Step is not null && report.Interrupted != Interruption.Finish)
        )
        {
            if (report.Interrupted == Interruption.Restart || !unit.IsPaused)
            {
                emit(
                    new ShopEvent(
                        report.Interrupted == Interruption.Restart ? EventKind.WorkSpoilt : EventKind.WorkPaused,
                        state.Now,
                        unit
                    )
                );
            }
        }

        return Triggers.ServiceDown;
    }

    /// <summary>Ends the outage that is named, or else all of the service's.</summary>
    public Triggers Return(LiveEvent report)
    {
        var service = NumberOf(report);
        var ending = state.Outages.FindAll(outage =>
            outage.Service == service && (report.Outage is null || report.Outage == ids.GetValueOrDefault(outage, ""))
        );
        if (ending.Count == 0 && !seenBack.Contains(service))
        {
            throw RefusalException.Conflict(
                report.Outage is null
                    ? $"{report.Service} is not down by then."
                    : $"{report.Service} has no outage \"{report.Outage}\" by then."
            );
        }

        return End(report.Outage is "" ? [.. ending.OrderBy(outage => outage.ExpectedEnd(state.Now)).Take(1)] : ending);
    }

    /// <summary>A free unit for a step that starts. An outage that may be over by now is shown by that to be over.</summary>
    public (UnitState Unit, Triggers Triggers) Take(LiveEvent report, int? plannedLane, bool isAccepted)
    {
        bool MayBeOver(Downtime outage) =>
            isAccepted || state.Now >= outage.Since + Ticks.From(outage.Duration?.Minimum ?? Ticks.Never);

        var units = UnitsOf(report);
        var unit = units
            .Where(unit => HasNoStep(unit) && Array.TrueForAll(unit.Outages, MayBeOver))
            .MinBy(unit => (unit.IsDown, plannedLane is { } lane && state.Model.Network.Lanes[lane] != unit.Lane))
            ?? throw RefusalException.Conflict(
                Array.Exists(units, HasNoStep)
                    ? $"{report.Service} is down. Report service_up first."
                    : $"{report.Service} is busy with {string.Join(", ", units.Select(busy => $"{busy.Step?.Order.Order.Id}/{busy.Step?.Step.Id}"))}. Report its end first."
            );
        if (unit.IsDown)
            seenBack.Add(unit.Lane.Service);
        var triggers = End([.. unit.Outages]);
        if (unit.Setup is not null)
            emit(new ShopEvent(EventKind.SetupEnded, state.Now, unit));
        return (unit, triggers);
    }

    /// <summary>A set-up of the scenario's state is over when a step starts on its unit.</summary>
    private static bool HasNoStep(UnitState unit) => unit.Step is null || unit.Setup is not null;

    private UnitState[] UnitsOf(LiveEvent report)
    {
        var all = state.UnitsOf(NumberOf(report)).ToArray();
        if (report.Unit is not { } unit)
            return all;
        return unit >= 1 && unit <= all.Length
            ? [all[unit - 1]]
            : throw new RefusalException(422, $"{report.Service} has the units 1 to {all.Length}.");
    }

    private Triggers End(List<Downtime> outages)
    {
        foreach (var outage in outages)
        {
            ids.Remove(outage);
            emit(new ShopEvent(EventKind.ServiceUp, state.Now, outage));
            foreach (
                var unit in outage
                    .Units.Select(number => state.Units[number])
                    .Where(unit => unit is { IsPaused: true, IsDown: false })
            )
            {
                emit(new ShopEvent(EventKind.WorkResumed, state.Now, unit));
            }
        }

        return outages.Count > 0 ? Triggers.ServiceUp : Triggers.None;
    }
}
