namespace CMfgTwin.Core;

/// <summary>What follows along one order's route from the steps that a state lists for it.</summary>
internal sealed class OrderBookings
{
    private readonly Order order;
    private readonly StepLayout layout;

    /// <summary>By the step's number in the layout. Null for a step that has not begun.</summary>
    private readonly Booking?[] bookings;

    /// <summary>For each choice that a listed step lies in, its route.</summary>
    private readonly Dictionary<int, int> routes = [];

    /// <summary>By the step that they lead to, without those on other routes.</summary>
    private readonly ILookup<int, Link> inbound;

    private OrderBookings(Order order, StepLayout layout, Booking?[] bookings)
    {
        (this.order, this.layout, this.bookings) = (order, layout, bookings);
        foreach (var route in Numbers.Where(number => bookings[number] is not null).SelectMany(NeedsOf))
            routes.TryAdd(route.Choice, route.Number);
        bool MayBeTaken(Branch route) => routes.GetValueOrDefault(route.Choice, route.Number) == route.Number;
        inbound = layout.Links.Where(link => Array.TrueForAll(link.Needs, MayBeTaken)).ToLookup(link => link.To);
    }

    private IEnumerable<int> Numbers => Enumerable.Range(0, bookings.Length);

    /// <summary>Null if a step is unknown or is listed twice. The validator names that.</summary>
    public static OrderBookings? Of(Order order, StepLayout layout, IEnumerable<Booking> listed)
    {
        var bookings = new Booking?[layout.Steps.Count];
        foreach (var booking in listed)
        {
            var number = layout.Steps.FindIndex(laid => laid.Step.Id == booking.Work.Step && laid.Pass == booking.Pass);
            if (number < 0 || bookings[number] is not null)
                return null;
            bookings[number] = booking;
        }

        return new OrderBookings(order, layout, bookings);
    }

    /// <summary>Finishes the running steps that have all their pieces, or whose pieces have passed a later step.</summary>
    public void CloseSteps(double now)
    {
        var isPassed = new bool[bookings.Length];
        var laterWork = LaterWork();
        foreach (var number in Numbers.Reverse())
        {
            if (bookings[number] is { Status: BookingStatus.Running, Work.Done: { } done } booking)
            {
                if (isPassed[number] || IsAll(done, number))
                {
                    booking.Status = BookingStatus.Finished;
                    booking.Work = booking.Work with { End = laterWork[number] is null ? now : null };
                }
            }

            foreach (var maker in MakersOf(number))
                isPassed[maker] |= isPassed[number] || bookings[number]?.Status == BookingStatus.Finished;
        }
    }

    /// <summary>
    /// Returns, as finished, the steps that are not listed although a later one is.
    /// But no step can be finished while one before it is still open, and none is guessed on a route that is not known.
    /// </summary>
    public List<Booking> AddUnbooked(Func<Step, string> serviceOf)
    {
        var added = new List<Booking>();
        var isOpen = new bool[bookings.Length];
        foreach (var (number, later) in LaterWork().Index())
        {
            var laid = layout.Steps[number];
            isOpen[number] = bookings[number] is { } own
                ? own.Status != BookingStatus.Finished
                : MakersOf(number).Any(maker => isOpen[maker]);
            if (bookings[number] is not null || later is null || isOpen[number] || !Array.TrueForAll(laid.Needs, IsTaken))
                continue;
            var work = new PastWork(order.Id, laid.Step.Id, serviceOf(laid.Step)) { IsAssumed = true };
            added.Add(bookings[number] = new Booking(work, laid.Pass, later.ListedAt, BookingStatus.Finished));
        }

        MarkWhatCanBeSetAside(isOpen);
        return added;
    }

    /// <summary>Sets aside the running steps whose next pieces cannot come, since a step before them hands on none yet.</summary>
    public void SetAsideWhatWaits(Func<string, bool> hasBatches)
    {
        var isOpen = new bool[bookings.Length];
        bool HandsOnPieces(Link link, Booking user) =>
            bookings[link.From] is { Status: BookingStatus.Running } maker
            && Handover.Of(link, layout, waitBetween: null).Overlaps
            && !hasBatches(maker.Work.Service)
            && !hasBatches(user.Work.Service);

        foreach (var number in Numbers)
        {
            var open = inbound[number].Where(link => link.From != Link.Outside && isOpen[link.From]).ToList();
            var booking = bookings[number];
            isOpen[number] = booking is null ? open.Count > 0 : booking.Status != BookingStatus.Finished;
            if (booking is { CanBeSetAside: true } && !open.TrueForAll(link => HandsOnPieces(link, booking)))
                booking.Status = BookingStatus.SetAside;
        }
    }

    private Branch[] NeedsOf(int number) => layout.Steps[number].Needs;

    private bool IsTaken(Branch route) => routes.GetValueOrDefault(route.Choice, -1) == route.Number;

    private IEnumerable<int> MakersOf(int number) =>
        inbound[number].Select(link => link.From).Where(from => from != Link.Outside);

    /// <summary>A yield can ask for a part of a piece, which is then made whole.</summary>
    private bool IsAll(double done, int number)
    {
        var pieces = order.Quantity * layout.Steps[number].PiecesPerOrdered;
        return !Rounding.Exceeds(pieces, done) && !Rounding.Exceeds(done, Math.Ceiling(Rounding.Tidy(pieces)));
    }

    /// <summary>For each step, one that comes after it and is listed, if there is any.</summary>
    private Booking?[] LaterWork()
    {
        var later = new Booking?[bookings.Length];
        foreach (var number in Numbers.Reverse())
        {
            foreach (var maker in MakersOf(number))
                later[maker] ??= bookings[number] ?? later[number];
        }

        return later;
    }

    /// <summary>A step that is set aside settles no route. So finished steps must show the way to it.</summary>
    private void MarkWhatCanBeSetAside(bool[] isOpen)
    {
        var finished = Numbers.Where(number => bookings[number]?.Status == BookingStatus.Finished);
        var settled = finished.SelectMany(NeedsOf).DistinctBy(route => route.Choice).ToDictionary(route => route.Choice);
        int? SettledRoute(int choice) => settled.TryGetValue(choice, out var route) ? route.Number : null;
        bool HasBegun(int number) => bookings[number] is not null || isOpen[number];

        foreach (var number in Numbers)
        {
            if (bookings[number] is not { Status: BookingStatus.Running, Work.Done: not null } booking)
                continue;
            var isOnSettledRoute = Array.TrueForAll(NeedsOf(number), route => SettledRoute(route.Choice) == route.Number);
            var way = PastSteps.RoutesInto(NeedsOf(number), [.. inbound[number]], SettledRoute, HasBegun);
            booking.CanBeSetAside = isOnSettledRoute && way is not null;
        }
    }
}
