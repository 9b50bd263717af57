namespace CMfgTwin.Tests;

/// <summary>Gives a random scenario weights, rates, lot exponents, uncertain fixed times, yields and late orders.</summary>
/// <remarks>Its draws are its own, so the rest of a seed's scenario stays. Certain times stay on a grid, for cp-sat.</remarks>
internal sealed class RandomTerms(int seed, bool isCertain)
{
    private readonly Random random = new(~seed ^ 0x5EED);

    /// <summary>Two seeds in five have terms.</summary>
    public Scenario AddTo(Scenario scenario)
    {
        if (seed % 5 is not (1 or 3))
            return scenario;
        var urgent = scenario.Disruptions.UrgentOrders;
        var weighted = scenario with
        {
            Orders = [.. scenario.Orders.Select(Weighted)],
            Disruptions = scenario.Disruptions with
            {
                UrgentOrders = [.. urgent.Select(entry => entry with { Order = Weighted(entry.Order) })],
            },
            Objectives = CountingLateOrders(scenario.Objectives),
        };
        return weighted.WithOffers(WithTerms).WithSteps(WithYield);
    }

    private double OneOf(params double[] values) => values[random.Next(values.Length)];

    private Order Weighted(Order order) => order with { Weight = OneOf(0, 0.5, 1, 2, 3, 5) };

    /// <summary>The cost stays, since optional orders need it.</summary>
    private Objective[] CountingLateOrders(IReadOnlyList<Objective> objectives) =>
        random.Next(3) == 0 ? [Objective.LateOrders, .. objectives.Where(each => each == Objective.Cost)] : [.. objectives];

    private Step WithYield(Step step) => !step.HoldsSteps && random.Next(6) == 0 ? step with { Yield = 0.5 } : step;

    private Offer WithTerms(Offer offer) =>
        offer with
        {
            Time = random.Next(4) == 0 ? Offer.AtRate(Around(OneOf(0.25, 0.5, 1, 2))).Time : offer.Time,
            LotExponent = isCertain ? OneOf(1, 1, 1, 0) : OneOf(1, 1, 0, 0.5, 1.2),
            FixedTimeEstimate = random.Next(4) == 0 ? Around(OneOf(1, 2)) : offer.FixedTime,
        };

    private Estimate Around(double value) =>
        (isCertain ? 0 : random.Next(5)) switch
        {
            1 => Estimate.Uniform(value / 2, value * 1.5),
            2 => Estimate.Triangular(value / 2, value, value * 2),
            3 => Estimate.Lognormal(value, value / 3),
            4 => Estimate.Empirical([value / 2, value, value * 1.5]),
            _ => value,
        };
}
