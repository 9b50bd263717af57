namespace CMfgTwin.Core;

/// <summary>Checks that what a scenario states as finished, running or down could have come about.</summary>
internal sealed class StateValidator(Scenario scenario, OfferIndex offers, Faults faults)
{
    private static readonly KeyPath Root = KeyPath.Root["state"];

    private readonly double now = scenario.State.Now;
    private readonly Dictionary<string, Service> services = scenario.Services.ToDictionary(service => service.Id);

    public void Check()
    {
        if (!scenario.State.Any)
            return;
        var orders = scenario.Orders.ToDictionary(order => order.Id);
        var entries = PastSteps
            .Number(scenario.State)
            .Select(entry => new Entry(
                Root[entry.IsFinished ? "finished" : "running"].At(entry.Position),
                entry.Work,
                entry.IsFinished,
                entry.Pass
            ))
            .ToList();
        foreach (var group in entries.GroupBy(entry => entry.Work.Order))
        {
            if (orders.TryGetValue(group.Key, out var order))
                CheckOrder(order, [.. group]);
            else
                faults.Unknown(group.First().Path["order"], "order", group.Key, orders.Keys);
        }

        foreach (var (index, outage) in scenario.State.Down.Index())
        {
            var path = Root["down"].At(index);
            if (services.TryGetValue(outage.Service, out var service))
                faults.Count(path["units"], outage.Units, service.Capacity);
            else
                faults.Unknown(path["service"], "service", outage.Service, services.Keys);
            if (outage.Since > now)
            {
                faults.Add(
                    path["since"],
                    $"this is in the future: state.now is {Instant(now)}. A stop that is planned belongs under the service's maintenance."
                );
            }
            else
            {
                CheckPast(path["since"], outage.Since);
            }

            faults.Time(path["duration"], outage.Duration);
        }

        foreach (
            var running in entries
                .Where(entry => !entry.IsFinished && services.ContainsKey(entry.Work.Service))
                .GroupBy(entry => services[entry.Work.Service])
        )
        {
            CheckRunning(running.Key, [.. running]);
        }
    }

    private static StatedTime? LatestTimeOf(PastWork work)
    {
        if (work.End is { } end)
            return new StatedTime($"{work.Step} ends", end);
        return work.Start is { } start ? new StatedTime($"{work.Step} starts", start) : null;
    }

    private void CheckOrder(Order order, List<Entry> entries)
    {
        var layout = new StepLayout(scenario.StepsOf(order));
        var numbers = layout.Steps.Index().ToDictionary(laid => (laid.Item.Step.Id, laid.Item.Pass), laid => laid.Index);
        var listed = new SortedDictionary<int, Entry>();
        foreach (var entry in entries)
        {
            var (path, work) = (entry.Path, entry.Work);
            if (!numbers.ContainsKey((work.Step, 1)))
                faults.Unknown(path["step"], "step", work.Step, numbers.Keys.Select(key => key.Id).Distinct());
            else if (!numbers.TryGetValue((work.Step, entry.Pass), out var number) || !listed.TryAdd(number, entry))
                faults.Add(path["step"], $"{order.Id}/{work.Step} is listed more often than it is done. Remove one.");
            else
                CheckWork(entry, order, layout.Steps[number].Step);
        }

        CheckPrecedence(order, layout, listed);
    }

