using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Tests;

/// <summary>Ways to say a random scenario again. Each first takes out of it what the other way cannot say.</summary>
internal static class Restatements
{
    public const string OutagesAsStops = "set outages as maintenance";

    /// <summary>Each gives null for a scenario that has nothing of its kind.</summary>
    public static readonly Dictionary<string, Func<Scenario, Restatement>> All = new()
    {
        ["a pool as single machines"] = AsSingleMachines,
        ["an earlier start"] = StartedEarlier,
        ["minutes for hours"] = InMinutes,
        ["other ids"] = Renamed,
        ["lists in reverse"] = Reversed,
        ["closed days as maintenance"] = ClosedDaysAsMaintenance,
        ["shorthands written out"] = WrittenOut,
        ["calendars that change nothing"] = WithIdleCalendars,
        [OutagesAsStops] = OutagesAsMaintenance,
        ["pieces in the times"] = WithPiecesInTimes,
    };

    private static Restatement AsSingleMachines(Scenario scenario)
    {
        var pools = scenario.Services.Where(service => service.Capacity > 1).ToDictionary(pool => pool.Id, pool => pool.Capacity);
        var past = scenario.State.Finished.Concat(scenario.State.Running);
        if (pools.Count == 0 || past.Any(work => work.Unit is null && pools.ContainsKey(work.Service)))
            return null;

        string Machine(string service, int? unit) => pools.ContainsKey(service) ? $"{service}.{unit}" : service;
        IEnumerable<string> Machines(string service) =>
            Enumerable.Range(1, pools.GetValueOrDefault(service, 1)).Select(unit => Machine(service, unit));
        IReadOnlyList<ServiceChange> Each(IEnumerable<ServiceChange> changes) =>
            [.. changes.SelectMany(change => Machines(change.Service).Select(id => change with { Service = id }))];
        IEnumerable<Outage> OfMachines(Outage outage) =>
            outage.Service is null ? [outage] : Machines(outage.Service).Select(id => outage with { Service = id });
        PastWork OnMachine(PastWork work) => work with { Service = Machine(work.Service, work.Unit), Unit = null };

        // A pool has one load, one pin and one count of units that are down, and a move within it is no change.
        var original = WithoutLoadBalance(WithOneOptionPerService(scenario)).WithDisruptionLengthsTimes(1);
        var (state, events) = (original.State, original.Disruptions);
        state = state with { Down = [.. state.Down.Select(down => down with { Units = null })] };
        events = new Disruptions
        {
            Outages =
            [
                .. events.Outages.Where(outage => outage.Duration is not null).Select(outage => outage with { Units = null }),
            ],
            Cancellations = events.Cancellations,
            LateMaterial = events.LateMaterial,
            Joins = events.Joins,
        };
        original = original with
        {
            State = state,
            Disruptions = events,
            Pins = [.. original.Pins.Where(pin => !pools.ContainsKey(pin.Service))],
        };

        var other = original.WithSteps(step =>
            step with
            {
                Options =
                [
                    .. step.Options.SelectMany(option => Machines(option.Service).Select(id => option with { Service = id })),
                ],
            }
        ) with
        {
            Services =
            [
                .. original.Services.SelectMany(pool => Machines(pool.Id).Select(id => pool with { Id = id, Capacity = 1 })),
            ],
            State = state with
            {
                Finished = [.. state.Finished.Select(OnMachine)],
                Running = [.. state.Running.Select(OnMachine)],
                Down = [.. state.Down.SelectMany(down => Machines(down.Service).Select(id => down with { Service = id }))],
            },
            Disruptions = events with { Outages = [.. events.Outages.SelectMany(OfMachines)], Joins = Each(events.Joins) },
        };

        var sharesQueues = SharesQueues(original);
        return new Restatement(original, other)
        {
            Renamed = operation => operation with { Service = Machine(operation.Service, operation.Unit), Unit = null },
            KeepsTimes = !sharesQueues,
            Policies = sharesQueues ? [] : ["keep"],
        };
    }

