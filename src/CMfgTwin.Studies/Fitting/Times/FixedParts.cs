namespace CMfgTwin.Studies;

/// <summary>
/// Tells a fixed time plus a time for each piece from a power of the quantity, by which makes a step's lots likelier.
/// The power is the default, and the times must also bend away from it.
/// </summary>
internal static class FixedParts
{
    /// <summary>The log-likelihood by which the fixed time must win.</summary>
    private const double Clearly = 5;

    /// <summary>The standard errors by which they must bend. Chance does so for about one step in 4,000.</summary>
    private const double ClearBend = 3.5;

    /// <summary>Of more lots of a service, an even sample is taken.</summary>
    private const int MostUsed = 1000;

    /// <summary>The degrees of freedom that a service needs for a fixed time of its own.</summary>
    private const int LeastFreedom = 2;

    /// <summary>Others get the step's mean, but no more than this share of their shortest lot.</summary>
    private const double MostOfShortest = 0.9;

    /// <summary>Enough golden sections for eight digits.</summary>
    private const int Sections = 40;

    /// <summary>By service. Null if a power fits the step as well.</summary>
    public static Dictionary<int, double>? Of(List<Lot> lots)
    {
        // A fixed time shows as a power between 0 and 1. Without that sign it would only be fitted to a skew.
        var power = LotRegression.Within(lots, lot => lot.Cell);
        if (!power.HasSlope || power.Residual.Freedom < LeastFreedom)
            return null;
        var margin = LotExponents.Contradicts * power.SlopeGiven(power.Residual.Variance).Error;
        if (power.Slope < margin || power.Slope > 1 - margin)
            return null;

        // So would it be to a skew of a true power, such as rework gives. But a power is straight on logarithms.
        if (LotRegression.BendOf(lots) is not { } bend || bend.Value < ClearBend * bend.Error)
            return null;

        var byService = lots.GroupBy(lot => lot.Service).ToList();
        var tried = byService.Select(Try).OfType<Trial>().ToDictionary(trial => trial.Service);
        if (tried.Values.Sum(trial => trial.Gain) < Clearly)
            return null;
        var usual = tried.Values.Average(trial => trial.Fixed);
        return byService.ToDictionary(
            own => own.Key,
            own =>
            {
                var shortest = own.Min(lot => lot.Time);
                var time = FittedEstimate.Short(tried.GetValueOrDefault(own.Key)?.Fixed ?? usual);
                return tried.ContainsKey(own.Key) && time < shortest ? time : Math.Min(time, MostOfShortest * shortest);
            }
        );
    }

    private static Trial? Try(IGrouping<int, Lot> own)
    {
        var stride = (own.Count() + MostUsed - 1) / MostUsed;
        var sample = own.Where((_, index) => index % stride == 0).ToList();
        var power = LotRegression.Within(sample, lot => lot.Product);
        if (!power.HasSlope || power.Residual.Freedom < LeastFreedom)
            return null;
        var products = sample.GroupBy(lot => lot.Product).Select(product => product.ToArray()).ToList();
        var time = Best(time => Likelihood(products, time, 1), own.Min(lot => lot.Time));
        return new Trial(own.Key, time, Likelihood(products, time, 1) - Likelihood(products, 0, power.Slope));
    }

    /// <summary>Of lognormal times beyond the fixed one, where each product has its own level.</summary>
    private static double Likelihood(List<Lot[]> products, double fixedTime, double exponent)
    {
        var (scatter, jacobian) = (default(Scatter), 0.0);
        foreach (var lots in products.Where(lots => lots.Length > 1))
        {
            scatter += Scatter.Of(lots.Select(lot => (lot.Time - fixedTime) / Math.Pow(lot.Pieces, exponent)));
            jacobian += lots.Average(lot => Math.Log(lot.Time - fixedTime)) * (lots.Length - 1);
        }

        return -scatter.Freedom / 2 * Math.Log(Math.Max(Measured.Exact, scatter.Variance)) - jacobian;
    }

    /// <summary>Golden section search from 0 to a bound, at which the function is never called.</summary>
    private static double Best(Func<double, double> likelihood, double high)
    {
        var golden = (Math.Sqrt(5) - 1) / 2;
        var (far, inner) = (0.0, golden * high);
        var best = likelihood(inner);
        for (var (near, section) = (high, 0); section < Sections; section++)
        {
            // The next point lies in the longer part, which runs from the best point so far to the far end.
            var next = far + golden * (inner - far);
            var value = likelihood(next);
            if (value > best)
                (near, inner, best) = (inner, next, value);
            else
                (far, near) = (near, next);
        }

        return inner;
    }

    private sealed record Trial(int Service, double Fixed, double Gain);
}
