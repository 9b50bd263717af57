namespace CMfgTwin.Core;

/// <summary>Looks for times at which those who help with set-ups alone can attend them all. Operations state none.</summary>
/// <remarks>
/// Each set-up in turn takes the first room that is left. Those that find none go first in the next round.
/// That is a search, and no proof: a plan from elsewhere that is very tight should state its turns.
/// </remarks>
internal sealed class SetupRota(CheckSheet sheet)
{
    private const int MostRounds = 20;

    private readonly Dictionary<CheckedWork, (double From, double Length)> setups = [];

    /// <summary>By service that helps with set-ups: an entry for each stretch in which one of its units is taken.</summary>
    private Dictionary<string, List<Booking>> bookings = [];

    /// <summary>A set-up that must lie between an instant and the start of its work.</summary>
    public void Add(CheckedWork work, double from, double length) => setups[work] = (from, length);

    /// <summary>Each set-up that finds room is left with the one choice of helpers that it takes.</summary>
    public void Check()
    {
        var helpers = setups.Keys.SelectMany(work => work.SetupCrews).SelectMany(crew => crew).DistinctBy(one => one.Id).ToList();
        if (helpers.Count == 0)
            return;
        var turns = sheet.Turns.InSequence.Where(setups.ContainsKey).ToList();
        var last = PlaceAll(turns, helpers);
        var best = last;
        for (var round = 1; round < MostRounds && best.Count < turns.Count; round++)
        {
            turns = [.. turns.OrderBy(last.ContainsKey)];
            last = PlaceAll(turns, helpers);
            best = last.Count > best.Count ? last : best;
        }

        foreach (var work in setups.Keys)
        {
            if (best.TryGetValue(work, out var crew))
                work.SetupCrews = [crew];
            else
                Report(work);
        }
    }

    private void Report(CheckedWork work)
    {
        var (from, length) = setups[work];
        var crews = work.SetupCrews.Select(crew => string.Join(" and ", work.Services.Concat(crew).Select(one => one.Id)));
        var who = string.Join(", or ", crews);
        sheet.Report(
            "setup",
            work,
            $"starts at {work.Start}, but its set-up of {length} finds no time from {from} on in which {who} are free and open"
        );
    }

    /// <summary>The set-ups that found room, with their helpers.</summary>
    private Dictionary<CheckedWork, Service[]> PlaceAll(List<CheckedWork> turns, List<Service> helpers)
    {
        bookings = helpers.ToDictionary(helper => helper.Id, helper =>
            sheet.Turns.UnitsOf(helper).Select(unit => new Booking(double.NegativeInfinity, unit.Free)).ToList()
        );
        foreach (var work in sheet.Listed)
            Book(work.HeldUnits.Select(held => held.Service), new Booking(work.Start, work.End));

        var placed = new Dictionary<CheckedWork, Service[]>();
        foreach (var work in turns)
        {
            var ways = work.SetupCrews.Select(crew => (Crew: crew, Room: FirstRoom(work, crew)));
            if (ways.MinBy(way => way.Room?.To ?? double.PositiveInfinity) is not (var chosen, { } room))
                continue;
            Book(work.Services.Concat(chosen), room);
            placed[work] = chosen;
        }

        return placed;
    }

    private void Book(IEnumerable<Service> services, Booking booking)
    {
        foreach (var service in services)
            bookings.GetValueOrDefault(service.Id)?.Add(booking);
    }

    private Booking? FirstRoom(CheckedWork work, Service[] crew)
    {
        var (from, length) = setups[work];
        var hours = sheet.Crews.SetupHoursOf(work, crew);
        var attending = work
            .Services.Concat(crew)
            .Where(service => bookings.ContainsKey(service.Id))
            .GroupBy(service => service.Id)
            .Select(units => (
                Spare: units.First().Capacity - units.Count(),
                Taken: bookings[units.Key].FindAll(new Booking(from, work.Start).Overlaps)
            ))
            .ToList();
        var freed = attending.SelectMany(one => one.Taken).Select(taken => taken.To).Where(double.IsFinite);
        foreach (var instant in freed.Append(from).Distinct().Order())
        {
            var start = length > 0 ? hours.FirstStart(instant) : instant;
            var room = new Booking(start, hours.After(start, length));
            if (CheckSheet.Before(work.Start, room.To))
                break;
            if (attending.TrueForAll(one => room.MostAtOnce(one.Taken) <= one.Spare))
                return room;
        }

        return null;
    }

    private readonly record struct Booking(double From, double To)
    {
        public bool Overlaps(Booking other) => CheckSheet.Before(From, other.To) && CheckSheet.Before(other.From, To);

        /// <summary>The most of some others that run at one instant of this one. That is where one of them begins.</summary>
        public int MostAtOnce(List<Booking> others)
        {
            var (from, during) = (From, others.FindAll(Overlaps));
            int CountAtStartOf(Booking one)
            {
                var at = Math.Max(from, one.From);
                return CheckSheet.Same(one.From, one.To)
                    ? 1 + during.Count(one.Overlaps)
                    : during.Count(other => !CheckSheet.Before(at, other.From) && CheckSheet.Before(at, other.To));
            }

            return during.Select(CountAtStartOf).DefaultIfEmpty().Max();
        }
    }
}
