namespace CMfgTwin.Studies;

/// <summary>What one service takes for one kind of step.</summary>
/// <param name="Step">The kind's number in the log.</param>
/// <param name="Service">The service's.</param>
/// <param name="Time">Of the next lot of one piece; or of any operation, if it is flat.</param>
/// <param name="Setup">The mean for each operation.</param>
internal sealed record FittedOffer(int Step, int Service, FittedEstimate Time, double Setup)
{
    /// <summary>A lot takes the time × its quantity to this power.</summary>
    public double LotExponent { get; init; } = 1;

    /// <summary>The part of each operation's work that its quantity does not change.</summary>
    public double FixedWork { get; init; }

    /// <summary>Whether it is the same whatever the quantity, as a time that is booked by default is.</summary>
    public bool IsFlat { get; init; }

    /// <summary>Whether it rests on all services of the kind, since its own operations are too few.</summary>
    public bool IsPooled { get; init; }

    /// <summary>Whether <see cref="ShopFit.OfferFor"/> has other times for single products.</summary>
    public bool DiffersByProduct { get; init; }

    public Offer Offer =>
        IsFlat
            ? new Offer(0) { FixedTime = Time.Estimate.Nominal + Setup }
            : new Offer(Time.Estimate) { LotExponent = LotExponent, FixedTime = FittedEstimate.Short(FixedWork + Setup) };
}
