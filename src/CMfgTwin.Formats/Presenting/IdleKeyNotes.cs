namespace CMfgTwin.Formats;

/// <summary>Tells where a wait, an overlap, a size or a helper has no effect, or not the one that it seems to have.</summary>
internal sealed class IdleKeyNotes(Scenario scenario)
{
    private readonly OfferIndex offers = new(scenario.Services);
    private readonly Dictionary<string, Service> services = scenario.Services.ToDictionary(service => service.Id);

    /// <summary>One for each cause, with the first step that has it.</summary>
    public static IEnumerable<string> Of(Scenario scenario)
    {
        if (!scenario.UsesKeysOfPlants)
            return [];
        var notes = new IdleKeyNotes(scenario);
        var routes = scenario
            .Products.Select(product => (product.Id, product.Steps))
            .Concat(scenario.AllOrders.Select(order => (order.Id, order.Steps)));
        var byCause =
            from route in routes
            from found in notes.CausesIn(route.Steps)
            group $"{route.Id}/{found.Step.Id}" by found.Cause;
        var ofSteps = byCause.Select(steps => $"{Answer.Join(steps.Distinct(), most: 1)}: {steps.Key}");
        return ofSteps.Concat(UnaskedSkills(scenario).Take(1));
    }

    /// <summary>Where steps need the kind and none asks for help with it, the offer's time may have been forgotten.</summary>
    private static IEnumerable<string> UnaskedSkills(Scenario scenario)
    {
        var terms = scenario
            .Services.SelectMany(service => service.Offers.Values)
            .Concat(scenario.AllWork.SelectMany(step => step.Options, (_, option) => option.Offer));
        var asked = terms.SelectMany(offer => offer.With, (_, demand) => demand.Needs);
        var needed = scenario.AllWork.Select(step => step.Needs).Except(asked).ToHashSet();
        return
            from service in scenario.Services
            from offer in service.Offers
            where offer.Value.IsSkill && needed.Contains(offer.Key)
            select $"{service.Id} offers {offer.Key} without terms, and so gets no such step. For it to do them, give it a time.";
    }

    private IEnumerable<(Step Step, string Cause)> CausesIn(IReadOnlyList<Step> route)
    {
        var work = Step.WorkIn(route).ToList();
        var found = work.SelectMany(CausesOf, (step, cause) => (step, cause));
        if (work.TrueForAll(step => step is { Overlap: null, MaxWait: null }))
            return found;

        var layout = new StepLayout(route);
        var onward = layout
            .Links.Where(link => link is { From: not Link.Outside, To: not Link.Outside })
            .ToLookup(link => layout.Steps[link.From].Step.Id);
        var between = work.SelectMany(step => CausesOf(step, [.. onward[step.Id]], layout), (step, cause) => (step, cause));
        return found.Concat(between);
    }

    private IEnumerable<string> CausesOf(Step step)
    {
        var options = offers.OptionsOf(step);
        if (step.Size != 1 && !options.Any(IsInBatches))
            yield return "size has no effect, since none of the step's services has a batch.";
        foreach (var option in options.Where(option => option.Offer.With.Any(demand => demand.IsForSetup)))
        {
            if (services[option.Service].Setups.Count == 0)
                yield return $"during: setup has no effect, since {option.Service} has no setups. A fixed_time counts as work.";
        }
    }

    /// <summary>The links are those that lead from the step to a next one.</summary>
    private IEnumerable<string> CausesOf(Step step, List<Link> links, StepLayout layout)
    {
        if (step.MaxWait is not null && links.Count == 0)
            yield return "max_wait has no effect, since no step of the same order follows.";
        else if ((step.Wait ?? scenario.WaitBetween)?.High > step.MaxWait)
            yield return "the wait can turn out longer than max_wait, and no plan can prevent that.";
        if (step.Overlap < 1 && ReasonAgainstOverlap(step, links, layout) is { } reason)
            yield return $"overlap has no effect, since {reason}.";
    }

    private string? ReasonAgainstOverlap(Step step, List<Link> links, StepLayout layout)
    {
        var overlapping = links.FindAll(link => Handover.Of(link, layout, waitBetween: null).Overlaps);
        if (links.Count == 0)
            return "no step of the same order follows";
        if (offers.OptionsOf(step).All(IsInBatches))
            return "the step is done in batches";
        if (overlapping.Count == 0)
            return "chance picks the next step only when this one is done";
        var next = overlapping.SelectMany(link => offers.OptionsOf(layout.Steps[link.To].Step));
        return next.All(IsInBatches) ? "the next step is done in batches" : null;
    }

    private bool IsInBatches(Option option) => services[option.Service].Batch is not null;
}