    /// <summary>The whole past then lies before time 0.</summary>
    public static Restatement StartedNow(Scenario running)
    {
        var original = WithoutTimeZero(running.WithInstants(time => time));
        return new Restatement(original, RandomMorning.StartingNow(original)) { Shift = -original.State.Now };
    }

    private static Restatement StartedEarlier(Scenario scenario)
    {
        // No whole number of days, so that shifts begin at other numbers.
        const double Hours = 31;
        var original = WithoutTimeZero(scenario);
        var other = original.WithInstants(time => time + Hours) with { Start = original.Start?.AddHours(-Hours) };
        return new Restatement(original, other) { Shift = Hours };
    }

    /// <summary>Without all that depends on where time 0 lies.</summary>
    private static Scenario WithoutTimeZero(Scenario scenario)
    {
        // A load counts from time 0, and a missed limit weighs by its share of the limit.
        var original = WithoutLoadBalance(WithoutLimits(scenario)).WithDisruptionLengthsTimes(1);
        Timing Anchored(Timing timing) => timing with { At = timing.At ?? original.State.Now + timing.Every?.Nominal };
        var events = original.Disruptions;
        return original with
        {
            Disruptions = events with
            {
                UrgentOrders = [.. events.UrgentOrders.Select(urgent => urgent with { Timing = Anchored(urgent.Timing) })],
                Outages = [.. events.Outages.Select(outage => outage with { Timing = Anchored(outage.Timing) })],
            },
        };
    }

    private static Restatement InMinutes(Scenario scenario)
    {
        const double Minutes = 60;
        var original = scenario.WithLengthsTimes(1);
        var other = original.WithLengthsTimes(Minutes).WithInstants(time => time * Minutes);
        return new Restatement(original, other with { Units = new Units { Time = "min" } }) { Scale = Minutes };
    }

    /// <summary>Ids such as M0 and M1 become M9_ and M8_, and so sort the other way round.</summary>
    private static Restatement Renamed(Scenario scenario)
    {
        static string Rename(string text) =>
            Regex.Replace(
                text,
                @"(?<=^|"")([MOUPCFs])([0-9]+)(?=$|""|#)",
                id => $"{id.Groups[1]}{999 - int.Parse(id.Groups[2].Value, CultureInfo.InvariantCulture)}_"
            );

        // Draws are named after ids, so nothing may be left to chance.
        var original = WithoutChance(scenario.WithLengthsTimes(1).WithOffers(offer => offer with { Cost = offer.Cost.Nominal }));
        return new Restatement(original, ScenarioFile.Parse(Rename(ScenarioFile.ToJson(original))))
        {
            Renamed = operation => operation with
            {
                Order = Rename(operation.Order),
                Step = Rename(operation.Step),
                Service = Rename(operation.Service),
            },
        };
    }

    private static Restatement Reversed(Scenario scenario)
    {
        // Ties go to what is listed first: among services for an urgent step, and in every policy but keep.
        var original = WithOneOptionPerService(scenario) with { Disruptions = scenario.Disruptions with { UrgentOrders = [] } };

        // So does a step that nobody has booked.
        original = Bookings.Complete(WithoutChanceRoutes(original).WithDisruptionLengthsTimes(1));
        var other = original
            .WithSteps(step => step with { Options = [.. step.Options.Reverse()], After = step.After?.Reverse().ToList() })
            .WithServices(service => service with { Setups = [.. service.Setups.Reverse()] })
            .WithOrders(order => order with { Steps = [.. order.Steps.Reverse()] });
        other = other with
        {
            Services = [.. other.Services.Reverse()],
            Disruptions = other.Disruptions with { Outages = [.. other.Disruptions.Outages.Reverse()] },
            Orders = [.. other.Orders.Reverse()],
            Calendars =
            [
                .. other.Calendars.Reverse().Select(calendar => calendar with { Shifts = [.. calendar.Shifts.Reverse()] }),
            ],
            Logistics = other.Logistics is { } roads ? roads with { Routes = [.. roads.Routes.Reverse()] } : null,
        };
        return new Restatement(original, other) { Policies = ["keep"] };
    }

