namespace CMfgTwin.Studies;

internal static class ScenarioEstimates
{
    /// <summary>Every time and cost that a future may draw.</summary>
    public static IEnumerable<Estimate> Estimates(this Scenario scenario)
    {
        var disruptions = scenario.Disruptions;
        var offers = scenario
            .Services.SelectMany(service => service.Offers.Values)
            .Concat(scenario.AllWork.SelectMany(step => step.Options, (_, option) => option.Offer));
        var trips = (scenario.Logistics?.Routes ?? []).Select(route => route.Trip).Append(scenario.Logistics?.Default);
        IEnumerable<Estimate?> all =
        [
            .. offers.SelectMany(offer => new[] { offer.Time, offer.UncertainFixedTime, offer.Cost }),
            .. trips.SelectMany(trip => new[] { trip?.Time, trip?.Cost }),
            .. scenario.Services.SelectMany(service => service.Setups).SelectMany(setup => new[] { setup.Time, setup.Cost }),
            .. scenario.AllWork.Select(step => step.Wait).Append(scenario.WaitBetween),
            .. scenario.Materials.SelectMany(material => material.Receipts, (_, receipt) => receipt.At),
            .. scenario.Materials.Select(material => material.LeadTime),
            .. scenario.State.Down.Select(outage => outage.Until ?? outage.Duration),
            .. disruptions.Outages.SelectMany(outage => new[] { outage.Timing.Every, outage.EveryBusy, outage.Duration }),
            .. disruptions.OrderSources.Select(source => source.Timing.Every),
            .. disruptions.Arrivals.SelectMany(stream => new[] { stream.Quantity, stream.DueIn }),
            .. disruptions.LateMaterial.Select(late => late.Delay),
        ];
        return all.OfType<Estimate>();
    }

    /// <summary>A copy with other times for its receipts, and other lead times.</summary>
    public static Scenario WithDeliveries(this Scenario scenario, Func<Estimate, Estimate> change)
    {
        Material Changed(Material material) =>
            material with
            {
                Receipts = [.. material.Receipts.Select(receipt => receipt with { At = change(receipt.At) })],
                LeadTime = material.LeadTime is { } time ? change(time) : null,
            };
        return scenario with { Materials = [.. scenario.Materials.Select(Changed)] };
    }
}
