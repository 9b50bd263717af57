namespace CMfgTwin.Tests;

/// <summary>Seeded scenarios that use every feature, with small whole numbers and zeros so that instants often coincide.</summary>
/// <remarks>A plain one has only what the fast paths serve.</remarks>
internal sealed class RandomScenario(int seed, bool isCertain = false, bool hasDisruptions = true, int mostOrders = 5, bool isPlain = false)
{
    private static readonly string[] Places = ["P0", "P1", "P2"];
    private static readonly string[] Kinds = ["cut", "weld"];

    private readonly Random random = new(seed);
    private int services;

    public static TheoryData<int> Seeds(int count) => [.. Enumerable.Range(1, count)];

    public Scenario Create()
    {
        services = random.Next(2, 6);
        Objective[] objectives = Chance(0.3) ? [Objective.Makespan] : [.. Enum.GetValues<Objective>().Where(objective => objective != Objective.Changes).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
        return new Scenario
        {
            Services = Some(services, index => new Service($"M{index}")
            {
                Provider = Places[random.Next(Places.Length)],
                Load = random.Next(3) / 4.0,
                Available = Maybe(0.3, 20, 60),
                Offers = Kinds.Where(_ => index == 0 || Chance(0.5)).ToDictionary(kind => kind, _ => Offer()),
            }),
            Logistics = Chance(0.6) ? Logistics() : null,
            Products = [new Product("widget", Steps())],
            Orders = Some(random.Next(1, mostOrders + 1), index => Order($"O{index}") with
            {
                DeclineCost = !isPlain && objectives.Contains(Objective.Cost) ? Maybe(0.25, 0, 40) : null,
                Release = Maybe(0.3, 0, 8) ?? 0,
                Due = Maybe(0.6, 5, 30),
                Deadline = Maybe(0.1, 15, 60),
                Budget = Maybe(0.1, 30, 200),
                MinQuality = Maybe(0.1, 80, 92) / 100,
            }),
            Objectives = objectives,
            Limits = Chance(0.15) ? new Dictionary<Objective, double> { [Objective.Cost] = random.Next(50, 500), [Objective.Makespan] = random.Next(20, 90) } : [],
            LimitsAt = Chance(0.2) ? Level.High : Level.Nominal,
            Disruptions = hasDisruptions ? Disruptions() : new Disruptions(),
            Study = new StudySettings { ReplanEvaluations = 150 },
        };
    }

    private static T[] Some<T>(int count, Func<int, T> create) => [.. Enumerable.Range(0, count).Select(create)];

    private bool Chance(double probability) => random.NextDouble() < probability;

    private double? Maybe(double probability, int least, int most) => Chance(probability) ? random.Next(least, most + 1) : null;

    private Estimate Amount(int least = 0)
    {
        var value = random.Next(least, 7) / (Chance(0.15) ? 10.0 : 1);
        return isCertain || value == 0 ? value : random.Next(14) switch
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

    private Offer Offer() => new(Amount()) { Cost = Amount(), Quality = random.Next(80, 101) / 100.0, Reliability = random.Next(80, 101) / 100.0, Flexibility = random.Next(5, 11) / 10.0 };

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
            Routes = [.. pairs.Where(pair => (!hasDefault && string.CompareOrdinal(pair.from, pair.to) < 0) || Chance(0.3)).Select(pair => new Route(pair.from, pair.to, Trip()))],
        };
    }

    private Step[] Steps()
    {
        var steps = Some(random.Next(1, 5), index => new Step($"s{index}")
        {
            After = Chance(0.4) ? [.. Enumerable.Range(0, index).Where(_ => Chance(0.5)).Select(earlier => $"s{earlier}")] : index == 0 ? [] : [$"s{index - 1}"],
        });
        steps = [.. steps.Select(step => Chance(0.3) ? step with { Needs = Kinds[random.Next(2)] } : step with { Options = Some(random.Next(1, 4), _ => new Option($"M{random.Next(services)}", Offer())) })];
        if (Chance(0.3)) random.Shuffle(steps);
        return steps;
    }

    private Order Order(string id) =>
        (Chance(0.4) ? new Order(id) { Product = "widget" } : new Order(id) { Steps = Steps() }) with { Quantity = Maybe(0.3, 2, 3) ?? 1, LateCost = Maybe(0.5, 1, 5) ?? 0 };

    private Disruptions Disruptions() => new()
    {
        UrgentOrders = Some(random.Next(3), index =>
            new UrgentOrder(Order($"U{index}"), Chance(0.6) ? new Timing { At = random.Next(15) } : new Timing { Every = Estimate.Exponential(10), Until = 20 }) { DueIn = random.Next(15) }),
        Outages = Some(random.Next(1, 4), _ =>
            new Outage($"M{random.Next(services)}", Chance(0.7) ? new Timing { At = random.Next(15) } : new Timing { Every = Estimate.Exponential(12), Until = 80 })
            {
                Duration = Chance(0.15) ? null : Amount(),
                Interrupted = (Interruption)random.Next(3),
            }),
    };
}
