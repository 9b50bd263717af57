namespace CMfgTwin.Tests;

/// <summary>Seeded scenarios that use every feature, with small whole numbers and zeros so that instants often coincide.</summary>
/// <remarks>
/// A plain one has only what the fast paths serve. A tricky one is full of what is rare otherwise: steps with and without a
/// family on one unit, steps of no length on services with closed hours, and pins on routes and optional orders.
/// </remarks>
internal sealed class RandomScenario(
    int seed,
    bool isCertain = false,
    bool hasDisruptions = true,
    int mostOrders = 5,
    bool isPlain = false,
    bool alwaysSetups = false,
    bool isTricky = false
)
{
    private static readonly string[] Places = ["P0", "P1", "P2"];
    private static readonly string[] Kinds = ["cut", "weld"];

    private readonly Random random = new(seed);
    private readonly RandomTerms terms = new(seed, isCertain);
    private readonly RandomHours hours = new(seed);
    private readonly RandomAttributes attributes = new(seed, isCertain);
    private readonly RandomMorning morning = new(seed, isCertain);
    private int services;
    private int steps;
    private bool hasCalendars;
    private bool hasSetups;
    private bool hasPools;

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    public static Scenario Small(int seed, int mostSteps, bool isCertain = false, bool isTricky = false)
    {
        var generator = new RandomScenario(seed, isCertain, mostOrders: 3, isTricky: isTricky);
        return Enumerable
            .Range(0, 1000)
            .Select(_ => generator.Create())
            .First(scenario => Problem.From(scenario).StepCount <= mostSteps);
    }

    /// <summary>Pins, joins and steps that are not to be split can clash. Such a draft is drawn again.</summary>
    public Scenario Create()
    {
        var scenario = CreateWithPlainState();
        return scenario.State.Any ? morning.MaybeAddTo(scenario) : scenario;
    }

    /// <summary>If it is running, its state lists all that has happened, and none of that lies before the start.</summary>
    public Scenario CreateWithPlainState()
    {
        while (true)
        {
            var scenario = terms.AddTo(WithBans(attributes.AddTo(hours.AddTo(Draft()))));
            if (ScenarioValidator.FindFaults(scenario).Count > 0)
                continue;
            if (!Real(0.25))
                return scenario;
            var running = Running(scenario, random.Next(1, 9));
            Assert.DoesNotContain(ScenarioValidator.FindFaults(running), fault => fault.Path.ToString().StartsWith("state"));
            if (ScenarioValidator.FindFaults(running).Count == 0)
                return running;
        }
    }

    /// <summary>For the scenario last created. They come often, so that they meet each other and all kinds of work.</summary>
    public Outage[] MoreOutages(int count) => Some(count, _ =>
        {
            var outage = Outage() with { Duration = Amount(), Interrupted = (Interruption)random.Next(3) };
            return outage.EveryBusy is null ? outage with { Timing = new Timing { Every = Amount(3), Until = 60 } } : outage;
        });

    private Scenario Draft()
    {
        steps = 0;
        hasCalendars = Real(isTricky ? 0.8 : 0.4);
        hasSetups = alwaysSetups || Real(isTricky ? 0.8 : 0.4);
        hasPools = Real(0.4);
        services = random.Next(2, isTricky ? 4 : 6);
        Objective[] objectives = Chance(0.3)
            ? [Objective.Makespan]
            :
            [
                .. Enum.GetValues<Objective>()
                    .Where(objective => objective is not (Objective.Changes or Objective.LateOrders))
                    .OrderBy(_ => random.Next())
                    .Take(random.Next(1, 4)),
            ];
        var scenario = new Scenario
        {
            // The clocks go forward 26 hours after this start.
            Start = hasCalendars ? new DateTimeOffset(2026, 3, 28, 0, 0, 0, TimeSpan.FromHours(1)) : null,
            TimeZone = hasCalendars ? "Europe/Berlin" : null,
            Calendars = hasCalendars ? Some(2, Calendar) : [],
            Conventions = new Conventions
            {
                ClosedDaysRemoveShifts = seed % 3 == 1,
                SetupsJustInTime = seed % 7 < 3,
                OutagesSparePausedWork = seed % 5 < 2,
            },
            Rework = !isCertain && Real(0.2),
            Services = Some(services, index => new Service($"M{index}")
            {
                Provider = Places[random.Next(Places.Length)],
                Calendar = hasCalendars && Chance(0.7) ? $"C{random.Next(2)}" : null,
                Maintenance =
                    hasCalendars && Chance(0.3) && random.Next(20) is var from
                        ? [new Stretch(from, from + random.Next(1, 5))]
                        : [],
                Capacity = hasPools ? random.Next(1, 4) : 1,
                Setups = hasSetups
                    ?
                    [
                        .. Some(random.Next(4), _ => new Setup(Family(), Family(), Amount()) { Cost = Amount() })
                            .DistinctBy(setup => (setup.From, setup.To)),
                    ]
                    : [],
                Family = Family(),
                Load = random.Next(3) / 4.0,
                Available = Maybe(0.3, 20, 60),
                Offers = Kinds.Where(_ => index == 0 || Chance(0.5)).ToDictionary(kind => kind, _ => Offer()),
            }),
            Logistics = Chance(0.6) ? Logistics() : null,
            Products = [new Product("widget", Steps())],
            Orders = Some(random.Next(1, mostOrders + 1), index =>
                Order($"O{index}") with
                {
                    DeclineCost = !isPlain && objectives.Contains(Objective.Cost) ? Maybe(isTricky ? 0.5 : 0.25, 0, 40) : null,
                    Release = Maybe(0.3, 0, 8) ?? 0,
                    Due = Maybe(0.6, 5, 30),
                    Deadline = Maybe(0.1, 15, 60),
                    Budget = Maybe(0.1, 30, 200),
                    MinQuality = Maybe(0.1, 80, 92) / 100,
                }
            ),
            Objectives = objectives,
            Limits = Chance(0.15)
                ? new Dictionary<Objective, double>
                {
                    [Objective.Cost] = random.Next(50, 500),
                    [Objective.Makespan] = random.Next(20, 90),
                }
                : [],
            LimitsAt = Chance(0.2) ? Level.High : Level.Nominal,
            Disruptions = hasDisruptions ? Disruptions() : new Disruptions(),
            Study = new StudySettings
            {
                ReplanEvaluations = 150,
                FrozenHorizon = Real(0.3) ? random.Next(8) : 0,
                ChangeCost = Real(0.3) ? 3 : 0,
            },
        };
        return scenario with
        {
            Providers = Real(0.2) ? [new Provider(scenario.Services[0].Provider) { Correlation = 0.6 }] : [],
            Pins = isTricky ? PinsAnywhere(scenario) : PinOnLastStep(scenario),
        };
    }

    /// <summary>For one seed in four, each service's first set-up is forbidden.</summary>
    private Scenario WithBans(Scenario scenario) =>
        seed % 4 != 3
            ? scenario
            : scenario.WithServices(service =>
                service with
                {
                    Setups = [.. service.Setups.Select((setup, index) => setup with { Forbidden = index == 0 })],
                }
            );

    private Pin[] PinOnLastStep(Scenario scenario) =>
        Real(0.2) && Core.Step.WorkIn(scenario.StepsOf(scenario.Orders[0])).LastOrDefault() is { } step
            ? [new Pin("O0", step.Id) { Service = LastServiceOf(step), Start = Maybe(0.5, 10, 30) }]
            : [];

    /// <summary>Steps on routes are the likeliest to get one.</summary>
    private Pin[] PinsAnywhere(Scenario scenario) =>
        [
            .. scenario.Orders.SelectMany(order =>
                new StepLayout(scenario.StepsOf(order))
                    .Steps.Where(laid => Chance(laid.Needs.Length > 0 ? 0.15 : 0.05))
                    .Select(laid => new Pin(order.Id, laid.Step.Id)
                    {
                        Service = LastServiceOf(laid.Step),
                        Start = Maybe(0.2, 10, 30),
                        Pass = Chance(0.5) ? laid.Pass : null,
                    })
            ),
        ];

    private static string LastServiceOf(Step step) => step.Options.Count > 0 ? step.Options[^1].Service : "M0";

    /// <summary>The shop as some replication leaves it at an instant.</summary>
    private Scenario Running(Scenario scenario, double now)
    {
        var calm = scenario with
        {
            Disruptions = new Disruptions { Joins = scenario.Disruptions.Joins.Select(join => join with { At = 99 }).ToList() },
        };
        var begun = Replication
            .Run(new Shop(calm).Solve(20).Plans[0], Policy.Keep, seed)
            .Trace.Operations.Where(operation => operation.Start < now)
            .ToLookup(
                operation => operation.End <= now,
                operation => new PastWork(operation.Order, operation.Step, operation.Service)
                {
                    Pass = operation.Pass,
                    Unit = operation.Unit,
                    Start = operation.Start,
                    End = operation.End,
                }
            );
        var events = scenario.Disruptions;
        Timing Later(Timing timing) => timing with { At = timing.At + now };
        return scenario with
        {
            State = new StartingState
            {
                Now = now,
                Finished = [.. begun[true].Select(WithLessKnown)],
                Running = [.. begun[false].Select(work => work with { End = null })],
                Down = Some(random.Next(2), _ => new PastOutage("M1")
                {
                    Since = now - random.Next(2),
                    Duration = Amount(2),
                    Units = Chance(0.5) ? 1 : null,
                }),
            },
            Disruptions = events with
            {
                UrgentOrders = [.. events.UrgentOrders.Select(urgent => urgent with { Timing = Later(urgent.Timing) })],
                Outages = [.. events.Outages.Select(outage => outage with { Timing = Later(outage.Timing) })],
            },
        };
    }

    /// <summary>Some shops leave out what is optional.</summary>
    private PastWork WithLessKnown(PastWork work) =>
        (seed % 13) switch
        {
            0 or 1 => work with { End = null },
            2 or 3 => work with { Start = null, Unit = null },
            4 or 5 => work with { Start = null, End = null },
            _ => work,
        };

    private static T[] Some<T>(int count, Func<int, T> create) => [.. Enumerable.Range(0, count).Select(create)];

    private bool Chance(double probability) => random.NextDouble() < probability;

    private bool Real(double probability) => !isPlain && Chance(probability);

    private string Family() => hasSetups && Chance(isTricky ? 0.6 : 0.8) ? $"F{random.Next(3)}" : null;

    public ShiftCalendar Calendar(int index) =>
        new(
            $"C{index}",
            Some(random.Next(1, 4), _ =>
                random.Next(24) is var from
                    ? new Shift(
                        [.. Enum.GetValues<DayOfWeek>().Where(_ => Chance(0.8))],
                        TimeSpan.FromHours(from),
                        TimeSpan.FromHours((from + random.Next(4, 12)) % 24)
                    )
                    : null
            )
        )
        {
            Closed = Chance(0.3) ? [new DateOnly(2026, 3, 29)] : [],
        };

    private double? Maybe(double probability, int least, int most) => Chance(probability) ? random.Next(least, most + 1) : null;

    private Estimate Amount(int least = 0)
    {
        var value = random.Next(least, 7) / (Chance(0.15) ? 10.0 : 1);
        return isCertain || value == 0
            ? value
            : random.Next(14) switch
            {
                0 or 1 => Estimate.Uniform(value / 2, value * 2),
                2 or 3 => Estimate.Triangular(value / 2, value, value * 2),
                4 => Estimate.Exponential(value),
                5 => Estimate.Lognormal(value, value / 2),
                6 => Estimate.Normal(value, value / 2),
                7 => Estimate.Gamma(value, value / 2),
                8 => Estimate.Weibull(2, value),
                9 => Estimate.Pert(value / 2, value, value * 3),
                10 => Estimate.Empirical([value, value + 1, value + 3]),
                _ => value,
            };
    }

    private Offer Offer() =>
        new(isTricky && Chance(0.35) ? 0 : Amount())
        {
            FixedTime = Maybe(0.1, 1, 2) ?? 0,
            FixedCost = Maybe(0.1, 1, 9) ?? 0,
            Cost = Amount(),
            Quality = random.Next(80, 101) / 100.0,
            Reliability = random.Next(80, 101) / 100.0,
            Flexibility = random.Next(5, 11) / 10.0,
        };

    private Trip Trip() => new(Amount()) { Cost = Amount() };

    private Logistics Logistics()
    {
        string[] places = [.. Places, "depot"];
        var hasDefault = Chance(0.5);
        var pairs = places.SelectMany(from => places.Select(to => (from, to))).Where(pair => pair.from != pair.to);
        return new Logistics
        {
            Origin = Chance(0.5) ? "depot" : null,
            Destination = Chance(0.5) ? places[random.Next(places.Length)] : null,
            Default = hasDefault ? Trip() : null,
            Routes =
            [
                .. pairs
                    .Where(pair => (!hasDefault && string.CompareOrdinal(pair.from, pair.to) < 0) || Chance(0.3))
                    .Select(pair => new Route(pair.from, pair.to, Trip())),
            ],
        };
    }

    private Step[] Steps(int depth = 0)
    {
        var ids = Some(random.Next(1, depth == 0 ? 5 : 3), _ => $"s{steps++}");
        var list = Some(ids.Length, index => Step(ids[index], depth) with
        {
            After =
                    Chance(0.4) ? [.. ids[..index].Where(_ => Chance(0.5))]
                    : index == 0 ? []
                    : [ids[index - 1]],
            Repeat = depth < 2 && Chance(0.07) ? 2 : 1
        });
        if (Chance(0.3))
            random.Shuffle(list);
        return list;
    }

    private Step Step(string id, int depth) =>
        (depth < 2 && Real(isTricky ? 0.3 : 0.15) ? random.Next(3) : -1) switch
        {
            0 => new Step(id) { Steps = Steps(depth + 1) },
            1 => new Step(id) { OneOf = Some(2, _ => new Alternative(Steps(depth + 1))) },
            2 when !isCertain => new Step(id)
            {
                OneOf = Some(2, route => new Alternative(Chance(0.3) ? [] : Steps(depth + 1))
                {
                    Chance = route == 0 ? 0.6 : 0.4,
                }),
            },
            _ => (
                Chance(0.3)
                    ? new Step(id) { Needs = Kinds[random.Next(2)] }
                    : new Step(id) { Options = Some(random.Next(1, 4), _ => new Option($"M{random.Next(services)}", Offer())) }
            ) with
            {
                Family = Family(),
                Split = !Real(0.2),
            },
        };

    private Order Order(string id) =>
        (Chance(0.4) ? new Order(id) { Product = "widget" } : new Order(id) { Steps = Steps() }) with
        {
            Quantity = Maybe(0.3, 2, 3) ?? 1,
            LateCost = Maybe(0.5, 1, 5) ?? 0,
        };

    private Disruptions Disruptions() =>
        new()
        {
            UrgentOrders = Some(random.Next(3), index => new UrgentOrder(
                Order($"U{index}"),
                Chance(0.6) ? new Timing { At = random.Next(15) } : new Timing { Every = Estimate.Exponential(10), Until = 20 }
            )
            {
                DueIn = random.Next(15),
            }),
            Outages = Some(random.Next(1, 4), _ =>
                Outage() with
                {
                    Duration = Chance(0.15) ? null : Amount(),
                    Interrupted = (Interruption)random.Next(3),
                }
            ),
            Cancellations = Real(0.15) ? [new Cancellation("O0", random.Next(15))] : [],
            DueChanges = Real(0.15) ? [new DueChange("O0", random.Next(15), random.Next(30))] : [],
            LateMaterial = Real(0.15) ? [new LateMaterial("O0", Amount()) { Chance = 0.7 }] : [],
            Joins = Real(0.2) ? [new ServiceChange($"M{services - 1}", random.Next(15))] : [],
            Leaves = Real(0.1) ? [new ServiceChange($"M{random.Next(services)}", random.Next(15))] : [],
        };

    private Outage Outage()
    {
        var service = $"M{random.Next(services)}";
        var timing = Chance(0.7)
            ? new Timing { At = random.Next(15) }
            : new Timing { Every = Estimate.Exponential(12), Until = 80 };
        return Real(0.15) ? new Outage(null, timing) { Provider = Places[random.Next(Places.Length)] }
            : Real(0.15) ? new Outage(service, new Timing { Until = 200 }) { EveryBusy = Amount(4) }
            : new Outage(service, timing) { Units = Real(0.4) ? 1 : null };
    }
}
