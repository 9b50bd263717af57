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

    /// <summary>By service: the family of each step that it can do, and whether it may have to wait for that step's parts.</summary>
    private ILookup<string, (string Family, bool MayBeAwaited)> Work => field ??= ListWork();

    public bool CanSetUpEarly(Service service)
    {
        if (service.Setups.Count == 0)
            return false;

        var before = Work[service.Id].Select(step => step.Family).Append(service.Family).OfType<string>().ToHashSet();
        var awaited = Work[service.Id].Where(step => step.MayBeAwaited).Select(step => step.Family).ToHashSet();
        bool CanOccur(Setup setup) =>
            (setup.From is null || before.Contains(setup.From))
            && (setup.To is null ? awaited.Count > 0 : awaited.Contains(setup.To))
            && (before.Count > 1 || setup is { From: not null, To: not null });
        return service.Setups.Any(setup => setup.Time.Maximum + setup.Cost.Maximum > 0 && CanOccur(setup));
    }

    private static bool HasChanceRoute(IEnumerable<Step> steps) =>
        steps.Any(step =>
            HasChanceRoute(step.Steps) || step.OneOf.Any(route => route.Chance is > 0 and < 1 || HasChanceRoute(route.Steps))
        );

    private bool CanReplan()
    {
        var policies = scenario.Study.Policies;
        if (policies.Contains("periodic") || policies.Contains("drift"))
            return true;

        // Unless others are named, a study and a simulation use reschedule.
        var reacts = policies.Count == 0 || policies.Contains("reschedule") || policies.Contains("repair");
        return reacts && (scenario.Disruptions.Any || scenario.AllWork.Any(step => step.Rework ?? scenario.Rework));
    }

    private ILookup<string, (string, bool)> ListWork()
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
            where step.Item.Family is not null
            from option in offers.OptionsOf(step.Item)
            select (option.Service, Family: step.Item.Family ?? "", MayBeAwaited: step.Index > 0 || !IsAtHand(order));
        return work.ToLookup(step => step.Service, step => (step.Family, step.MayBeAwaited));
    }
}
