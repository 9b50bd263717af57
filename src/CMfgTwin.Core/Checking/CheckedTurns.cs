using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>Which work follows which on each unit, from the condition in which the scenario's state leaves it.</summary>
internal sealed class CheckedTurns
{
    private readonly CheckSheet sheet;
    private readonly CheckedSetups setups;
    private readonly Dictionary<string, UnitAtStart[]> starts = [];

    /// <summary>Work without a stated unit gets the one on which it fits best.</summary>
    public CheckedTurns(CheckSheet sheet)
    {
        this.sheet = sheet;
        setups = new CheckedSetups(sheet.Scenario);
        var past = sheet.Past.ToLookup(work => work.Service.Id);
        foreach (var service in sheet.Scenario.Services)
            starts[service.Id] = StartOf(service, past[service.Id]);
        var turns = TurnsAtOneInstant();
        ByService = sheet.Listed.OrderBy(work => (work.Start, work.End > work.Start, turns[work])).ToLookup(work => work.Service);
        foreach (var ofService in ByService)
            Assign(ofService.Key, ofService);
    }

    /// <summary>Each service's listed work, by start.</summary>
    public ILookup<Service, CheckedWork> ByService { get; }

    /// <summary>By service: the time that the state's unfinished set-ups have taken, and are expected to take.</summary>
    public Dictionary<string, double> SetupTimeUnderWay { get; } = [];

    /// <summary>What the work needs its unit to be set up for. Empty for a step that needs no set-up there.</summary>
    public ImmutableDictionary<string, string> WantedBy(CheckedWork work) => setups.WantedBy(work.Order, work.Step, work.Service);

    public UnitAtStart[] UnitsOf(Service service) => [.. starts[service.Id]];

    /// <summary>Work at one instant goes in its listed order, but behind all that it waits for.</summary>
    private Dictionary<CheckedWork, (int Place, int Depth)> TurnsAtOneInstant()
    {
        var turns = new Dictionary<CheckedWork, (int Place, int Depth)>();
        foreach (var work in sheet.Listed.OrderBy(work => work.Stop.Number))
        {
            var makers = sheet.Predecessors(work).Where(maker => maker.Start == work.Start && turns.ContainsKey(maker));
            turns[work] = makers.Select(maker => (turns[maker].Place, turns[maker].Depth + 1)).Append((work.Index, 0)).Max();
        }

        return turns;
    }

    private UnitAtStart[] StartOf(Service service, IEnumerable<CheckedWork> past)
    {
        var (scenario, now) = (sheet.Scenario, sheet.Scenario.State.Now);
        var joins = scenario.Disruptions.Joins.Any(join => join.Service == service.Id);
        var units = Enumerable
            .Repeat(new UnitAtStart(joins ? double.PositiveInfinity : now, CheckedSetups.AtStart(service)), service.Capacity)
            .ToArray();
        var downSince = new double?[units.Length];
        foreach (var outage in sheet.PastOutages.Where(outage => outage.Stated.Service == service.Id))
        {
            var since = outage.Stated.Since ?? now;
            var back = now + outage.Stated.Duration?.MeanRemaining(now - since) ?? double.PositiveInfinity;
            foreach (var unit in outage.Units)
            {
                units[unit].Free = Math.Max(units[unit].Free, back);
                downSince[unit] ??= since;
            }
        }

        foreach (var work in past)
        {
            var unit = work.Unit - 1;
            units[unit].SetUpFor = units[unit].SetUpFor.SetItems(WantedBy(work));
            if (work.IsFinished)
                continue;

            work.End = Math.Max(work.Start, downSince[unit] ?? now);
            var worked = work.StatedLength;
            var left = work.MeanLeftAfter(worked);
            work.PastLength = worked + left;
            units[unit].Free = work.End = work.EndAfter(
                downSince[unit] is null ? now : work.Hours.FirstStart(units[unit].Free),
                left
            );
        }

        foreach (var setup in sheet.PastSetups.Where(setup => setup.Stated.Service == service.Id))
            units[setup.Unit] = AfterStatedSetup(service, setup, units[setup.Unit], downSince[setup.Unit]);
        return units;
    }

    private UnitAtStart AfterStatedSetup(Service service, PastOperation stated, UnitAtStart unit, double? downSince)
    {
        var wanted = setups.WantedBy(stated.Order, stated.Laid.Step, service);
        if (CheckedSetups.Between(service, unit.SetUpFor, wanted) is not { } setup)
            return unit;
        var ready = unit with { SetUpFor = unit.SetUpFor.SetItems(wanted), IsFreshlySetUp = true };
        if (stated.Stated.End is not null)
            return ready;
        var (hours, now) = (sheet.HoursOf(service), sheet.Scenario.State.Now);
        var start = stated.Stated.Start ?? now;
        var worked = hours.Between(start, Math.Max(start, downSince ?? now));
        var left = setup.Time.MeanRemaining(worked);
        SetupTimeUnderWay[service.Id] = SetupTimeUnderWay.GetValueOrDefault(service.Id) + worked + left;
        if (double.IsInfinity(unit.Free))
            return ready;
        return ready with { Free = hours.After(downSince is null ? now : hours.FirstStart(unit.Free), left) };
    }

    private void Assign(Service service, IEnumerable<CheckedWork> turns)
    {
        var units = UnitsOf(service);
        var shift = turns.Any(work => work.Unit == 0) ? 1 : 0;
        foreach (var work in turns)
        {
            var wanted = WantedBy(work);
            (bool IsLate, double Setup) Fit(int unit)
            {
                var setup = units[unit].SetupFor(service, wanted)?.Time.Nominal ?? 0;
                return (
                    units[unit].Free > work.Start + 1 || CheckSheet.Before(work.Start, work.Hours.After(units[unit].Free, setup)),
                    setup
                );
            }

            if (work.Unit + shift > units.Length || work.Unit < -1)
                sheet.Report("unit", work, $"is on unit {work.Unit} of {service.Id}, which has a capacity of {units.Length}");
            work.Unit =
                units.Length == 1 ? 1
                : work.Unit < 0 ? 1 + Enumerable.Range(0, units.Length).MinBy(Fit)
                : Math.Min(work.Unit + shift, units.Length);
            var before = units[work.Unit - 1];
            work.Setup = before.SetupFor(service, wanted);
            var free = Math.Max(before.Free, work.End);
            units[work.Unit - 1] = wanted.IsEmpty
                ? before with { Free = free }
                : new UnitAtStart(free, before.SetUpFor.SetItems(wanted));
        }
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
