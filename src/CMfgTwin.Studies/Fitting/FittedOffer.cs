namespace CMfgTwin.Studies;

/// <summary>What one service takes for one kind of step.</summary>
/// <param name="Step">The kind's number in the log.</param>
/// <param name="Service">The service's.</param>
/// <param name="Time">For each piece; or for each operation, if it is flat.</param>
/// <param name="Setup">The mean for each operation.</param>
/// <param name="IsFlat">Whether it is the same whatever the quantity, as a time that is booked by default is.</param>
/// <param name="IsPooled">Whether it rests on all services of the kind, since its own operations are too few.</param>
internal sealed record FittedOffer(int Step, int Service, FittedEstimate Time, double Setup, bool IsFlat, bool IsPooled)
{
    public Offer Offer =>
        IsFlat ? new Offer(0) { FixedTime = Time.Estimate.Nominal + Setup } : new Offer(Time.Estimate) { FixedTime = Setup };
}