    private static Restatement ClosedDaysAsMaintenance(Scenario scenario)
    {
        if (scenario.Services.All(service => service.Calendar is null))
            return null;

        // The clocks go forward on the first of these days, so the two last 23 + 24 hours.
        // That holds in the scenario's zone, and where no extra hours open them.
        DateOnly[] days = [new(2026, 3, 29), new(2026, 3, 30)];
        var midnight = (new DateTimeOffset(2026, 3, 29, 0, 0, 0, TimeSpan.FromHours(1)) - scenario.Start.Value).TotalHours;
        var stop = new Stretch(midnight, midnight + 47);
        Scenario Closed(Scenario shop, DateOnly[] closed) =>
            shop with
            {
                Calendars = [.. shop.Calendars.Select(own => own with { Closed = closed, Extra = [], TimeZone = null })],
            };

        // Unsplit work that overruns goes on into a closed day, but not into maintenance.
        var original = Closed(scenario.WithSteps(step => step with { Split = true }) with { Conventions = new() }, days);
        var other = Closed(original, [])
            .WithServices(service =>
                service.Calendar is null ? service : service with { Maintenance = [.. service.Maintenance, stop] }
            );
        return new Restatement(original, other);
    }

    /// <summary>A product as each order's own steps, a kind of work as options, and a provider's outage as one of each service.</summary>
    private static Restatement WrittenOut(Scenario scenario)
    {
        // One service that is down can be in an outage of its own stream, but not in one of its provider's.
        var original = (scenario with { State = scenario.State with { Down = [] } }).WithDisruptionLengthsTimes(1);
        var offers = new OfferIndex(original.Services);
        IEnumerable<Outage> OfServices(Outage outage) =>
            original
                .Services.Where(service => service.Id == outage.Service || service.Place == outage.Provider)
                .Select(service => outage with { Service = service.Id, Provider = null });

        Order WithoutProduct(Order order)
        {
            var inherited = original.Products.Where(product => product.Id == order.Product).SelectMany(own => own.Attributes);
            var attributes = order.Attributes.UnionBy(inherited, attribute => attribute.Key).ToDictionary();
            return order with { Product = null, Steps = original.StepsOf(order), Attributes = attributes };
        }

        var other = original
            .WithOrders(WithoutProduct)
            .WithSteps(step => step with { Needs = null, Options = offers.OptionsOf(step) });
        var events = other.Disruptions with { Outages = [.. other.Disruptions.Outages.SelectMany(OfServices)] };
        return new Restatement(original, other with { Products = [], Disruptions = events });
    }

    /// <summary>Each service without a calendar gets two shifts that fill the day.</summary>
    private static Restatement WithIdleCalendars(Scenario scenario)
    {
        var (week, dawn, dusk) = (Enum.GetValues<DayOfWeek>(), TimeSpan.FromHours(5), TimeSpan.FromHours(17));
        var always = new ShiftCalendar("always", [new Shift(week, dawn, dusk), new Shift(week, dusk, dawn)]);
        var other = scenario.WithServices(service =>
            service.Calendar is null ? service with { Calendar = always.Id } : service
        );
        return new Restatement(scenario, other with { Calendars = [.. scenario.Calendars, always] });
    }

