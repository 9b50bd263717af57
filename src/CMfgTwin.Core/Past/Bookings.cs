namespace CMfgTwin.Core;

/// <summary>
/// Turns a state as a shop books it into one that can be: earlier steps are finished, and a unit does one thing at a time.
/// What allows no safe reading stays as it is, and the validator names it. All but the state must be valid.
/// </summary>
internal sealed class Bookings
{
    private static readonly KeyPath Root = KeyPath.Root["state"];

    private readonly Scenario stated;
    private readonly Dictionary<string, Service> services;
    private readonly List<Booking> bookings;

    private Bookings(Scenario stated)
    {
        this.stated = stated;
        services = stated.Services.ToDictionary(service => service.Id);

        // A state that has been through here before is read anew, since its shop may have changed.
        var state = stated.State with { Running = [.. stated.State.Running, .. stated.State.SetAside] };
        bookings = [.. PastSteps.Number(state).Select(entry => Read(entry.Work, entry.IsFinished, entry.Pass, entry.Position))];
    }

    /// <summary>The very same scenario if it needs no change. Otherwise its orders are as they are listed.</summary>
    public static Scenario Complete(Scenario scenario)
    {
        scenario = StatedStops.Complete(scenario);
        if (!scenario.State.AllWork.Any() && scenario.State.SetAside.Count == 0)
            return scenario;
        var bookings = new Bookings(Allotment.AsStated(scenario));
        var state = bookings.CompleteState();
        var orders = bookings.CompleteOrders();
        var isSame = state == scenario.State && orders.SequenceEqual(bookings.stated.Orders, ReferenceEqualityComparer.Instance);
        return isSame ? scenario : scenario with { State = state, Orders = orders };
    }

    private static Booking Read(PastWork work, bool isFinished, int pass, int position)
    {
        var listedAt = work.ListedAt ?? Root[isFinished ? "finished" : "running"].At(position);
        return new Booking(work, pass, listedAt, isFinished ? BookingStatus.Finished : BookingStatus.Running);
    }

    /// <summary>The order itself, and each that it would be made for: of B/shaft/pin, also B/shaft and B.</summary>
    private static IEnumerable<string> WithUsers(string id)
    {
        for (var length = id.Length; length > 0; length = id.LastIndexOf('/', length - 1))
            yield return id[..length];
    }

    private StartingState CompleteState()
    {
        var offers = new OfferIndex(stated.Services);
        var toJoin = stated.Disruptions.Joins.Select(join => join.Service).ToHashSet();
        string ServiceOf(Step step) => offers.OptionsOf(step).Select(option => option.Service).MinBy(toJoin.Contains) ?? "";

        var orders = BegunOrders();
        foreach (var order in orders)
        {
            order.CloseSteps(stated.State.Now);
            bookings.AddRange(order.AddUnbooked(ServiceOf));
            order.SetAsideWhatWaits(HasBatches);
        }

        // A step that has to make room takes with it those that run on its first pieces.
        foreach (var running in With(BookingStatus.Running).GroupBy(booking => booking.Work.Service))
            MakeRoom(running.Key, running);
        orders.ForEach(order => order.SetAsideWhatWaits(HasBatches));

        var isSame =
            With(BookingStatus.Finished).Count() == stated.State.Finished.Count
            && With(BookingStatus.Running).Select(booking => booking.Work).SequenceEqual(stated.State.Running);
        if (isSame)
            return stated.State;
        PastWork[] Work(BookingStatus status) => [.. With(status).Select(booking => booking.ToWork())];
        return stated.State with
        {
            Finished = Work(BookingStatus.Finished),
            Running = Work(BookingStatus.Running),
            SetAside = Work(BookingStatus.SetAside),
        };
    }

    /// <summary>Work on an order shows that it was released by then, and that it is taken.</summary>
    private List<Order> CompleteOrders()
    {
        var begun = bookings.Where(booking => booking.Status != BookingStatus.SetAside || booking.Work.Done > 0);
        var byOrder = begun
            .SelectMany(booking => WithUsers(booking.Work.Order), (booking, id) => (Id: id, Booking: booking))
            .ToLookup(entry => entry.Id, entry => entry.Booking);
        Order Completed(Order order)
        {
            var own = byOrder[order.Id];
            var first = own.Min(booking => (double?)(booking.Work.Start ?? booking.Work.End ?? stated.State.Now));
            if (first < order.Release && (first >= 0 || stated.Start is not null))
                order = order with { Release = first.Value };
            var mustBeTaken = order.DeclineCost is not null && own.Any(booking => booking.Status == BookingStatus.SetAside);
            return mustBeTaken ? order with { DeclineCost = null } : order;
        }

        return [.. stated.Orders.Select(Completed)];
    }

    private IEnumerable<Booking> With(BookingStatus status) => bookings.Where(booking => booking.Status == status);

    private bool HasBatches(string service) => services.GetValueOrDefault(service)?.Batch is not null;

    private List<OrderBookings> BegunOrders()
    {
        var byOrder = bookings.ToLookup(booking => booking.Work.Order);
        var hasMadeOrders = byOrder.Any(order => order.Key.Contains('/', StringComparison.Ordinal));
        var orders = (hasMadeOrders ? Allotment.Expand(stated) : stated).Orders.Where(order => byOrder.Contains(order.Id));
        return
        [
            .. orders
                .Select(order => OrderBookings.Of(order, new StepLayout(stated.StepsOf(order)), byOrder[order.Id]))
                .OfType<OrderBookings>(),
        ];
    }

    /// <summary>Of more steps than a service has units for, those that started last are the ones that are running.</summary>
    private void MakeRoom(string id, IEnumerable<Booking> running)
    {
        if (services.GetValueOrDefault(id) is not { } service)
            return;
        var setups = stated.State.SettingUp.Where(setup => setup.Service == id).ToList();
        var gone = stated.State.Down.Where(outage => outage.Service == id && outage.IsForGood);
        var taken = setups.Select(setup => setup.Unit).Concat(gone.Select(outage => outage.Unit)).OfType<int>().ToHashSet();
        var free = service.Capacity - stated.State.GoneUnitsOf(service) - setups.Count;

        // Steps in batches share their units.
        if (service.Batch is not null && free > 0)
            return;
        var likeliest = running
            .OrderBy(booking => booking.CanBeSetAside)
            .ThenByDescending(booking => booking.Work.Start)
            .ThenByDescending(booking => booking.Work.Done > 0);
        foreach (var booking in likeliest)
        {
            var hasRoom = free > 0 && (booking.Work.Unit is not { } unit || taken.Add(unit));
            if (hasRoom)
                free--;
            else if (booking.CanBeSetAside)
                booking.Status = BookingStatus.SetAside;
        }
    }
}
