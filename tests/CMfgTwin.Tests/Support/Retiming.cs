namespace CMfgTwin.Tests;

/// <summary>Changes all instants, or all lengths of time, of a scenario.</summary>
internal static class Retiming
{
    /// <summary>An instant that is uncertain becomes certain, at its nominal value.</summary>
    public static Scenario WithInstants(this Scenario scenario, Func<double, double> moved)
    {
        double? Moved(double? time) => time is { } given ? moved(given) : null;
        Timing Timed(Timing timing) => timing with { At = Moved(timing.At), Until = Moved(timing.Until) };
        PastWork Past(PastWork work) => work with { Start = Moved(work.Start), End = Moved(work.End) };
        Stretch Shifted(Stretch stretch) => new(moved(stretch.From), moved(stretch.To));
        Estimate Expected(Estimate instant) => instant is null ? null : new CertainEstimate(moved(instant.Nominal));
        Material Supplied(Material material) =>
            material with { Receipts = [.. material.Receipts.Select(receipt => receipt with { At = Expected(receipt.At) })] };
        scenario = scenario.WithSteps(step => step.Release == 0 ? step : step with { Release = moved(step.Release) });
        var (state, events) = (scenario.State, scenario.Disruptions);
        return scenario.WithServices(service => service with { Maintenance = [.. service.Maintenance.Select(Shifted)] }) with
        {
            Calendars = [.. scenario.Calendars.Select(calendar => calendar with { Extra = [.. calendar.Extra.Select(Shifted)] })],
            Orders =
            [
                .. scenario.Orders.Select(order =>
                    order with
                    {
                        Release = moved(order.Release),
                        Due = Moved(order.Due),
                        Deadline = Moved(order.Deadline),
                    }
                ),
            ],
            Materials = [.. scenario.Materials.Select(Supplied)],
            Pins = [.. scenario.Pins.Select(pin => pin with { Start = Moved(pin.Start) })],
            Limits = scenario.Limits.ToDictionary(
                limit => limit.Key,
                limit => limit.Key == Objective.Makespan ? moved(limit.Value) : limit.Value
            ),
            State = state with
            {
                Now = moved(state.Now),
                Finished = [.. state.Finished.Select(Past)],
                Running = [.. state.Running.Select(Past)],
                Down = [.. state.Down.Select(down => down with { Since = Moved(down.Since), Until = Expected(down.Until) })],
            },
            Disruptions = events with
            {
                UrgentOrders = [.. events.UrgentOrders.Select(urgent => urgent with { Timing = Timed(urgent.Timing) })],
                Outages = [.. events.Outages.Select(outage => outage with { Timing = Timed(outage.Timing) })],
                Cancellations = [.. events.Cancellations.Select(change => change with { At = moved(change.At) })],
                DueChanges =
                [
                    .. events.DueChanges.Select(change => change with { At = moved(change.At), Due = moved(change.Due) }),
                ],
                Joins = [.. events.Joins.Select(join => join with { At = moved(join.At) })],
                Leaves = [.. events.Leaves.Select(leave => leave with { At = moved(leave.At) })],
            },
        };
    }

    /// <summary>Each length becomes certain, at its nominal value times the factor. Prices per time unit shrink to match.</summary>
    public static Scenario WithLengthsTimes(this Scenario scenario, double factor)
    {
        Order Priced(Order order) => order with { LateCost = order.LateCost / factor };
        var scaled = scenario
            .WithDisruptionLengthsTimes(factor)
            .WithOffers(offer => offer with { Time = Times(offer.Time, factor), FixedTime = offer.FixedTime * factor })
            .WithTrips(trip => trip with { Time = Times(trip.Time, factor) })
            .WithServices(service =>
                service with
                {
                    Available = service.Available * factor,
                    Setups = [.. service.Setups.Select(setup => setup with { Time = Times(setup.Time, factor) })],
                }
            );
        var study = scenario.Study;
        return scaled.WithOrders(Priced) with
        {
            Study = study with { FrozenHorizon = study.FrozenHorizon * factor, ReplanEvery = study.ReplanEvery * factor },
        };
    }

    /// <summary>The same for the disruptions alone, whose draws are named after their instants.</summary>
    public static Scenario WithDisruptionLengthsTimes(this Scenario scenario, double factor)
    {
        Timing Timed(Timing timing) => timing with { Every = Times(timing.Every, factor) };
        PastOutage Certain(PastOutage down) =>
            down with
            {
                Duration = Times(down.Duration, factor),
                Until = down.Until is null ? null : new CertainEstimate(down.Until.Nominal),
            };
        var (state, events) = (scenario.State, scenario.Disruptions);
        return scenario with
        {
            State = state with { Down = [.. state.Down.Select(Certain)] },
            Disruptions = events with
            {
                UrgentOrders =
                [
                    .. events.UrgentOrders.Select(urgent =>
                        urgent with
                        {
                            Timing = Timed(urgent.Timing),
                            DueIn = urgent.DueIn * factor,
                        }
                    ),
                ],
                Outages =
                [
                    .. events.Outages.Select(outage =>
                        outage with
                        {
                            Timing = Timed(outage.Timing),
                            EveryBusy = Times(outage.EveryBusy, factor),
                            Duration = Times(outage.Duration, factor),
                        }
                    ),
                ],
                LateMaterial = [.. events.LateMaterial.Select(late => new LateMaterial(late.Order, Times(late.Delay, factor)))],
            },
        };
    }

    public static Scenario WithServices(this Scenario scenario, Func<Service, Service> change) =>
        scenario with
        {
            Services = [.. scenario.Services.Select(change)],
        };

    /// <summary>Urgent orders too.</summary>
    public static Scenario WithOrders(this Scenario scenario, Func<Order, Order> change) =>
        scenario with
        {
            Orders = [.. scenario.Orders.Select(change)],
            Disruptions = scenario.Disruptions with
            {
                UrgentOrders =
                [
                    .. scenario.Disruptions.UrgentOrders.Select(urgent => urgent with { Order = change(urgent.Order) }),
                ],
            },
        };

    private static Estimate Times(Estimate estimate, double factor) =>
        estimate is null ? null : Estimate.Certain(Math.Round(estimate.Nominal, 3) * factor);
}
