namespace CMfgTwin.Tests;

/// <summary>The keys of plants that a random scenario gets.</summary>
[Flags]
internal enum PlantKeys
{
    None = 0,
    Waits = 1,
    Releases = 2,
    LongestWaits = 4,
    Overlap = 8,
    Helpers = 16,
    SetupHelpers = 32,
    Batches = 64,
    After = 128,
    Materials = 256,
}

/// <summary>A <see cref="RandomScenario"/> with the keys of plants: one for an odd seed, and a mix for an even one.</summary>
/// <remarks>Its draws are its own. Certain times stay on a grid, for cp-sat.</remarks>
internal sealed class RandomPlant(int seed, bool isCertain = false, bool hasDisruptions = true, int mostOrders = 4)
{
    private const string Skill = "helping";

    private static readonly PlantKeys[] AllKeys = [.. Enum.GetValues<PlantKeys>().Skip(1)];

    private readonly Random random = new(~seed * 15_485_863);

    public static PlantKeys KeysOf(int seed)
    {
        var mixer = new Random(seed);
        return seed % 2 == 1
            ? AllKeys[seed / 2 % AllKeys.Length]
            : AllKeys.Where(_ => mixer.Next(2) == 0).Aggregate(PlantKeys.None, (keys, key) => keys | key);
    }

    /// <summary>A draft that is not valid is drawn again, as is one with too many steps.</summary>
    public Scenario Create(int mostSteps = 40)
    {
        var plant = CreateWithPlainState(mostSteps);
        return plant.State.Any ? new RandomMorning(seed, isCertain).MaybeAddTo(plant) : plant;
    }

    /// <inheritdoc cref="RandomScenario.CreateWithPlainState"/>
    public Scenario CreateWithPlainState(int mostSteps = 40)
    {
        var hasSetups = Has(PlantKeys.SetupHelpers);
        var shops = new RandomScenario(seed, isCertain, hasDisruptions, mostOrders, false, hasSetups, isTricky: seed % 11 < 2);
        while (true)
        {
            var drawn = shops.CreateWithPlainState();
            var plant = AddKeys(Crowded(drawn with { State = new() }));
            if (hasDisruptions && Chance(0.6))
                plant = Troubled(plant, shops.MoreOutages(2));
            if (!IsValid(plant) || !IsFit(Problem.From(plant), mostSteps))
                continue;
            var running = drawn.State.Any ? Running(plant, drawn.State) : plant;
            return IsValid(running) ? running : plant;
        }
    }

    private static bool IsValid(Scenario scenario) => ScenarioValidator.FindFaults(scenario).Count == 0;

    /// <summary>Work that outlasts its hours is an error, which has tests of its own.</summary>
    private static bool IsFit(Problem problem, int mostSteps) =>
        problem.StepCount <= mostSteps && !problem.Model.Network.HasHoursThatRunOut;

    private bool Has(PlantKeys key) => KeysOf(seed).HasFlag(key);

    private bool Chance(double probability) => random.NextDouble() < probability;

    private bool Gets(PlantKeys key, double probability) => Has(key) && Chance(probability);

    private T OneOf<T>(params IReadOnlyList<T> values) => values[random.Next(values.Count)];

    private Estimate Around(double value) =>
        (isCertain || value == 0 ? 0 : random.Next(5)) switch
        {
            1 => Estimate.Uniform(value / 2, value * 1.5),
            2 => Estimate.Triangular(value / 2, value, value * 2),
            3 => Estimate.Lognormal(value, value / 2),
            _ => value,
        };

    /// <summary>Orders that are alike come to the same helpers and batches at the same time.</summary>
    private Scenario Crowded(Scenario scenario)
    {
        var copies = Enumerable.Range(0, random.Next(3)).Select(copy => OneOf(scenario.Orders) with { Id = $"C{copy}" });
        return scenario with { Orders = [.. scenario.Orders, .. copies] };
    }

    /// <summary>Outages come often, above all where there are batches. Inspections fail, and an order is cancelled.</summary>
    private Scenario Troubled(Scenario scenario, Outage[] frequent)
    {
        var oven = scenario.Services.FirstOrDefault(service => service.Batch is not null)?.Id;
        var first = oven is null ? frequent[0] : frequent[0] with { Service = oven, Provider = null };
        var cancellation = new Cancellation(scenario.Orders[^1].Id, 8 + random.Next(8));
        return scenario with
        {
            Rework = !isCertain && Chance(0.5),
            Disruptions = scenario.Disruptions with
            {
                Outages = [.. scenario.Disruptions.Outages, first, frequent[1]],
                Cancellations = Chance(0.3) ? [cancellation] : scenario.Disruptions.Cancellations,
            },
        };
    }

