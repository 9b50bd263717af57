namespace CMfgTwin.Core;

/// <summary>Which work follows which on each unit, from the condition in which the scenario's state leaves it.</summary>
internal sealed class CheckedTurns
{
    private readonly CheckSheet sheet;
    private readonly Dictionary<string, UnitAtStart[]> units;

    /// <summary>By service: the work whose units there are stated.</summary>
    private readonly ILookup<string, (CheckedWork Work, int Unit)> stated;

    /// <summary>The services whose units the plan counts from 0.</summary>
    private readonly HashSet<string> countedFromZero;

    /// <summary>Work and helpers without a stated unit get the one on which they fit best.</summary>
    public CheckedTurns(CheckSheet sheet)
    {
        this.sheet = sheet;
        Start = new CheckedStart(sheet);
        units = Start.AllUnits();
        var turns = TurnsAtOneInstant();
        InTurn = [.. sheet.Listed.OrderBy(work => (work.Start, work.End > work.Start, turns[work]))];
        ByService = InTurn.ToLookup(work => work.Service);
        stated = InTurn
            .SelectMany(work => work.HeldUnits, (work, held) => (Work: work, held.Service, held.Unit))
            .Where(entry => entry.Unit >= 0)
            .ToLookup(entry => entry.Service.Id, entry => (entry.Work, entry.Unit));
        countedFromZero = [.. stated.Where(service => service.Any(entry => entry.Unit == 0)).Select(service => service.Key)];
        foreach (var work in InTurn.Where(work => work.Leads))
            Assign(work);
    }

    public CheckedStart Start { get; }

    /// <summary>All listed work, by start.</summary>
    public List<CheckedWork> InTurn { get; }

    /// <summary>The same for each service, without the work that it only helps with.</summary>
    public ILookup<Service, CheckedWork> ByService { get; }

    /// <summary>The plan's own sequence where it states one, and otherwise that of the starts.</summary>
    public IEnumerable<CheckedWork> InSequence =>
        InTurn.TrueForAll(work => work.Stated.Turn is not null) ? InTurn.OrderBy(work => work.Stated.Turn) : InTurn;

    public UnitAtStart[] UnitsOf(Service service) => Start.UnitsOf(service);

    /// <summary>Work at one instant goes in its listed order, but behind all that it waits for.</summary>
    private Dictionary<CheckedWork, (int Place, int Depth)> TurnsAtOneInstant()
    {
        var turns = new Dictionary<CheckedWork, (int Place, int Depth)>();
        foreach (var work in sheet.Listed.OrderBy(work => work.Stop.Number))
        {
            var makers = sheet.Predecessors(work).Where(maker => maker.Start == work.Start && turns.ContainsKey(maker));
            var own = (work.Stated.Turn ?? work.Index, 0);
            turns[work] = makers.Select(maker => (turns[maker].Place, turns[maker].Depth + 1)).Append(own).Max();
        }

        return turns;
    }

    private void Assign(CheckedWork first)
    {
        var (service, wanted) = (first.Service, sheet.Setups.WantedBy(first));
        var own = units[service.Id];
        (bool IsLate, double Setup) Fit(int unit)
        {
            var setup = own[unit].SetupFor(service, wanted)?.Time.Nominal ?? 0;
            return (IsLate(first, service, unit, setup), setup);
        }

        var number = UnitFor(first, service, first.Batch.Max(member => member.Unit), Fit);
        var before = own[number - 1];
        first.Setup = before.SetupFor(service, wanted);
        var free = Math.Max(before.Free, first.End);
        own[number - 1] = wanted.IsEmpty ? before with { Free = free } : new UnitAtStart(free, before.SetUpFor.SetItems(wanted));
        foreach (var member in first.Batch)
        {
            member.Unit = number;
            foreach (var helper in member.Helpers)
                Assign(helper, member);
        }
    }

    /// <summary>
    /// Of the units that are in time, it takes the one that is free last, so that the others are left for longer set-ups.
    /// Where they have set-ups of their own, it takes the one whose next work is furthest off.
    /// </summary>
    private void Assign(CheckedHelper helper, CheckedWork work)
    {
        var own = units[helper.Service.Id];
        (bool IsLate, double Waste) Fit(int unit)
        {
            var isLate = IsLate(work, helper.Service, unit, work.Setup?.Time.Nominal ?? 0);
            if (helper.Service.Setups.Count > 0)
                return (isLate, -NextStatedStart(helper.Service, unit, work.End));

            // A set-up that waits for a setter may have to begin long before its work.
            var hasSetter = work.Setup is not null && work.SetupCrews[0].Length > 0;
            return (isLate, hasSetter ? own[unit].Free : Math.Abs(work.Start - own[unit].Free));
        }

        helper.Unit = UnitFor(work, helper.Service, helper.Unit, Fit);
        own[helper.Unit - 1].Free = Math.Max(own[helper.Unit - 1].Free, work.End);
    }

    /// <summary>From 1: the stated unit, or else the one that fits best.</summary>
    private int UnitFor(CheckedWork work, Service service, int statedUnit, Func<int, (bool, double)> fit)
    {
        var number = statedUnit + ShiftOf(service);
        if (number > service.Capacity || statedUnit < -1)
        {
            var verb = service.Id == work.Service.Id ? "is on" : "holds";
            sheet.Report("unit", work, $"{verb} unit {statedUnit} of {service.Id}, which has a capacity of {service.Capacity}");
        }

        if (service.Capacity == 1)
            return 1;
        return statedUnit < 0 ? 1 + Enumerable.Range(0, service.Capacity).MinBy(fit) : Math.Min(number, service.Capacity);
    }

    /// <summary>Of the work that is stated to be on a unit, from 0. Never, if there is none from that instant on.</summary>
    private double NextStatedStart(Service service, int unit, double from) =>
        stated[service.Id]
            .Where(other => other.Unit + ShiftOf(service) == unit + 1 && other.Work.Start >= from)
            .Select(other => other.Work.Start)
            .FirstOrDefault(double.PositiveInfinity);

    private int ShiftOf(Service service) => countedFromZero.Contains(service.Id) ? 1 : 0;

    /// <summary>Whether a unit, from 0, is not free and set up in time, or is stated to do other work meanwhile.</summary>
    private bool IsLate(CheckedWork work, Service service, int unit, double setup)
    {
        bool IsInTheWay((CheckedWork Work, int Unit) other) =>
            other.Unit + ShiftOf(service) == unit + 1
            && CheckSheet.Before(other.Work.Start, work.End)
            && CheckSheet.Before(work.Start, other.Work.End);

        // The first test only saves the calendar from being read to its end for a unit that is gone.
        var free = units[service.Id][unit].Free;
        return free > work.Start + 1
            || CheckSheet.Before(work.Start, work.Hours.After(free, setup))
            || stated[service.Id].Any(IsInTheWay);
    }
}
