namespace CMfgTwin.Core;

/// <summary>Fills in which of a service's units did each step and which are down. A unit that is stated is believed.</summary>
internal sealed class PastUnits(Service service, Network network, double now)
{
    private static readonly Comparer<PastOperation> ByStart = Comparer<PastOperation>.Create(
        (left, right) => (left.Start, left.End).CompareTo((right.Start, right.End))
    );

    /// <summary>For each unit, by start.</summary>
    private readonly List<PastOperation>[] work =
    [
        .. Enumerable.Range(0, service.Capacity).Select(_ => new List<PastOperation>()),
    ];
    private readonly List<PastDowntime> downtimes = [];

    private IEnumerable<int> Units => Enumerable.Range(0, service.Capacity);

    /// <summary>Gives each of the service's operations its unit, and returns its outages with theirs.</summary>
    public List<PastDowntime> FillIn(List<PastOperation> operations, IEnumerable<PastOutage> outages)
    {
        foreach (var operation in operations.Where(operation => operation.StatedUnit is not null || service.Capacity == 1))
            Put(operation, (operation.StatedUnit ?? 1) - 1);
        foreach (var outage in outages.OrderBy(outage => outage.Unit is null))
            TakeDown(outage);

        // Work that began during an outage needs a unit that is up more than work that the outage may have struck.
        var unplaced = operations.FindAll(operation => operation.Unit == PastOperation.NoUnit);
        var firstFailure = downtimes.Select(downtime => downtime.Since).Append(Ticks.Never).Min();
        var underWay = unplaced.Where(operation => !operation.IsFinished);
        foreach (var running in underWay.OrderBy(running => running.Start < firstFailure))
            Put(running, Units.MinBy(unit => (IsBusy(unit), IsGone(unit), IsDownBy(unit, now))));
        foreach (var finished in unplaced.Where(operation => operation.IsFinished).OrderByDescending(finished => finished.End))
            Put(finished, Units.MinBy(unit => Misfit(finished, unit)));
        return downtimes;
    }

    private void Put(PastOperation operation, int unit)
    {
        operation.Unit = unit;
        work[unit].Insert(PositionFor(operation, unit), operation);
    }

    private int PositionFor(PastOperation operation, int unit)
    {
        var found = work[unit].BinarySearch(operation, ByStart);
        return found >= 0 ? found : ~found;
    }

    /// <summary>As in the twin it takes the highest numbers, and those that are up. But a unit that has worked since is not down.</summary>
    private void TakeDown(PastOutage outage)
    {
        var since = outage.Since is { } stated ? Ticks.From(stated) : now;
        bool HasWorkedSince(int unit) => work[unit].Exists(done => done.IsFinished ? done.End > since : done.Start >= since);
        var likeliest = Units
            .OrderBy(unit => (outage.IsForGood && IsBusy(unit), HasWorkedSince(unit), IsDownBy(unit, now), -unit))
            .Take(outage.Units ?? service.Capacity);
        var units = outage.Unit is { } named ? [named - 1] : likeliest;
        downtimes.Add(new PastDowntime(outage, since, [.. units.Order()]));
    }

    private bool IsBusy(int unit) => work[unit].Exists(operation => !operation.IsFinished);

    private bool IsGone(int unit) => downtimes.Exists(down => down.Stated.IsForGood && down.Units.Contains(unit));

    private bool IsDownBy(int unit, double time) => downtimes.Exists(down => down.Since <= time && down.Units.Contains(unit));

    private int FamilyOf(PastOperation operation) => network.Families.Of(operation.Order, operation.Laid.Step);

    /// <summary>What speaks against a finished step having run on a unit, the weightiest first.</summary>
    private (bool Overlaps, bool WasDown, bool LeavesNoTimeToSetUp, bool ChangesFamily) Misfit(PastOperation finished, int unit)
    {
        var position = PositionFor(finished, unit);
        var neighbours = work[unit].Skip(position - 1).Take(2);
        var overlaps = neighbours.Any(other => other.Start < finished.End && finished.Start < other.End);
        var wasDown = IsDownBy(unit, finished.End - 1);
        var later = work[unit].Skip(position).Where(other => FamilyOf(other) != 0);
        if (finished.Lane.Setups is not { } setups || later.FirstOrDefault() is not { } next)
            return (overlaps, wasDown, false, true);
        var (from, to) = (FamilyOf(finished), FamilyOf(next));
        return (overlaps, wasDown, setups.NominalTime(from, to) > next.Start - finished.End, from != to);
    }
}
