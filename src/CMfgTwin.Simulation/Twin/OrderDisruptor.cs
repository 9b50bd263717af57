using System.Globalization;
using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>The processes that release orders, bring new ones, and cancel or change them.</summary>
internal sealed class OrderDisruptor
{
    private readonly ShopFloor floor;
    private readonly Clock clock;
    private readonly Recurrence recurrence;
    private int streamsBegun;
    private int streamsOpen;

    public OrderDisruptor(ShopFloor floor)
    {
        this.floor = floor;
        clock = floor.Clock;
        recurrence = new Recurrence(floor);
        var model = floor.State.Model;
        var disruptions = floor.State.Model.Scenario.Disruptions;
        foreach (var (turn, order) in floor.State.Book.Open().Index().Where(entry => !entry.Item.IsReleased))
        {
            var late = disruptions.LateMaterial.FirstOrDefault(late => late.Order == order.Order.Id);
            if (order.Order.Release <= clock.Now && late is null)
                Release(order, order.Order.Release);
            else
                clock.Begin(Supply(order, late, turn));
        }

        foreach (var (urgent, pattern) in disruptions.UrgentOrders.Zip(model.UrgentOrders))
            BeginArrivals(pattern.Id, urgent.Timing, id => pattern.ArrivingUrgently(id, clock.Now, urgent.DueIn));
        foreach (var stream in model.Streams)
            BeginArrivals(stream.Stated.Id, stream.Stated.Timing, id => Draw(stream, id));
        foreach (var (turn, change) in disruptions.DueChanges.Index())
            Change(change.Order, change.At, turn, order => ChangeDue(order, Ticks.From(change.Due)));
        foreach (var (turn, cancellation) in disruptions.Cancellations.Index())
            Change(cancellation.Order, cancellation.At, disruptions.DueChanges.Count + turn, Cancel);
    }

    public bool HasOrdersToCome => streamsOpen > 0;

    /// <summary>Null where every order that arrives is to be made anew.</summary>
    public SpareOrders? Spares { get; set; }

    private int Origin => floor.State.Model.Network.Origin;

    /// <summary>A delay counts from the release. In a running shop it may be over already, and is then no news.</summary>
    private IEnumerable<Event> Supply(OrderState order, LateMaterial? late, int turn)
    {
        var comes = order.Order.Release;
        yield return clock.At(comes, Phase.OrdersArrive, turn);
        var future = floor.Future;
        if (order.IsOpen && late is not null && future.Pick([late.Chance, 1 - late.Chance], DrawKey.IsDelayed(order.Order)) == 0)
        {
            comes += Ticks.From(future.Draw(late.Delay, DrawKey.Delay(order.Order)));
            if (comes >= clock.Now)
            {
                var delay = new Wait(order.Order.Release, late.Delay);
                floor.Emit(new ShopEvent(EventKind.OrderDelayed, clock.Now, order) { Detail = delay });
                floor.Tell(Triggers.OrderChanged);
                yield return clock.At(comes, Phase.OrdersArrive, turn);
                if (order.IsOpen)
                    floor.Tell(Triggers.OrderChanged);
            }
        }

        if (order.IsOpen)
            Release(order, comes);
    }

    private void Release(OrderState order, double at)
    {
        floor.Emit(new ShopEvent(EventKind.OrderReleased, clock.Now, order) { Ago = clock.Now - at });
        floor.Made(order, order.Order.Recipe.Entries);
    }

    private ShopOrder Draw(OrderStream stream, string id)
    {
        var future = floor.Future;
        var product = future.Pick(stream.Chances, DrawKey.Product(id));
        var quantity = future.Draw(stream.Stated.Quantity, DrawKey.Quantity(id));
        double? dueIn = stream.Stated.DueIn is { } time ? future.Draw(time, DrawKey.DueIn(id)) : null;
        return stream.OrderOf(id, clock.Now, product, quantity, dueIn);
    }

    private void BeginArrivals(string source, Timing timing, Func<string, ShopOrder> orderNamed)
    {
        streamsOpen++;
        clock.Begin(Arrivals(source, timing, orderNamed, turn: floor.State.Model.Orders.Length + streamsBegun++));
    }

    private IEnumerable<Event> Arrivals(string source, Timing timing, Func<string, ShopOrder> orderNamed, int turn)
    {
        // In a running shop some may have come already.
        var latest = timing.Every is null ? null : LatestOf(source);
        var isKnown = timing.Every is null && floor.State.Orders.Any(order => order.Order.Id == source);
        var rhythm = Rhythm.OfOrders(floor.State, timing, Hashing.Of(source), latest);
        foreach (var (time, occurrence) in isKnown ? [] : recurrence.Times(timing, rhythm))
        {
            yield return clock.At(time, Phase.OrdersArrive, turn);
            var id = timing.Every is null ? source : string.Create(CultureInfo.InvariantCulture, $"{source}#{occurrence + 1}");
            var arriving = orderNamed(id);

            // What it lacks is bought now, which the state must know.
            if (arriving.Traits.HasFlag(Traits.Supplies))
                floor.Emit(EventKind.TimePassed, null);
            foreach (var order in floor.State.Stockroom.Admit(arriving))
                Arrive(Spares?.StateOf(order, Origin) ?? new OrderState(order, Origin));
        }

        streamsOpen--;
    }

    private void Arrive(OrderState order)
    {
        floor.Emit(EventKind.OrderArrived, order);
        floor.Arrivals.Add(order);
        floor.Tell(Triggers.UrgentOrder);
        Release(order, clock.Now);
    }

    /// <summary>The highest number that a known order of a stream has, and when that order came, if that is known.</summary>
    private (int Number, double? Arrival)? LatestOf(string stream)
    {
        var prefix = stream + "#";
        (int Number, double? Arrival)? latest = null;
        foreach (var order in floor.State.Orders.Where(order => order.Order.Id.StartsWith(prefix, StringComparison.Ordinal)))
        {
            var digits = order.Order.Id.AsSpan(prefix.Length);
            var isNumbered = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
            if (isNumbered && number > (latest?.Number ?? 0))
                latest = (number, ArrivalOf(order.Order));
        }

        return latest;
    }

    /// <summary>Null for an order that the scenario lists without a release.</summary>
    private double? ArrivalOf(ShopOrder order)
    {
        var listed = order.IsUnannounced ? null : floor.State.Model.Stated.Orders.FirstOrDefault(each => each.Id == order.Id);
        return listed is { Release: 0 } ? null : order.Release;
    }

    private void Change(string id, double at, int turn, Action<OrderState> change)
    {
        if (Ticks.From(at) < clock.Now)
            return;
        clock
            .At(Ticks.From(at), Phase.OrdersChange, turn)
            .AddCallback(_ =>
            {
                if (floor.State.Book.Open().Find(order => order.Order.Id == id && !order.IsCancelled) is not { } order)
                    return;
                change(order);
                floor.Tell(Triggers.OrderChanged);
            });
    }

    private void ChangeDue(OrderState order, double due)
    {
        foreach (var member in floor.State.Stockroom.OrdersMadeFor(order).Append(order))
            floor.Emit(new ShopEvent(EventKind.DueChanged, clock.Now, member) { Amount = due });
    }

    private void Cancel(OrderState order)
    {
        ReportedWork.Cancel(floor.State, order, clock.Now, happened => floor.Emit(happened));
        floor.CheckAll();
    }
}