    private Scenario AddKeys(Scenario scenario)
    {
        if (Has(PlantKeys.Materials))
            scenario = WithMaterials(scenario);
        if (Has(PlantKeys.After))
            scenario = WithLinks(scenario);
        if (Has(PlantKeys.Batches))
            scenario = WithBatches(scenario);
        if (Has(PlantKeys.Helpers) || Has(PlantKeys.SetupHelpers))
            scenario = WithHelpers(scenario);
        return scenario.WithSteps(WithHandover) with { WaitBetween = Gets(PlantKeys.Waits, 0.3) ? Around(1) : null };
    }

    private Step WithHandover(Step step)
    {
        if (step.HoldsSteps)
            return step;
        var wait = Gets(PlantKeys.Waits, 0.4) ? Around(random.Next(4)) : null;
        return step with
        {
            Wait = wait,
            MaxWait = Gets(PlantKeys.LongestWaits, 0.5) ? (wait?.Nominal ?? 0) + OneOf(0, 0, 1, 2, 6) : null,
            Overlap = Gets(PlantKeys.Overlap, 0.6) ? OneOf(0, 0.25, 0.5, 0.5, 1) : null,
            Release = Gets(PlantKeys.Releases, 0.3) ? random.Next(20) : 0,
        };
    }

    /// <summary>The orders that others come after may stand anywhere in the list.</summary>
    private Scenario WithLinks(Scenario scenario)
    {
        string[] ids = [.. scenario.Orders.Select(order => order.Id)];
        random.Shuffle(ids);
        Order Linked(Order order) => order with { After = [.. ids.TakeWhile(id => id != order.Id).Where(_ => Chance(0.5))] };
        var urgent = scenario.Disruptions.UrgentOrders.Select(one => Chance(0.3) ? one with { Order = Linked(one.Order) } : one);
        return scenario with
        {
            Orders = [.. scenario.Orders.Select(Linked)],
            Disruptions = scenario.Disruptions with { UrgentOrders = [.. urgent] },
        };
    }

    /// <summary>Steps use bars and shafts. A shaft is made of a bar, and perhaps of a hub.</summary>
    private Scenario WithMaterials(Scenario scenario)
    {
        Receipt Receipt(int _) => new(Around(random.Next(1, 15)), OneOf(1, 3));
        Material Stocked(string id) =>
            new(id) { Stock = random.Next(3), Receipts = [.. Enumerable.Range(0, random.Next(3)).Select(Receipt)] };
        Dictionary<string, double> Uses(double chance, params string[] ids) =>
            ids.Where(_ => Chance(chance)).ToDictionary(id => id, _ => OneOf(1, 1, 2, 0.5));

        // The parts take their terms from the scenario's own steps, so that they have attributes where those do.
        var models = scenario.AllWork.ToList();
        Product Part(string id, params string[] inputs) =>
            new(id, [OneOf(models) with { Id = "make", After = null, Repeat = 1, Uses = Uses(0.5, inputs) }])
            {
                Attributes = scenario.Products[0].Attributes,
            };
        var bar = Stocked("bar") with { LeadTime = Around(random.Next(1, 20)) };
        var users = scenario.WithSteps(step => step.HoldsSteps ? step : step with { Uses = Uses(0.2, "bar", "shaft") });
        return users with
        {
            Products = [.. users.Products, Part("shaft", "bar", "hub"), Part("hub", "bar")],
            Materials = Chance(0.5) ? [bar] : [bar, Stocked("shaft")],
        };
    }

    /// <summary>Half of the steps with options go to the one service with batches, so that they meet there.</summary>
    private Scenario WithBatches(Scenario scenario)
    {
        var oven = OneOf(scenario.Services).Id;
        Step Baked(Step step) =>
            step.Options is [var first, ..] && Chance(0.5)
                ? step with { Options = [first with { Service = oven }, .. step.Options.Skip(1)], Size = OneOf(1, 1, 2, 0.5) }
                : step;
        return scenario
            .WithServices(service => service.Id == oven || Chance(0.15) ? service with { Batch = random.Next(4, 13) } : service)
            .WithSteps(Baked);
    }

