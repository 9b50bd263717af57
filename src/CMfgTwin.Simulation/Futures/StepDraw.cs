namespace CMfgTwin.Simulation;

/// <summary>The length of one operation in one future, in ticks. Its fixed time has a draw of its own.</summary>
internal readonly struct StepDraw(Future future, ShopModel model, RecipeOption option, DrawKey key, double pieces)
{
    private Offer Offer => option.Offer;

    private double Probability => future.StepProbability(model, option.Service, key);

    private double ProbabilityOfFixedTime => future.StepProbability(model, option.Service, DrawKey.FixedTime(key));

    /// <summary>All the work on a step of which only the rest is drawn, given that so many ticks have not finished it.</summary>
    public static double LengthWith(Remainder rest, Future future, ShopModel model, DrawKey key, double worked)
    {
        var draw = new StepDraw(future, model, rest.Option, key, rest.Pieces);
        var workedOnRest = worked - rest.WorkBefore;
        return rest.WorkBefore + (workedOnRest > 0 ? draw.LengthBeyond(workedOnRest) : draw.Length());
    }

    public double Length() => Offer.TicksFor(future.ValueAt(Offer.Time, Probability), FixedTime(), pieces);

    /// <summary>Given that so many ticks of work have not finished it.</summary>
    public double LengthBeyond(double worked)
    {
        var fixedTime = FixedTimeGiven(Ticks.ToUnits(worked));
        var perPiece = future.DrawBeyond(Offer.Time, Probability, Offer.TimePerPieceAfter(worked, fixedTime, pieces));
        return Offer.TicksFor(perPiece, fixedTime, pieces);
    }

    private double FixedTime() =>
        Offer.UncertainFixedTime is { } estimate ? future.ValueAt(estimate, ProbabilityOfFixedTime) : Offer.FixedTime;

    /// <summary>Work that has lasted long makes a long fixed time likelier.</summary>
    private double FixedTimeGiven(double elapsed)
    {
        if (Offer.UncertainFixedTime is not { } estimate || future.IsNominal)
            return Offer.FixedTime;
        var factor = Offer.LotFactor(pieces);
        return Offer.Time.IsCertain
            ? future.DrawBeyond(estimate, ProbabilityOfFixedTime, elapsed - factor * Offer.Time.Nominal)
            : new EstimateSum(estimate, Offer.Time, factor).FirstGiven(elapsed, ProbabilityOfFixedTime);
    }
}