    /// <summary>A plan that is kept slips by an outage as it does by a stop that it knew of. Only the plans differ.</summary>
    private static Restatement OutagesAsMaintenance(Scenario scenario)
    {
        var outages = scenario
            .WithDisruptionLengthsTimes(1)
            .Disruptions.Outages.Where(outage => outage is { Service: not null, Timing.At: not null, Duration.Nominal: > 0 })
            .Select(outage => new Outage(outage.Service, new Timing { At = outage.Timing.At }) { Duration = outage.Duration })
            .ToList();
        if (outages.Count == 0 || SharesQueues(scenario))
            return null;

        // Unsplit work waits for a stop that it knows of, and work of no length waits for a repair alone.
        // The steps of an unexpected route go where they end soonest, by what is known.
        var calm = WithoutChanceRoutes(WithoutLimits(WithoutLoadBalance(scenario)))
            .WithSteps(step => step with { Split = true })
            .WithOffers(offer => offer with { FixedTime = 1 }) with
        {
            Conventions = new(),
            Disruptions = new(),
        };
        IEnumerable<Stretch> StopsOf(Service service) =>
            from outage in outages
            where outage.Service == service.Id
            select new Stretch(outage.Timing.At.Value, outage.Timing.At.Value + outage.Duration.Nominal);
        var other = calm.WithServices(service => service with { Maintenance = [.. service.Maintenance, .. StopsOf(service)] });
        return new Restatement(calm with { Disruptions = new() { Outages = outages } }, other)
        {
            KeepsPlans = false,
            Policies = ["keep"],
            OtherKpis = [Kpi.Utilisation, Kpi.StartShift],
        };
    }

    /// <summary>Three pieces of two hours each as one piece of six.</summary>
    private static Restatement WithPiecesInTimes(Scenario scenario)
    {
        const double Pieces = 3;

        // What is done is counted in pieces too.
        if (scenario.State.Running.Any(work => work.Done is not null))
            return null;
        var original = scenario
            .WithLengthsTimes(1)
            .WithOffers(offer => offer with { Cost = offer.Cost.Nominal })
            .WithOrders(order => order with { Quantity = Pieces });
        var other = original
            .WithOrders(order => order with { Quantity = 1 })
            .WithOffers(offer =>
                offer with
                {
                    Time = offer.Time.Nominal * Math.Pow(Pieces, offer.LotExponent),
                    Cost = offer.Cost.Nominal * Pieces,
                }
            );
        return new Restatement(original, other);
    }

    /// <summary>Units that share a queue swap steps when work slips. With set-ups each has its own queue, as a machine has.</summary>
    private static bool SharesQueues(Scenario scenario) =>
        scenario.Services.Any(service => service is { Capacity: > 1, Setups.Count: 0 });

    /// <summary>Options on one service are told apart by their positions, which a restatement may change.</summary>
    private static Scenario WithOneOptionPerService(Scenario scenario) =>
        scenario.WithSteps(step => step with { Options = [.. step.Options.DistinctBy(option => option.Service)] });

    private static Scenario WithoutLoadBalance(Scenario scenario) =>
        scenario with
        {
            Objectives = [.. scenario.Objectives.Where(objective => objective != Objective.LoadBalance).DefaultIfEmpty()],
        };

    private static Scenario WithoutLimits(Scenario scenario) =>
        scenario.WithOrders(order => order with { Deadline = null }) with
        {
            Limits = new Dictionary<Objective, double>(),
            Pins = [.. scenario.Pins.Select(pin => pin with { Start = null })],
        };

    private static Scenario WithoutChance(Scenario scenario) =>
        WithoutChanceRoutes(scenario)
            .WithTrips(trip => trip with { Cost = trip.Cost.Nominal })
            .WithServices(service =>
                service with
                {
                    Setups = [.. service.Setups.Select(setup => setup with { Cost = setup.Cost.Nominal })],
                }
            ) with
        {
            Rework = false,
        };

    /// <summary>The first route, which is the likelier, is always taken.</summary>
    private static Scenario WithoutChanceRoutes(Scenario scenario) =>
        scenario.WithSteps(step =>
            step.OneOf is [{ Chance: not null } first, var second]
                ? step with
                {
                    OneOf = [first with { Chance = 1 }, second with { Chance = 0 }],
                }
                : step
        );
}
