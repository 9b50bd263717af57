namespace CMfgTwin.Core;

/// <summary>The distribution of first + factor × second, which are drawn independently. The factor is above 0.</summary>
internal readonly record struct EstimateSum(Estimate First, Estimate Second, double Factor)
{
    /// <inheritdoc cref="Estimate.MeanRemaining"/>
    public double MeanRemaining(double elapsed)
    {
        if (Second.IsCertain)
            return First.MeanRemaining(elapsed - Factor * Second.Nominal);
        if (elapsed <= First.Minimum + Factor * Second.Minimum)
            return First.Mean + Factor * Second.Mean - elapsed;
        var (chance, excess) = Beyond(elapsed);
        return chance > 0 ? Factor * excess / chance : 0;
    }

    /// <summary>A quantile of the first, given that the sum is above what has elapsed; its highest if that cannot be.</summary>
    public double FirstGiven(double elapsed, double probability)
    {
        var left = probability * Beyond(elapsed).Chance;
        foreach (var slice in First.Table.Slices)
        {
            left -= slice.Chance * SecondBeyond(elapsed, slice).Chance;
            if (left < 0)
                return slice.Middle;
        }

        return First.Table.Slices[^1].Middle;
    }

    /// <summary>The chance that the sum is above a value, and the second's mean excess over what that asks of it.</summary>
    private (double Chance, double Excess) Beyond(double elapsed)
    {
        var (chance, excess) = (0.0, 0.0);
        foreach (var slice in First.Table.Slices)
        {
            var beyond = SecondBeyond(elapsed, slice);
            chance += slice.Chance * beyond.Chance;
            excess += slice.Chance * beyond.Excess;
        }

        return (chance, excess);
    }

    private (double Chance, double Excess) SecondBeyond(double elapsed, QuantileTable.Slice ofFirst) =>
        Second.Table.Beyond((elapsed - ofFirst.Middle) / Factor);
}
