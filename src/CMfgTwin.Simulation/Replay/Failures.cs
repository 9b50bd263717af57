namespace CMfgTwin.Simulation;

/// <summary>The failures that one outage of the scenario brings a unit in one future. Each is drawn when it is needed.</summary>
internal sealed class Failures(KeyedOutage outage)
{
    private readonly Outage terms = outage.Terms;
    private readonly double until = Ticks.From(outage.Terms.Timing.Until ?? Ticks.Never);
    private Future future;
    private int occurrence;

    public Interruption Rule => terms.Interrupted;

    /// <summary>When the unit fails next; or, while its wear is being repaired, when it is back.</summary>
    public double NextEvent { get; private set; }

    /// <summary>The working time since the start at which the unit is worn out.</summary>
    public double WearLimit { get; private set; }

    /// <summary>Whether the next event is the end of a repair, from which wear counts anew.</summary>
    public bool IsRepairingWear { get; private set; }

    public void Begin(Future inFuture)
    {
        future = inFuture;
        IsRepairingWear = false;
        NextEvent = WearLimit = Ticks.Never;
        if (terms.EveryBusy is null)
            (NextEvent, occurrence) = outage.Rhythm.FirstIn(future);
        else
            (WearLimit, occurrence) = outage.Rhythm.LifeIn(future);
    }

    public void CountWearFrom(double busy)
    {
        IsRepairingWear = false;
        NextEvent = Ticks.Never;
        WearLimit = busy + Gap(terms.EveryBusy);
    }

    public void WearOut(double now)
    {
        WearLimit = Ticks.Never;
        NextEvent = now <= until ? now : Ticks.Never;
    }

    /// <summary>Lets the next failure happen, and returns when the unit is back from it.</summary>
    public double Fail()
    {
        var repair = DrawKey.Repair(outage.Rhythm.Key, occurrence++);
        var back = terms.Duration is { } duration ? NextEvent + Ticks.From(future.Draw(duration, repair)) : Ticks.Never;
        IsRepairingWear = terms.EveryBusy is not null;
        NextEvent = IsRepairingWear ? back : NextFailureAfter(back);
        return back;
    }

    private double NextFailureAfter(double time)
    {
        var next = time + Gap(terms.Timing.Every);
        return next <= until ? next : Ticks.Never;
    }

    private double Gap(Estimate? every) =>
        every is null ? Ticks.Never : Ticks.From(future.Draw(every, DrawKey.Gap(outage.Rhythm.Key, occurrence)));
}
