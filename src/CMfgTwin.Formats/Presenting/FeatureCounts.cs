namespace CMfgTwin.Formats;

/// <summary>How much a scenario has of waits, helpers, batches and materials, so that a user sees that they were read.</summary>
internal static class FeatureCounts
{
    /// <summary>Null if it has none. Steps are counted for each order, as in <see cref="Readout.Size"/>.</summary>
    public static string? SentenceOn(Scenario scenario)
    {
        var offers = new OfferIndex(scenario.Services);
        var steps = Allotment.Expand(scenario).Orders.SelectMany(order => Step.WorkIn(scenario.StepsOf(order))).ToList();
        bool IsHelped(Step step) => offers.OptionsOf(step).Any(option => option.Offer.With.Count > 0);
        (int Count, string Noun, string Feature)[] counts =
        [
            (steps.Count(step => step.Wait is not null), "step", " with a wait"),
            (steps.Count(step => step.MaxWait is not null), "step", " with a max_wait"),
            (steps.Count(step => step.Overlap is not null), "step", " with overlap"),
            (steps.Count(step => step.Release > 0), "step", " with a release"),
            (steps.Count(IsHelped), "step", " with people or tools"),
            (scenario.Services.Count(service => service.Batch is not null), "service", " with batches"),
            (scenario.Materials.Count, "material", ""),
            (scenario.Materials.Sum(material => material.Receipts.Count), "receipt", ""),
            (steps.Count(step => step.Uses.Count > 0), "step", " using materials"),
            (scenario.Orders.Count(order => order.After.Count > 0), "order", " after others"),
        ];
        var present = counts.Where(each => each.Count > 0);
        var items = present.Select(each => Readout.Count(each.Count, each.Noun) + each.Feature).ToList();
        if (scenario.WaitBetween is not null)
            items.Add("a wait between steps");
        return items.Count == 0 ? null : $"It has {Answer.Join(items, most: items.Count)}.";
    }
}
