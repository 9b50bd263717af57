namespace CMfgTwin.Studies;

/// <summary>The power of its quantity to which a step's time grows.</summary>
/// <param name="Value">From 0 to 4.</param>
/// <param name="Variance">Of its error.</param>
/// <param name="OwnShare">How far it rests on the step's own lots. That share of a degree of freedom is used up.</param>
internal sealed record FittedExponent(double Value, double Variance = 0, double OwnShare = 0);

/// <summary>
/// Learns to which power of its quantity each step's time grows, from its own lots and from the shop's other steps.
/// </summary>
internal sealed class LotExponents
{
    /// <summary>
    /// Data contradict a value that lies further off than so many standard errors, which chance does once in 80 times.
    /// </summary>
    public const double Contradicts = 2.5;

    /// <summary>With a larger standard error, a slope says too little to stand on its own.</summary>
    private const double Telling = 0.15;

    /// <summary>Among steps with other powers, a slope is taken for 0 or 1 only within this, or one standard error.</summary>
    private const double Near = 0.05;

    /// <summary>The most that a scenario takes.</summary>
    private const double Most = 4;

    /// <summary>Standard deviations between the exponents of a shop's steps.</summary>
    private static readonly double[] Spreads = [0.05, 0.1, 0.2, 0.3, 0.5];

    private readonly Dictionary<int, Measured> slopes = [];
    private readonly double betweenSteps;

    public LotExponents(IReadOnlyDictionary<int, List<Lot>> lotsByStep)
    {
        var regressions = lotsByStep.ToDictionary(step => step.Key, step => RegressionOf(step.Value));
        var usual = new UsualScatter(regressions.Values.Select(regression => regression.Residual));
        foreach (var (step, regression) in regressions.Where(step => step.Value.HasSlope))
        {
            var scatter = regression.Residual + usual.Without(regression.Residual);
            var isExact = IsExact(regression, lotsByStep[step]);
            slopes[step] = regression.SlopeGiven(isExact ? regression.Residual.Variance : scatter.Variance * scatter.Doubt);
        }

        if (slopes.Count == 0)
            return;
        var common = new Levels(slopes.Values, Spreads).OfAnother;
        betweenSteps = common.Variance;
        var weights = slopes.Values.Select(slope => (slope.Variance, Weight: 1 / (slope.Variance + betweenSteps))).ToList();
        var error =
            weights.Sum(slope => slope.Weight * slope.Weight * slope.Variance) / Math.Pow(weights.Sum(slope => slope.Weight), 2);
        var pooled = common with { Variance = error };
        OfShop = ((double[])[1, 0]).FirstOrDefault(plain => Allows(pooled, plain), Rounded(pooled));
    }

    /// <summary>For a step whose lots say nothing. Without any evidence it is 1.</summary>
    public double OfShop { get; } = 1;

    public FittedExponent Of(int step)
    {
        if (!slopes.TryGetValue(step, out var own))
            return new FittedExponent(OfShop);
        var shrunk = own.And(new Measured(OfShop, betweenSteps));
        if (OfShop is 0 or 1 && Allows(own, OfShop))
            return new FittedExponent(OfShop, shrunk.Variance);
        var plain = own.Value > 0.5 ? 1 : 0;
        var distance = Math.Abs(own.Value - plain);
        var isNear = distance <= Math.Max(Near, own.Error);
        var standsAlone = isNear && own.Error <= Telling && distance < Math.Abs(own.Value - OfShop);
        return Allows(own, plain) && (standsAlone || shrunk.Value > 1)
            ? new FittedExponent(plain, shrunk.Variance)
            : new FittedExponent(Rounded(shrunk), shrunk.Variance, shrunk.Variance / own.Variance);
    }

    /// <summary>
    /// Products that are made in large lots are often the quick ones.
    /// That is no law of lots, so each is taken alone.
    /// </summary>
    private static LotRegression RegressionOf(List<Lot> lots)
    {
        var byService = LotRegression.Within(lots, lot => lot.Service);
        var byProduct = LotRegression.Within(lots, lot => lot.Cell);
        var isTelling = byProduct.HasSlope && byProduct.SlopeGiven(byProduct.Residual.Variance).Error <= Telling;
        return isTelling && byProduct.ExplainsMoreThan(byService) ? byProduct : byService;
    }

    /// <summary>A line goes through any two points, even if one of them came twice.</summary>
    private static bool IsExact(LotRegression regression, List<Lot> lots) =>
        regression.IsExact && (regression.Residual.Freedom > 1 || lots.DistinctBy(lot => lot.Pieces).Skip(2).Any());

    private static bool Allows(Measured slope, double value) => Math.Abs(slope.Value - value) <= Contradicts * slope.Error;

    /// <summary>To two decimals, unless the data tell more.</summary>
    private static double Rounded(Measured slope) =>
        Math.Clamp(Math.Round(slope.Value, Allows(slope, Math.Round(slope.Value, 2)) ? 2 : 4), 0, Most);
}