    /// <summary>What is listed lies on one route, and follows what it waits for.</summary>
    private void CheckPrecedence(Order order, StepLayout layout, SortedDictionary<int, Entry> listed)
    {
        var inbound = layout.Links.ToLookup(link => link.To);
        var settled = new Dictionary<int, int>();

        // For each step, the last time that is stated for it or for one that it waits for.
        var latest = new Dictionary<int, StatedTime?>();
        bool IsFinished(int step) => listed.GetValueOrDefault(step)?.IsFinished == true;
        int? SettledRoute(int fork) => settled.TryGetValue(fork, out var route) ? route : null;
        foreach (var (number, entry) in listed)
        {
            var name = $"{order.Id}/{entry.Work.Step}";
            var links = inbound[number].ToArray();
            var needs = layout.Steps[number].Needs;
            if (PastSteps.RoutesInto(needs, links, SettledRoute, IsFinished) is { } routes)
            {
                foreach (var route in routes)
                    settled[route.Choice] = route.Number;
            }
            else if (Array.FindAll(needs, need => (SettledRoute(need.Choice) ?? need.Number) != need.Number) is [var clash, ..])
            {
                faults.Add(
                    entry.Path["step"],
                    $"{name} is on another route of \"{layout.Forks[clash.Choice].Id}\" than the order has taken. Remove it."
                );
            }
            else
            {
                var open = links.Where(link => link.From != Link.Outside && !IsFinished(link.From));
                var ids = string.Join(" or ", open.Select(link => layout.Steps[link.From].Step.Id).Distinct());
                faults.Add(entry.Path["step"], $"{name} waits for {ids}, which is not finished. List that under state.finished.");
            }

            var makers = links.Where(link => IsFinished(link.From)).Select(link => latest[link.From]);
            var before = makers.OfType<StatedTime>().MaxBy(stated => stated.Time);
            if (before?.Time > (entry.Work.Start ?? entry.Work.End))
            {
                var (key, verb) = entry.Work.Start is null ? ("end", "ends") : ("start", "starts");
                faults.Add(entry.Path[key], $"{name} {verb} at {StartOf(entry)}, before {before.Event} at {before.Time}.");
            }

            latest[number] = LatestTimeOf(entry.Work) ?? before;
        }
    }

    private void CheckWork(Entry entry, Order order, Step step)
    {
        var (path, work) = (entry.Path, entry.Work);
        if (offers.OptionsOf(step).All(option => option.Service != work.Service))
        {
            faults.Add(
                path["service"],
                $"\"{work.Service}\" cannot do {step.Id}. {Suggestion.For(work.Service, offers.OptionsOf(step).Select(option => option.Service).Distinct())}"
            );
        }
        else if (scenario.Disruptions.Joins.Any(join => join.Service == work.Service))
        {
            faults.Add(path["service"], $"{work.Service} has yet to join.");
        }
        else
        {
            faults.Count(path["unit"], work.Unit, services[work.Service].Capacity);
        }

        CheckPast(path["start"], work.Start);
        CheckPast(path["end"], work.End);
        if (work.End < work.Start)
            faults.Add(path["end"], $"it ends at {work.End}, before it starts at {work.Start}.");
        else if (StartOf(entry) < order.Release && StartOf(entry) >= 0)
            faults.Add(path["start"], $"it starts at {StartOf(entry)}, before {order.Id} is released at {order.Release}.");
    }

    private void CheckRunning(Service service, List<Entry> running)
    {
        var gone = scenario
            .State.Down.Where(outage => outage.Service == service.Id && outage.Duration is null)
            .Sum(outage => outage.Units ?? service.Capacity);
        if (running.Count > service.Capacity)
        {
            faults.Add(
                running[service.Capacity].Path["service"],
                $"{running.Count} steps run on {service.Id}, which has a capacity of {service.Capacity}."
            );
        }
        else if (running.Count > service.Capacity - gone)
        {
            faults.Add(
                running[^1].Path["service"],
                $"{service.Id} is down for good, so this step would never end. Give the outage a duration, or remove the step, so that it is planned anew."
            );
        }
        else if (
            running
                .Where(entry => entry.Work.Unit is not null)
                .GroupBy(entry => entry.Work.Unit)
                .FirstOrDefault(unit => unit.Count() > 1) is
            { } shared
        )
        {
            faults.Add(shared.Last().Path["unit"], $"another step runs on unit {shared.Key} of {service.Id}.");
        }
    }

    private void CheckPast(KeyPath path, double? time)
    {
        if (time > now)
        {
            var cause = $"{Instant(time.Value)} is in the future: state.now is {Instant(now)}.";
            faults.Add(path, $"{cause} Set that to the instant from which to plan; in tables, under settings.");
        }
        else if (time < 0)
        {
            faults.Add(
                path,
                $"{time} is before time 0. Count time from an earlier start, and set state.now to the instant from which to plan."
            );
        }
    }

    private string Instant(double time) => Dates.Of(scenario)?.Iso(time) ?? FormattableString.Invariant($"{time}");

    private double StartOf(Entry entry) => entry.Work.Start ?? entry.Work.End ?? now;

    private sealed record StatedTime(string Event, double Time);

    private sealed record Entry(KeyPath Path, PastWork Work, bool IsFinished, int Pass);
}
