namespace CMfgTwin.Live;

/// <summary>What the shop reports of its services: outages and returns.</summary>
internal sealed class LiveServices(ShopState state, Action<ShopEvent> emit, LiveServices? other)
{
    /// <summary>The id of the event that began each outage. Those of the scenario's own state have none.</summary>
    private readonly Dictionary<Downtime, string> ids = new(other?.ids ?? []);

    /// <summary>Services that work has shown to be back, and whose return may still be reported.</summary>
    private readonly HashSet<int> seenBack = [.. other?.seenBack ?? []];

    public int NumberOf(string? service)
    {
        var numbers = state.Model.Network.ServiceNumbers;
        return numbers.TryGetValue(service ?? "", out var number)
            ? number
            : throw RefusalException.Unknown("service", service, numbers.Keys);
    }

    public Triggers Fail(LiveEvent report)
    {
        var service = NumberOf(report.Service);
        var capacity = state.UnitsOf(service).Length;
        if (report.Units < 1 || report.Units > capacity)
            throw new RefusalException(422, $"{report.Service} has {Readout.Count(capacity, "unit")}.");
        var downtime = Downtime.Reported(
            state,
            service,
            report.Unit is null ? state.UnitsToFail(service, report.Units) : [UnitsOf(report.Service, report.Unit)[0].Number],
            state.Now,
            report.Duration
        );
        ids[downtime] = report.Id;
        emit(new ShopEvent(EventKind.ServiceDown, state.Now, downtime));
        foreach (var number in downtime.Units)
            Interrupt(state.Units[number].Main, report.Interrupted);
        return Triggers.ServiceDown;
    }

    /// <summary>Ends the outage that is named, or else all of the service's.</summary>
    public Triggers Return(LiveEvent report)
    {
        var service = NumberOf(report.Service);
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

    /// <summary>Work on a unit shows that its outages are over.</summary>
    public Triggers SeeBack(UnitState unit)
    {
        if (unit.IsDown)
            seenBack.Add(unit.Lane.Service);
        return End([.. unit.Outages]);
    }

    /// <summary>The one that is named, from 1, or else all.</summary>
    public UnitState[] UnitsOf(string? service, int? unit)
    {
        var all = state.UnitsOf(NumberOf(service)).ToArray();
        if (unit is not { } number)
            return all;
        return number >= 1 && number <= all.Length
            ? [all[number - 1]]
            : throw new RefusalException(422, $"{service} has the units 1 to {all.Length}.");
    }

    private void Interrupt(UnitState unit, Interruption rule)
    {
        if (unit.Step is null)
            return;
        if (rule == Interruption.Restart)
            Spoilage.Spoil(unit, state.Now, emit);
        else if (rule == Interruption.Resume && !unit.IsPaused)
            emit(new ShopEvent(EventKind.WorkPaused, state.Now, unit));
    }

    private Triggers End(List<Downtime> outages)
    {
        foreach (var outage in outages)
        {
            ids.Remove(outage);
            emit(new ShopEvent(EventKind.ServiceUp, state.Now, outage));
            var held = outage.Units.Select(number => state.Units[number].Main);
            foreach (var unit in held.Where(unit => unit is { IsPaused: true, IsTeamDown: false }))
                emit(new ShopEvent(EventKind.WorkResumed, state.Now, unit));
        }

        return outages.Count > 0 ? Triggers.ServiceUp : Triggers.None;
    }
}
