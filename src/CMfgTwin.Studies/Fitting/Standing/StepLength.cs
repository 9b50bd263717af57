namespace CMfgTwin.Studies;

/// <summary>How long a fitted offer takes for a lot, in the scenario's unit.</summary>
internal sealed class StepLength(Offer offer, double quantity)
{
    /// <summary>That of the longest of the values that stand for it.</summary>
    public const double HighestLevel = 1 - 0.5 / Values;

    private const int Values = 200;

    /// <summary>What is left of a step is written as so many equally likely values.</summary>
    private const int Rests = 50;

    public double At(double level) => offer.FixedTime + offer.Time.Quantile(level) * offer.LotFactor(quantity);

    /// <summary>An offer for what is left, given that the step has outlasted the work that is done.</summary>
    /// <param name="worked">Equally likely amounts of that work, in ascending order.</param>
    public Offer RestAfter(double[] worked)
    {
        double[] lengths = [.. Enumerable.Range(0, Values).Select(index => At((index + 0.5) / Values))];
        double RestOf(int index)
        {
            var done = worked[index * worked.Length / Rests];
            var longer = Array.FindAll(lengths, length => length > done);
            return longer.Length == 0 ? 0 : FittedEstimate.Short(longer[(int)(Spread.Level(index) * longer.Length)] - done);
        }

        double[] rests = [.. Enumerable.Range(0, Rests).Select(RestOf).Order()];
        return new Offer(0) { FixedTimeEstimate = rests[0] == rests[^1] ? rests[0] : Estimate.Empirical(rests) };
    }
}
