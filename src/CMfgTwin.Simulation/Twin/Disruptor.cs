using System.Globalization;
using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>The processes that bring a scenario's urgent orders and outages.</summary>
internal sealed class Disruptor
{
    private const int MostDisruptions = 1_000_000;

    /// <summary>A step that outages have spoilt this often counts as one that can never finish.</summary>
    private const int MostAttempts = 10_000;

    /// <summary>The same for a step that is longer than its service ever stays up. A re-plan may still move it meanwhile.</summary>
    private const int MostHopelessAttempts = 20;

    private readonly ShopFloor floor;
    private readonly Clock clock;
    private readonly Future future;
    private News? news;
    private int streamsOpen;
    private int count;

    public Disruptor(ShopFloor floor, Clock clock, Future future)
    {
        (this.floor, this.clock, this.future) = (floor, clock, future);
        var model = floor.State.Model;
        var (urgentOrders, outages) = (model.Scenario.Disruptions.UrgentOrders, model.Scenario.Disruptions.Outages);
        streamsOpen = urgentOrders.Count;
        for (var index = 0; index < urgentOrders.Count; index++) clock.Begin(Arrivals(urgentOrders[index], model.UrgentOrders[index], model.Orders.Length + index));

        var keys = new HashSet<ulong>();
        foreach (var (turn, outage) in outages.Index())
        {
            // Outages have no ids. One is known by its service and its set time, and among its likes by its position.
            var key = Hashing.Combine(Hashing.Of(outage.Service), BitConverter.DoubleToUInt64Bits(outage.Timing.At ?? -1));
            while (!keys.Add(key)) key = Hashing.Mix(key);
            clock.Begin(Outages(outage, model.Network.ServiceNumbers[outage.Service], key, turn));
        }
    }

    public bool HasOrdersToCome => streamsOpen > 0;

    /// <summary>What has happened since the last call that a policy may want to react to.</summary>
    public News? TakeNews()
    {
        var taken = news;
        news = null;
        return taken;
    }

    private IEnumerable<Event> Arrivals(UrgentOrder urgent, ShopOrder pattern, int turn)
    {
        for (var occurrence = 0; Wait(urgent.Timing, pattern.Key, occurrence) is { } wait; occurrence++)
        {
            yield return clock.After(wait, Phase.OrdersArrive, turn);
            var id = urgent.Timing.Every is null ? pattern.Id : string.Create(CultureInfo.InvariantCulture, $"{pattern.Id}#{occurrence + 1}");
            floor.Admit(pattern.ArrivingUrgently(id, clock.Now, urgent.DueIn));
            Tell(orderArrived: true, mayStrandWork: floor.State.Services.Any(service => service.IsGone));
        }

        streamsOpen--;
    }

    private IEnumerable<Event> Outages(Outage outage, int service, ulong key, int turn)
    {
        for (var occurrence = 0; Wait(outage.Timing, key, occurrence) is { } wait; occurrence++)
        {
            yield return clock.After(wait, Phase.ServicesFail, turn);
            var downtime = new Downtime(service, clock.Now, outage.Duration);
            Fail(downtime, outage);
            if (outage.Duration is null) yield break;

            yield return clock.After(Ticks.From(future.Draw(outage.Duration, DrawKey.Repair(key, occurrence))), Phase.ServicesReturn, turn);
            floor.Return(downtime);
            if (!floor.State.Services[service].IsDown) Tell(orderArrived: false, mayStrandWork: false);
        }
    }

    /// <summary>The time until a disruption happens next, or null if it will not.</summary>
    private double? Wait(Timing timing, ulong key, int occurrence)
    {
        if (occurrence == 0 && timing.At is { } at) return Ticks.From(at);
        if (timing.Every is null) return null;
        if (++count > MostDisruptions)
            throw new InputException("disruptions", $"one replication has more than {MostDisruptions} disruptions. Give \"every\" a longer time, or \"until\" an earlier one.");
        var wait = Ticks.From(future.Draw(timing.Every, DrawKey.Gap(key, occurrence)));
        return clock.Now + wait <= Ticks.From(timing.Until ?? 5 * Faults.LongestTime) ? wait : null;
    }

    private void Fail(Downtime downtime, Outage outage)
    {
        var service = floor.State.Services[downtime.Service];
        var (step, status) = (service.Current, service.Current?.Status);
        var isNews = !service.IsDown || downtime.ExpectedEnd(clock.Now) > service.ExpectedBack(clock.Now);
        floor.Fail(downtime, outage.Interrupted);
        var isHopeless = step is { Status: StepStatus.Pending } && IsHopeless(step, outage.Timing);
        if (step is not null && isHopeless) floor.GiveUp(step);
        if (isNews || step?.Status != status) Tell(orderArrived: false, mayStrandWork: service.IsGone || isHopeless);
    }

    private bool IsHopeless(StepState step, Timing timing) => step.TimesSpoilt >= MostAttempts
        || (step.TimesSpoilt >= MostHopelessAttempts && timing is { Every: { } upTime, Until: null } && floor.DurationOf(step) > Ticks.From(upTime.Maximum));

    private void Tell(bool orderArrived, bool mayStrandWork) =>
        news = new News(orderArrived || news?.OrderArrived == true, mayStrandWork || news?.MayStrandWork == true);
}

internal readonly record struct News(bool OrderArrived, bool MayStrandWork);
