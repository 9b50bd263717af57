namespace CMfgTwin.Core;

/// <summary>Gives each estimate the nominal value that the scenario plans on. All that makes or checks a plan reads that value.</summary>
internal sealed class NominalValues
{
    private readonly PlanOn planOn;
    private bool hasChangedAny;

    private NominalValues(PlanOn planOn) => this.planOn = planOn;

    /// <summary>The very same scenario if its estimates have those values already, so that its plans still know it.</summary>
    public static Scenario SetIn(Scenario scenario)
    {
        var values = new NominalValues(scenario.PlanOn);
        var changed = values.Set(scenario);
        return values.hasChangedAny ? changed : scenario;
    }

    /// <summary>For an order that comes from outside the scenario.</summary>
    public static Order SetIn(Order order, PlanOn planOn) => SetIn(new Scenario { Orders = [order], PlanOn = planOn }).Orders[0];

    private Scenario Set(Scenario scenario)
    {
        var priced = scenario
            .WithOffers(Set)
            .WithSteps(step => step.Wait is null ? step : step with { Wait = Set(step.Wait) })
            .WithTrips(trip => trip with { Time = Set(trip.Time), Cost = Set(trip.Cost) });
        return priced with
        {
            Services = [.. priced.Services.Select(Set)],
            Materials = [.. priced.Materials.Select(Set)],
            WaitBetween = SetIfGiven(priced.WaitBetween),
            State = priced.State with { Down = [.. priced.State.Down.Select(Set)] },
            Disruptions = Set(priced.Disruptions),
        };
    }

    private Offer Set(Offer offer) =>
        offer with
        {
            Time = Set(offer.Time),
            FixedTimeEstimate = Set(offer.FixedTimeEstimate),
            Cost = Set(offer.Cost),
        };

    private Service Set(Service service) =>
        service with
        {
            Setups = [.. service.Setups.Select(setup => setup with { Time = Set(setup.Time), Cost = Set(setup.Cost) })],
        };

    private Material Set(Material material) =>
        material with
        {
            Receipts = [.. material.Receipts.Select(receipt => receipt with { At = Set(receipt.At) })],
            LeadTime = SetIfGiven(material.LeadTime),
        };

    private Disruptions Set(Disruptions disruptions) =>
        disruptions with
        {
            UrgentOrders = [.. disruptions.UrgentOrders.Select(urgent => urgent with { Timing = Set(urgent.Timing) })],
            Arrivals = [.. disruptions.Arrivals.Select(Set)],
            Outages = [.. disruptions.Outages.Select(Set)],
            LateMaterial = [.. disruptions.LateMaterial.Select(late => late with { Delay = Set(late.Delay) })],
        };

    private ArrivalStream Set(ArrivalStream stream) =>
        stream with
        {
            Timing = Set(stream.Timing),
            Quantity = Set(stream.Quantity),
            DueIn = SetIfGiven(stream.DueIn),
        };

    private Outage Set(Outage outage) =>
        outage with
        {
            Timing = Set(outage.Timing),
            EveryBusy = SetIfGiven(outage.EveryBusy),
            Duration = SetIfGiven(outage.Duration),
        };

    private PastOutage Set(PastOutage outage) =>
        outage with
        {
            Duration = SetIfGiven(outage.Duration),
            Until = SetIfGiven(outage.Until),
        };

    private Timing Set(Timing timing) => timing with { Every = SetIfGiven(timing.Every) };

    private Estimate? SetIfGiven(Estimate? estimate) => estimate is null ? null : Set(estimate);

    private Estimate Set(Estimate estimate)
    {
        var planned = estimate.PlannedOn(planOn);
        hasChangedAny |= planned != estimate;
        return planned;
    }
}
