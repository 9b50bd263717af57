using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>The condition in which the scenario's state leaves each unit, and when its running work is expected to end.</summary>
internal sealed class CheckedStart
{
    private readonly CheckSheet sheet;
    private readonly double now;
    private readonly Dictionary<string, UnitAtStart[]> units = [];
    private readonly Dictionary<(string Service, int Unit), double> downSince = [];

    public CheckedStart(CheckSheet sheet)
    {
        (this.sheet, now) = (sheet, sheet.Scenario.State.Now);
        foreach (var service in sheet.Scenario.Services)
        {
            var joins = sheet.Scenario.Disruptions.Joins.Any(join => join.Service == service.Id);
            var unit = new UnitAtStart(joins ? double.PositiveInfinity : now, CheckedSetups.AtStart(service));
            units[service.Id] = [.. Enumerable.Repeat(unit, service.Capacity)];
        }

        sheet.PastOutages.ForEach(AddOutage);
        foreach (var work in sheet.Past.Where(work => work is { Leads: true, IsAssumed: false }))
            AddWork(work);
        sheet.PastSetups.ForEach(AddSetup);
    }

    /// <summary>By service: the time that the state's unfinished set-ups have taken, and are expected to take.</summary>
    public Dictionary<string, double> SetupTimeUnderWay { get; } = [];

    public UnitAtStart[] UnitsOf(Service service) => [.. units[service.Id]];

    /// <summary>A copy of the units of all services.</summary>
    public Dictionary<string, UnitAtStart[]> AllUnits() => units.ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());

    private void AddOutage(PastDowntime outage)
    {
        var (service, since) = (outage.Stated.Service, outage.Stated.Since ?? now);
        var left = outage.Stated.Until?.MeanRemaining(now) ?? outage.Stated.Duration?.MeanRemaining(now - since);
        var back = now + left ?? double.PositiveInfinity;
        foreach (var unit in outage.Units)
        {
            units[service][unit].Free = Math.Max(units[service][unit].Free, back);
            downSince.TryAdd((service, unit + 1), since);
        }
    }

    private void AddWork(CheckedWork first)
    {
        ref var own = ref units[first.Service.Id][first.Unit - 1];
        own.SetUpFor = own.SetUpFor.SetItems(sheet.Setups.WantedBy(first));
        if (first.IsFinished)
            return;

        var held = first.Batch.SelectMany(member => member.HeldUnits).ToList();
        var (stopped, goesOn) = PauseOf(held, first.Hours);
        first.End = Math.Max(first.Start, stopped);
        var worked = first.StatedLength;
        var left = first.Batch.Max(member => member.MeanLeftAfter(worked));
        var end = first.EndAfter(goesOn, left);
        foreach (var member in first.Batch)
            (member.PastLength, member.End) = (worked + left, end);
        if (first.Made is not null)
            first.Rest = (goesOn, left);
        Hold(held, end);
    }

    private void AddSetup(PastOperation stated)
    {
        var service = sheet.Crews.ServiceNamed(stated.Stated.Service);
        ref var own = ref units[service.Id][stated.Unit];
        var wanted = sheet.Setups.WantedBy(stated.Order, stated.Laid.Step, service);
        if (CheckedSetups.Between(service, own.SetUpFor, wanted) is not { } setup)
            return;
        own = own with { SetUpFor = own.SetUpFor.SetItems(wanted), IsFreshlySetUp = true };
        if (stated.Stated.End is not null)
            return;

        var helpers = sheet
            .HelpersOf(stated)
            .Select(held => (Service: sheet.Crews.ServiceNamed(held.Service), held.Unit ?? 1))
            .ToList();
        List<(Service Service, int Unit)> held = [(service, stated.Unit + 1), .. helpers];
        var hours = sheet.Crews.HoursOf(service, helpers.Select(helper => helper.Service));
        var (stopped, goesOn) = PauseOf(held, hours);
        var start = stated.Stated.Start ?? now;
        var worked = hours.Between(start, Math.Max(start, stopped));
        var left = setup.Time.MeanRemaining(worked);
        foreach (var (attending, _) in held)
            SetupTimeUnderWay[attending.Id] = SetupTimeUnderWay.GetValueOrDefault(attending.Id) + worked + left;
        Hold(held, hours.After(goesOn, left));
    }

    /// <summary>When the first of some units went down, and when work can go on. Both are now if none is down.</summary>
    private (double Stopped, double GoesOn) PauseOf(List<(Service Service, int Unit)> held, CheckedHours hours)
    {
        var down = held.FindAll(one => downSince.ContainsKey((one.Service.Id, one.Unit)));
        if (down.Count == 0)
            return (now, now);
        var back = down.Max(one => units[one.Service.Id][one.Unit - 1].Free);
        return (down.Min(one => downSince[(one.Service.Id, one.Unit)]), double.IsInfinity(back) ? back : hours.FirstStart(back));
    }

    private void Hold(List<(Service Service, int Unit)> held, double until)
    {
        foreach (var (service, unit) in held)
            units[service.Id][unit - 1].Free = Math.Max(units[service.Id][unit - 1].Free, until);
    }
}

/// <summary>When a unit is free, which is never for one that is gone, and what it is set up for.</summary>
internal record struct UnitAtStart(double Free, ImmutableDictionary<string, string> SetUpFor)
{
    /// <summary>It then needs no second set-up for the same.</summary>
    public bool IsFreshlySetUp { get; init; }

    public readonly Setup? SetupFor(Service service, ImmutableDictionary<string, string> next) =>
        next.IsEmpty || (IsFreshlySetUp && CheckedSetups.Holds(SetUpFor, next))
            ? null
            : CheckedSetups.Between(service, SetUpFor, next);
}
