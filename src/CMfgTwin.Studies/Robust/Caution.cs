using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>A scenario's times as a cautious planner would write them down: at their means, with a margin, and with the usual outages and rework.</summary>
internal sealed class Caution(Scenario scenario)
{
    private const int Points = 64;

    /// <summary>For each service, the clock time that an hour of work takes on average.</summary>
    private readonly double[] slowdowns =
    [
        .. scenario.Services.Select(service =>
            1
            + scenario
                .Disruptions.Outages.Where(outage => outage.Hits(service))
                .Sum(outage => (outage.Timing.Every ?? outage.EveryBusy) is { } up ? outage.Duration?.Mean / up.Mean ?? 0 : 0)
        ),
    ];

    public double SlowdownOf(int service) => slowdowns[service];

    /// <summary>The margin is in standard deviations. Null where the longer times break a rule, as when a step no longer fits its shift.</summary>
    public Problem? Problem(double margin)
    {
        var offers = new OfferIndex(scenario.Services);
        var numbers = scenario.Services.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Option Slowed(Step step, Option option) =>
            option with
            {
                Offer = option.Offer with
                {
                    Time =
                        Padded(option.Offer.Time, margin)
                        * slowdowns[numbers[option.Service]]
                        / (step.Rework ?? scenario.Rework ? option.Offer.Quality : 1),
                    FixedTime = Padded(option.Offer.FixedTimeEstimate, margin),
                    Cost = Padded(option.Offer.Cost, 0),
                },
            };

        // A wait under a longest wait stays as it is, since a margin could take it past that.
        var cautious = scenario
            .WithSteps(step =>
                step with
                {
                    Needs = null,
                    Wait = step is { Wait: { } wait, MaxWait: null } ? Padded(wait, margin) : step.Wait,
                    Options = [.. offers.OptionsOf(step).Select(option => Slowed(step, option))],
                }
            )
            .WithTrips(trip => trip with { Time = Padded(trip.Time, margin) })
            .WithDeliveries(time => Padded(time, margin));
        if (scenario.WaitBetween is { } between && scenario.AllWork.All(step => step.MaxWait is null))
            cautious = cautious with { WaitBetween = Padded(between, margin) };
        return ScenarioValidator.FindFaults(cautious).Count == 0 ? Core.Problem.From(cautious) : null;
    }

    private static double Padded(Estimate estimate, double margin) =>
        estimate.IsCertain
            ? estimate.Nominal
            : estimate.Mean
                + (
                    margin == 0
                        ? 0
                        : margin
                            * Enumerable
                                .Range(0, Points)
                                .Select(point => estimate.Quantile((point + 0.5) / Points))
                                .PopulationStandardDeviation()
                );
}
