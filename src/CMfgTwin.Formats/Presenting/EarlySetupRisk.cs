namespace CMfgTwin.Formats;

/// <summary>Whether a unit can be set up ahead of a step, and then be given another step first.</summary>
internal sealed class EarlySetupRisk(Scenario scenario)
{
    /// <summary>What can change a unit's sequence while the plan runs, in words. Null if nothing can.</summary>
    public string? SequenceChanger
    {
        get
        {
            if (scenario.Disruptions.UrgentOrders.Count > 0)
                return "an urgent order";
            if (scenario.Disruptions.Cancellations.Count > 0)
                return "a cancellation";
            if (scenario.AllOrders.Any(order => HasChanceRoute(scenario.StepsOf(order))))
                return "an unexpected route";
            return CanReplan() ? "a re-plan" : null;
        }
    }

    /// <summary>By service: each step that it can do, and whether it may have to wait for that step's parts.</summary>
    private ILookup<string, (Order Order, Step Step, bool MayBeAwaited)> Work => field ??= ListWork();

    private AttributeIndex Attributes => field ??= new AttributeIndex(scenario);

    public bool CanSetUpEarly(Service service) =>
        service.Setups.GroupBy(setup => setup.Key).Any(setups => CanChangeEarly(service, setups));

    private static bool HasChanceRoute(IEnumerable<Step> steps) =>
        steps.Any(step =>
            HasChanceRoute(step.Steps) || step.OneOf.Any(route => route.Chance is > 0 and < 1 || HasChanceRoute(route.Steps))
        );

    /// <param name="service">Whose set-ups they are.</param>
    /// <param name="setups">Those for the family, or for one attribute.</param>
    private bool CanChangeEarly(Service service, IGrouping<string, Setup> setups)
    {
        var work = Work[service.Id]
            .ToLookup(step => step.MayBeAwaited, step => Attributes.ValueOf(step.Order, step.Step, setups.Key));
        var awaited = work[true].OfType<string>().ToHashSet();
        var before = awaited.Concat(work[false]).Append(AttributeIndex.ValueOf(service, setups.Key)).OfType<string>().ToHashSet();
        bool CanOccur(Setup setup) =>
            (AttributeValues.Plain(setups.Key, setup.From) is not { } from || before.Contains(from))
            && (AttributeValues.Plain(setups.Key, setup.To) is { } to ? awaited.Contains(to) : awaited.Count > 0)
            && (before.Count > 1 || setup is { From: not null, To: not null });
        return setups.Any(setup => setup.Time.Maximum + setup.Cost.Maximum > 0 && CanOccur(setup));
    }

    private bool CanReplan()
    {
        var policies = scenario.Study.Policies;
        if (policies.Contains("periodic") || policies.Contains("drift"))
            return true;

        // Unless others are named, a study and a simulation use reschedule.
        var reacts = policies.Count == 0 || policies.Contains("reschedule") || policies.Contains("repair");
        return reacts && (scenario.Disruptions.Any || scenario.AllWork.Any(step => step.Rework ?? scenario.Rework));
    }

    private ILookup<string, (Order, Step, bool)> ListWork()
    {
        var offers = new OfferIndex(scenario.Services);
        var heldBack = scenario
            .Disruptions.LateMaterial.Select(late => late.Order)
            .Concat(scenario.Pins.Where(pin => pin.Start is not null).Select(pin => pin.Order))
            .ToHashSet();
        bool IsAtHand(Order order) =>
            order.Release <= scenario.State.Now && scenario.Logistics?.Origin is null && !heldBack.Contains(order.Id);

        var work =
            from order in scenario.AllOrders
            from step in Step.WorkIn(scenario.StepsOf(order)).Index()
            from option in offers.OptionsOf(step.Item)
            select (option.Service, Order: order, Step: step.Item, MayBeAwaited: step.Index > 0 || !IsAtHand(order));
        return work.ToLookup(step => step.Service, step => (step.Order, step.Step, step.MayBeAwaited));
    }
}
