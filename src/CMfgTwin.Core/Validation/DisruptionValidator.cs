namespace CMfgTwin.Core;

/// <summary>Checks when disruptions happen, and to whom.</summary>
internal sealed class DisruptionValidator(Scenario scenario, HashSet<string> orderIds, Faults faults)
{
    private static readonly KeyPath Root = KeyPath.Root["disruptions"];

    private readonly Disruptions disruptions = scenario.Disruptions;
    private readonly Dictionary<string, Service> services = scenario
        .Services.DistinctBy(service => service.Id)
        .ToDictionary(service => service.Id);

    public void Check()
    {
        foreach (var (index, urgent) in disruptions.UrgentOrders.Index())
            CheckUrgent(Root["urgent_orders"].At(index, urgent.Order.Id), urgent);
        foreach (var (index, stream) in disruptions.Arrivals.Index())
            CheckArrivals(Root["arrivals"].At(index, stream.Id), stream);
        foreach (var (index, outage) in disruptions.Outages.Index())
            CheckOutage(Root["outages"].At(index), outage);
        foreach (var (index, cancellation) in disruptions.Cancellations.Index())
            CheckOrderChange(Root["cancellations"].At(index), cancellation.Order, cancellation.At);
        foreach (var (index, change) in disruptions.DueChanges.Index())
        {
            CheckOrderChange(Root["due_changes"].At(index), change.Order, change.At);
            faults.DueDate(Root["due_changes"].At(index)["due"], change.Due);
        }

        var delayed = new HashSet<string>();
        foreach (var (index, late) in disruptions.LateMaterial.Index())
        {
            var path = Root["late_material"].At(index);
            if (scenario.Orders.All(order => order.Id != late.Order))
                faults.Unknown(path["order"], "ordinary order", late.Order, scenario.Orders.Select(order => order.Id));
            else if (!delayed.Add(late.Order))
                faults.Add(path["order"], $"the material of {late.Order} is late in another entry too. Remove one.");
            faults.Time(path["delay"], late.Delay);
            faults.Share(path["chance"], late.Chance);
        }

        CheckServiceChanges("joins", disruptions.Joins);
        CheckServiceChanges("leaves", disruptions.Leaves);
    }

    private void CheckUrgent(KeyPath path, UrgentOrder urgent)
    {
        CheckTiming(path, urgent.Timing);
        faults.Amount(path["due_in"], urgent.DueIn);
        if (urgent.Order.DeclineCost is not null)
            faults.Add(path, $"an urgent order cannot be declined.");
        if (urgent.Order is not { Release: 0, Due: null, Deadline: null })
            faults.Add(path, $"an urgent order is released when it arrives. Give due_in in place of release, due and deadline.");
        CheckStream(path, urgent.Order.Id, urgent.Timing);
    }

    private void CheckArrivals(KeyPath path, ArrivalStream stream)
    {
        CheckTiming(path, stream.Timing);
        faults.Time(path["due_in"], stream.DueIn);
        faults.Amount(path["due_factor"], stream.DueFactor);
        if (stream is { DueIn: not null, DueFactor: not null })
            faults.Add(path["due_factor"], $"due_in gives the due dates already. Keep one of the two.");
        CheckStream(path, stream.Id, stream.Timing);
    }

    private void CheckStream(KeyPath path, string name, Timing timing)
    {
        if (timing.Every is null)
            return;

        var prefix = name + "#";
        if (timing.Until is null)
            faults.Add(path["until"], $"the stream never ends. Add \"until\", the time after which no more orders arrive.");

        // In a running shop, the stream's orders that have come are listed among the others.
        var hasBegun = scenario.State.Now > 0 || timing.At < 0;
        var arrived = scenario.Orders.Where(order => order.Release < 0 || (hasBegun && order.Release <= scenario.State.Now));
        if (
            orderIds.Except(arrived.Select(order => order.Id)).FirstOrDefault(id =>
                id.StartsWith(prefix, StringComparison.Ordinal) && id[prefix.Length..].All(char.IsAsciiDigit)
            ) is
            { } clash
        )
        {
            faults.Add(path["id"], $"the stream's orders would share a name with the order \"{clash}\". Rename one.");
        }
    }

