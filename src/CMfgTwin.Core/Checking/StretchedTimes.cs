namespace CMfgTwin.Core;

/// <summary>A plan's times at another level of the estimates. Operations keep their turns, and start no earlier.</summary>
internal sealed class StretchedTimes
{
    private readonly CheckSheet sheet;
    private readonly Level level;
    private readonly Dictionary<CheckedWork, (double Start, double End)> times;
    private Dictionary<string, UnitAtStart[]> units = [];

    public StretchedTimes(CheckSheet sheet, Level level)
    {
        (this.sheet, this.level) = (sheet, level);
        times = sheet.Past.Concat(sheet.Listed).ToDictionary(work => work, work => (work.Start, work.End));
        var sequence = sheet.Turns.InSequence.Where(work => work.Leads).ToList();

        // One round times a plan whose steps start after those that they wait for. Others need more, or never settle.
        var hasMoved = true;
        for (var round = 0; hasMoved && round <= times.Count; round++)
        {
            (hasMoved, units) = (false, sheet.Turns.Start.AllUnits());
            foreach (var work in sequence)
                hasMoved |= Retime(work);
        }
    }

    public double EndOf(CheckedWork work) => times[work].End;

    /// <summary>Times some work with the rest of its batch, and tells whether that moved it.</summary>
    private bool Retime(CheckedWork first)
    {
        var held = new List<(string Service, int Unit)>();
        var setUp = SetUp(first, first.HeldUnits.Max(unit => Take(unit.Service, unit.Unit, held)), held);
        var helpersOfOthers = first.Batch.Skip(1).SelectMany(member => member.HeldUnits);
        var free = helpersOfOthers.Select(unit => Take(unit.Service, unit.Unit, held)).Append(setUp).Max();
        var start = first.FirstStart(Math.Max(free, first.Batch.Max(ReadyTimeOf)));
        var end = first.EndAfter(start, first.BatchTimeAt(level));

        // Work that would run out of pieces starts later.
        var lastPieces = LastPiecesFor(first);
        if (CheckSheet.Before(end, lastPieces))
        {
            start = first.FirstStart(first.EndAfter(start, first.TimeBetween(end, lastPieces)));
            end = Math.Max(lastPieces, first.EndAfter(start, first.BatchTimeAt(level)));
        }

        Free(held, end);
        var hasMoved = times[first] != (start, end);
        foreach (var member in first.Batch)
            times[member] = (start, end);
        return hasMoved;
    }

    /// <summary>When the work's set-up is over, given when its own units are free.</summary>
    private double SetUp(CheckedWork work, double free, List<(string Service, int Unit)> held)
    {
        if (work.Setup is not { } setup)
            return free;
        var (crew, forWork) = (work.SetupCrews[0], held.Count);
        var stated = work.Stated.SetupWith.OrderBy(helper => helper.Service, StringComparer.Ordinal).ToList();
        var start = crew.Select((helper, index) => Take(helper, stated.ElementAtOrDefault(index)?.Unit, held)).Append(free).Max();
        var end = sheet.Crews.SetupHoursOf(work, crew).After(start, setup.Time.At(level));
        Free(held[forWork..], end);
        held.RemoveRange(forWork, crew.Length);
        return end;
    }

    /// <summary>Adds the unit that is free first to those held, and tells when. With set-ups, it is the stated one.</summary>
    private double Take(Service service, int? statedUnit, List<(string Service, int Unit)> held)
    {
        var own = units[service.Id];
        var unit =
            service.Setups.Count > 0 && statedUnit is { } stated
                ? Math.Clamp(stated, 1, own.Length) - 1
                : Enumerable.Range(0, own.Length).MinBy(unit => (held.Contains((service.Id, unit)), own[unit].Free));
        held.Add((service.Id, unit));
        return own[unit].Free;
    }

    private void Free(List<(string Service, int Unit)> held, double at) =>
        held.ForEach(one => units[one.Service][one.Unit].Free = at);

    private double ReadyTimeOf(CheckedWork work) =>
        sheet
            .LinksInto(work)
            .Select(TimesOf)
            .Select(link => link.FirstPieces + link.Wait + link.Trip)
            .Concat(SupplyCheck.AwaitedBy(sheet, work, level, EndOf).Select(awaited => awaited.At ?? 0))
            .Append(sheet.ReleaseOf(work.Order) + (sheet.Roads.FromOrigin(work)?.Time.At(level) ?? 0))
            .Append(work.Start)
            .Max();

    private double LastPiecesFor(CheckedWork work) =>
        sheet
            .LinksInto(work)
            .Where(link => link.Overlaps)
            .Select(link => EndOf(link.Maker) + TimesOf(link).Wait + TimesOf(link).Trip)
            .DefaultIfEmpty()
            .Max();

    private LinkTimes TimesOf(CheckedLink link) => link.At(level, times[link.Maker].Start, times[link.Maker].End);
}
