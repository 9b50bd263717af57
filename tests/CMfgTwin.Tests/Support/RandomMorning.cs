namespace CMfgTwin.Tests;

/// <summary>Makes a random scenario's state look like an export: with pieces done, gaps, and dates before the start.</summary>
/// <remarks>Its draws are its own, so the rest of a seed's scenario stays.</remarks>
internal sealed class RandomMorning(int seed, bool isCertain)
{
    /// <summary>Without a start, time 0 is a Monday at midnight.</summary>
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    private readonly Random random = new(~seed ^ 0xD0E);

    /// <summary>The same shop, with its start moved to now.</summary>
    public static Scenario StartingNow(Scenario scenario)
    {
        var now = scenario.State.Now;
        return scenario.WithInstants(time => time - now) with { Start = (scenario.Start ?? Monday).AddHours(now) };
    }

    /// <summary>Two running shops in three get the keys, and half of those start now.</summary>
    public Scenario MaybeAddTo(Scenario running) =>
        random.Next(3) switch
        {
            0 => running,
            1 => AddTo(running),
            _ => IfValid(StartingNow, AddTo(running)),
        };

    public Scenario AddTo(Scenario running)
    {
        Func<Scenario, Scenario>[] changes = [WithDone, WithUntil, WithOverdueOrders, WithHalfDoneStep, WithUnbookedStep];
        return changes.Aggregate(running, (scenario, change) => IfValid(change, scenario));
    }

    private static Scenario IfValid(Func<Scenario, Scenario> change, Scenario scenario) =>
        change(scenario) is var changed && ScenarioValidator.FindFaults(changed).Count == 0 ? changed : scenario;

    private static IEnumerable<(Order Order, LaidStep Laid)> StepsOf(Scenario scenario) =>
        from order in Allotment.Expand(scenario).Orders
        from laid in new StepLayout(scenario.StepsOf(order)).Steps
        select (order, laid);

    private static bool Is(PastWork work, (Order Order, LaidStep Laid) step) =>
        (work.Order, work.Step, work.Pass ?? 1) == (step.Order.Id, step.Laid.Step.Id, step.Laid.Pass);

    private double SomePiecesOf((Order Order, LaidStep Laid) step) =>
        step.Order.Quantity * step.Laid.PiecesPerOrdered * new[] { 0, 0.25, 0.5, 0.5, 0.75, 1 }[random.Next(6)];

    private Scenario WithDone(Scenario scenario)
    {
        PastWork Booked(PastWork work) =>
            random.Next(4) == 0 ? work : work with { Done = SomePiecesOf(StepsOf(scenario).First(step => Is(work, step))) };
        return scenario with { State = scenario.State with { Running = [.. scenario.State.Running.Select(Booked)] } };
    }

    /// <summary>Some of these are over.</summary>
    private Scenario WithUntil(Scenario scenario)
    {
        var now = scenario.State.Now;
        PastOutage Dated(PastOutage outage)
        {
            var (since, end) = (Math.Max(0, now - random.Next(4)), Math.Max(0, now + random.Next(-1, 5)));
            var until = isCertain || random.Next(2) == 0 ? end : Estimate.Triangular(end, end + 1, end + 4);
            return outage with { Since = random.Next(3) == 0 ? null : since, Duration = null, Until = until };
        }

        return scenario with { State = scenario.State with { Down = [.. scenario.State.Down.Select(Dated)] } };
    }

    private Scenario WithOverdueOrders(Scenario scenario) =>
        scenario with
        {
            Orders = [.. scenario.Orders.Select(order => random.Next(3) == 0 ? order with { Due = random.Next(-40, 5) } : order)],
        };

    /// <summary>Any step at all. So it may be set aside, or show steps that were never booked.</summary>
    private Scenario WithHalfDoneStep(Scenario scenario)
    {
        var state = scenario.State;
        var open = StepsOf(scenario).Where(step => step.Laid.Pass == 1 && !state.AllWork.Any(work => Is(work, step))).ToList();
        if (open.Count == 0)
            return scenario;
        var chosen = open[random.Next(open.Count)];
        var service = new OfferIndex(scenario.Services).OptionsOf(chosen.Laid.Step)[0].Service;
        var booked = new PastWork(chosen.Order.Id, chosen.Laid.Step.Id, service)
        {
            Pass = 1,
            Start = state.Now - 0.5,
            Done = SomePiecesOf(chosen),
        };
        return scenario with { State = state with { Running = [.. state.Running, booked] } };
    }

    private Scenario WithUnbookedStep(Scenario scenario) =>
        random.Next(2) == 0
            ? scenario
            : scenario with { State = scenario.State with { Finished = [.. scenario.State.Finished.Skip(1)] } };
}