    private void CheckOutage(KeyPath path, Outage outage)
    {
        if ((outage.Service is null) == (outage.Provider is null))
            faults.Add(path["service"], $"an outage needs either a service or a provider, such as service: mill-1.");
        else if (outage.Provider is { } provider && services.Values.All(service => service.Place != provider))
            faults.Unknown(path["provider"], "provider", provider, services.Values.Select(service => service.Place).Distinct());
        else if (outage.Service is { } id && IsService(path, id))
            faults.Count(path["units"], outage.Units, services[id].Capacity);
        if (outage is { Provider: not null, Units: not null })
            faults.Add(path["units"], $"an outage of a provider takes all of it. Name a service, or remove \"units\".");

        faults.Time(path["duration"], outage.Duration);
        if (outage.EveryBusy is null)
        {
            CheckTiming(path, outage.Timing);
        }
        else if (outage is not { Timing: { At: null, Every: null }, Units: null })
        {
            faults.Add(
                path["every_busy"],
                $"each unit then fails by its own working time. Remove \"at\", \"every\" and \"units\"."
            );
        }
        else
        {
            CheckGap(path["every_busy"], outage.EveryBusy);
        }
    }

    private void CheckOrderChange(KeyPath path, string order, double at)
    {
        Timing? arrival = disruptions.OrderSources.FirstOrDefault(source => source.Id == order).Timing;
        if (!orderIds.Contains(order))
            faults.Unknown(path["order"], "order", order, orderIds);
        else if (arrival?.Every is not null)
            faults.Add(path["order"], $"{order} is a stream of orders. Name a single one.");
        else if (at < arrival?.At)
            faults.Add(path["at"], $"{order} only arrives at {arrival.At}.");
        CheckInstant(path["at"], at);
    }

    private void CheckServiceChanges(string key, IReadOnlyList<ServiceChange> changes)
    {
        var seen = new HashSet<string>();
        foreach (var (index, change) in changes.Index())
        {
            var path = Root[key].At(index);
            if (IsService(path, change.Service) && !seen.Add(change.Service))
                faults.Add(path["service"], $"{change.Service} {key} twice. Remove one.");
            CheckInstant(path["at"], change.At);
        }
    }

    private bool IsService(KeyPath path, string id)
    {
        if (!services.ContainsKey(id))
            faults.Unknown(path["service"], "service", id, services.Keys);
        return services.ContainsKey(id);
    }

    private void CheckTiming(KeyPath path, Timing timing)
    {
        // A stream may have begun in the past.
        if (timing.Every is null)
            CheckInstant(path["at"], timing.At);
        else
            faults.Instant(path["at"], timing.At, scenario);
        faults.Instant(path["until"], timing.Until, scenario);
        if (timing is { At: null, Every: null })
            faults.Add(path["at"], $"it never happens. Give \"at\" for one time, or \"every\" for many.");
        else if (timing is { Every: null, Until: not null })
            faults.Add(path["until"], $"it happens only once. Add \"every\", or remove \"until\".");
        else if (timing.Every is { } every)
            CheckGap(path["every"], every);
    }

    private void CheckGap(KeyPath path, Estimate gap)
    {
        faults.Time(path, gap);
        if (Ticks.From(Math.Max(gap.Nominal, gap.High)) == 0)
            faults.Add(path, $"no time would pass between one and the next. Give a time above 0.");
    }

    private void CheckInstant(KeyPath path, double? at)
    {
        var known = faults.Found.Count;
        faults.Instant(path, at, scenario);
        if (faults.Found.Count > known || !(at < scenario.State.Now))
            return;
        var (then, now) = (Dates.InWords(at.Value, scenario), Dates.InWords(scenario.State.Now, scenario));
        faults.Add(path, $"{then} is in the past: state.now is {now}. Put what has happened under state.");
    }
}