    /// <summary>Two services do nothing but help. Machines help each other too.</summary>
    private Scenario WithHelpers(Scenario scenario)
    {
        Service Helper(string id) =>
            new(id)
            {
                Offers = new Dictionary<string, Offer> { [Skill] = Offer.Skill },
                Provider = Chance(0.3) ? scenario.Services[0].Provider : null,
                Calendar = scenario.Calendars.Count > 0 && Chance(0.5) ? OneOf(scenario.Calendars).Id : null,
                Maintenance = Chance(0.15) && random.Next(12) is var from ? [new Stretch(from, from + 2)] : [],
                Capacity = OneOf(1, 1, 2, 3),
            };
        Demand Demand() =>
            OneOf<Demand>(
                new() { Needs = Skill },
                new() { Needs = Skill },
                new() { Service = "H0" },
                new() { Service = "H1" },
                Chance(0.5) ? new() { Service = OneOf(scenario.Services).Id } : new() { Needs = "weld" }
            ) with
            {
                IsForSetup = !Has(PlantKeys.Helpers) || Gets(PlantKeys.SetupHelpers, 0.5),
            };
        static bool Meets(Service machine, Demand demand) =>
            machine.Batch is null && (machine.Id == demand.Service || machine.Offers.ContainsKey(demand.Needs ?? ""));
        bool CanBeMet(Demand demand, string service) =>
            demand is { Needs: Skill } or { Service: "H0" or "H1" }
            || scenario.Services.Any(machine => machine.Id != service && Meets(machine, demand));
        Offer Helped(string service, Offer offer)
        {
            Demand[] with = [.. Enumerable.Range(0, OneOf(0, 0, 1, 1, 1, 2)).Select(_ => Demand())];
            return with.All(demand => CanBeMet(demand, service)) ? offer with { With = with } : offer;
        }

        Option HelpedOption(Option option) => option with { Offer = Helped(option.Service, option.Offer) };
        Dictionary<string, Offer> HelpedOffers(Service service) =>
            service.Offers.ToDictionary(offer => offer.Key, offer => Helped(service.Id, offer.Value));
        var helped = scenario
            .WithSteps(step => step with { Options = [.. step.Options.Select(HelpedOption)] })
            .WithServices(service => service with { Offers = HelpedOffers(service) });
        return helped with
        {
            Services = [.. helped.Services, Helper("H0"), Helper("H1")],
            Disruptions = hasDisruptions ? WithOutagesOfHelpers(helped.Disruptions) : helped.Disruptions,
        };
    }

    private Disruptions WithOutagesOfHelpers(Disruptions disruptions)
    {
        Outage Outage(int _)
        {
            var outage = new Outage(OneOf("H0", "H1"), new Timing { At = 9 + random.Next(10) })
            {
                Duration = Chance(0.1) ? null : Around(random.Next(1, 5)),
                Interrupted = (Interruption)random.Next(3),
                Units = Chance(0.4) ? 1 : null,
            };
            return random.Next(4) switch
            {
                0 => outage with { Timing = new Timing { Every = Estimate.Exponential(8), Until = 60 } },
                1 => outage with { Timing = new Timing { Until = 100 }, EveryBusy = Around(6) },
                _ => outage,
            };
        }

        return disruptions with { Outages = [.. disruptions.Outages, .. Enumerable.Range(0, random.Next(3)).Select(Outage)] };
    }

    /// <summary>The plant as some plan leaves it, at the instant and with the outages of a drawn state.</summary>
    private Scenario Running(Scenario plant, StartingState drawn)
    {
        var namesHelpers = Chance(0.7);
        PastWork Past(Operation operation) =>
            new(operation.Order, operation.Step, operation.Service)
            {
                Pass = operation.Pass,
                Unit = operation.Unit,
                With = namesHelpers ? [.. operation.With.Select(held => held.Service)] : [],
                Start = operation.Start,
                End = operation.End <= drawn.Now ? operation.End : null,
            };

        var begun = new Shop(plant).Solve(20).Plans[0].Operations.Where(operation => operation.Start < drawn.Now).Select(Past);
        var hasHelpers = plant.Services[^1].Id == "H1";
        var down = drawn.Down.Select(outage => hasHelpers && Chance(0.5) ? outage with { Service = "H1" } : outage);
        return plant with
        {
            State = new StartingState
            {
                Now = drawn.Now,
                Finished = [.. begun.Where(work => work.End is not null)],
                Running = [.. begun.Where(work => work.End is null)],
                Down = [.. down],
            },
        };
    }
}
