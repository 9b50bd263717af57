namespace CMfgTwin.Core;

/// <summary>What a service is doing. Only <see cref="ShopState"/> changes it.</summary>
internal sealed class ServiceState
{
    /// <summary>The step that runs on it, or waits on it for a repair.</summary>
    public StepState? Current { get; set; }

    /// <summary>The outages that are going on. The service is back when the last of them ends.</summary>
    public List<Downtime> Outages { get; } = [];

    /// <summary>The time that it has worked, spoilt work included, up to when its current step last started or resumed.</summary>
    public double Busy { get; set; }

    public bool IsDown => Outages.Count > 0;

    public bool IsGone { get; set; }

    public double ExpectedBack(double now)
    {
        var back = now;
        foreach (var outage in Outages) back = Ticks.Later(back, outage.ExpectedEnd(now));
        return back;
    }

    /// <summary>The work that its current step is expected to need still, given how long it has run.</summary>
    public double ExpectedWorkLeft(double now)
    {
        if (Current is not { } step) return 0;
        var quantity = step.Order.Order.Terms.Quantity;
        return Ticks.From(step.Planned.Offer.Time.MeanRemaining(Ticks.ToUnits(step.WorkedBy(now)) / quantity), quantity);
    }
}
