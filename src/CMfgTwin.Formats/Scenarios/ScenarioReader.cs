namespace CMfgTwin.Formats;

/// <summary>Turns a document into a scenario. What cannot be read is noted and stood in for, so that all errors come at once.</summary>
internal sealed class ScenarioReader(OfferReader offers)
{
    public static Scenario Read(Field root, string defaultName) => root.Map(keys =>
    {
        FormatVersion.Check(keys["version"], ScenarioFile.Version);
        _ = keys["$schema"];
        return new ScenarioReader(new OfferReader(keys["rating_weights"])).ReadScenario(keys, defaultName);
    });

    private Scenario ReadScenario(Fields keys, string defaultName)
    {
        return new Scenario
        {
            Name = keys["name"].Text() is { Length: > 0 } name ? name : defaultName,
            Units = keys["units"].Map(units => new Units { Time = units["time"].Text() ?? "h", Money = units["money"].Text() }),
            Services = keys["services"].List(ReadService),
            Providers = keys["providers"].List(item => item.Map(ReadProvider)),
            Logistics = keys["logistics"] is { IsGiven: true } logistics ? logistics.Map(ReadLogistics) : null,
            Products = keys["products"].List(item => item.Map(product => new Product(Id(product), product["steps"].List(ReadStep)))),
            Orders = keys["orders"].List(item => item.Map(ReadOrder)),
            Objectives = GoalReader.ReadObjectives(keys["objectives"]),
            Limits = GoalReader.ReadByObjective(keys["limits"]),
            LimitsAt = keys["limits_at"].Word<Level>("level") ?? Level.Nominal,
            Preference = keys["preference"].Map(GoalReader.ReadPreference),
            Disruptions = keys["disruptions"].Map(disruptions => new Disruptions
            {
                UrgentOrders = disruptions["urgent_orders"].List(item => item.Map(ReadUrgentOrder)),
                Outages = disruptions["outages"].List(item => item.Map(ReadOutage)),
            }),
            Study = keys["study"].Map(ReadStudy),
        };
    }

    private static string Id(Fields keys) => keys["id"].Required("A1").Text() ?? "";

    private Service ReadService(Field item) => item is { IsGiven: true, Node: ScalarNode }
        ? new Service(item.Text() ?? "")
        : item.Map(keys => new Service(Id(keys))
        {
            Provider = keys["provider"].Text(),
            Offers = keys["offers"].Entries().ToDictionary(offer => offer.Value.Path.Key ?? "", offer => offer.Value.Map(offers.Read)),
            Load = keys["load"].Number() ?? 0,
            Available = keys["available"].Number(),
        });

    private static Provider ReadProvider(Fields keys)
    {
        var position = keys["position"];
        var coordinates = position.List(item => item.Required("0").Number() ?? 0);
        if (position.Node is ListNode && coordinates.Count != 2) position.Reject("a position has two coordinates, such as [120, 40].");
        return new Provider(Id(keys)) { Position = coordinates is [var x, var y] ? (x, y) : null };
    }

    private static Logistics ReadLogistics(Fields keys) => new()
    {
        Speed = keys["speed"].Number(),
        CostPerDistance = keys["cost_per_distance"].Number() ?? 0,
        Origin = keys["origin"].Text(),
        Destination = keys["destination"].Text(),
        Default = keys["default"] is { IsGiven: true } trip ? trip.Map(ReadTrip) : null,
        Routes = keys["routes"].List(item => item.Map(route =>
            new Route(route["from"].Required("north").Text() ?? "", route["to"].Required("south").Text() ?? "", ReadTrip(route)))),
    };

    private static Trip ReadTrip(Fields keys)
    {
        var (time, cost) = (keys["time"], keys["cost"]);
        return new Trip(EstimateFormat.Read(cost.IsGiven ? time : time.Required("2")) ?? 0) { Cost = EstimateFormat.Read(cost) ?? 0 };
    }

    private Step ReadStep(Field item) => item.Map(keys => new Step(Id(keys))
    {
        Needs = keys.InsteadOf("options", "needs").Text(),
        Options = keys["options"].List(option => option.Map(terms => new Option(terms["service"].Required("mill-1").Text() ?? "", offers.Read(terms)))),
        After = keys["after"] is { IsGiven: true } after ? after.OneOrMore(id => id.Text() ?? "") : null,
    });

    private Order ReadOrder(Fields keys) => ReadOrderWithoutDates(keys) with
    {
        Release = keys["release"].Number() ?? 0,
        Due = keys["due"].Number(),
        Deadline = keys["deadline"].Number(),
        DeclineCost = ReadDeclineCost(keys["optional"], keys["decline_cost"]),
    };

    private static double? ReadDeclineCost(Field optional, Field cost)
    {
        if (optional.Flag() == true) return cost.Required("500").Number() ?? 0;
        if (cost.IsGiven && !optional.IsGiven) cost.Reject("only an optional order can be declined. Add optional: true.");
        return null;
    }

    private Order ReadOrderWithoutDates(Fields keys) => new(Id(keys))
    {
        Product = keys.InsteadOf("steps", "product").Text(),
        Steps = keys["steps"].List(ReadStep),
        Quantity = keys["quantity"].Number() ?? 1,
        LateCost = keys["late_cost"].Number() ?? 0,
        Budget = keys["budget"].Number(),
        MinQuality = keys["min_quality"].Number(),
        MinReliability = keys["min_reliability"].Number(),
    };

    private UrgentOrder ReadUrgentOrder(Fields keys) => new(ReadOrderWithoutDates(keys), ReadTiming(keys)) { DueIn = keys["due_in"].Number() ?? 0 };

    private static Outage ReadOutage(Fields keys)
    {
        // An outage's id only lets --set pick it.
        keys["id"].Text();
        return new Outage(keys["service"].Required("mill-1").Text() ?? "", ReadTiming(keys))
        {
            Duration = EstimateFormat.Read(keys["duration"]),
            Interrupted = keys["interrupted"].Word<Interruption>("rule") ?? Interruption.Resume,
        };
    }

    private static Timing ReadTiming(Fields keys) => new()
    {
        At = keys["at"].Number(),
        Every = keys.InsteadOf("at", "every") is { IsGiven: true } every ? EstimateFormat.Read(every) ?? 1 : null,
        Until = keys["until"].Number(),
    };

    private static StudySettings ReadStudy(Fields keys)
    {
        var defaults = new StudySettings();
        return new StudySettings
        {
            Replications = keys["replications"].WholeNumber() ?? defaults.Replications,
            Seed = keys["seed"].WholeNumber() ?? defaults.Seed,
            Policies = [.. keys["policies"].OneOrMore(ReadPolicy).Distinct()],
            ReplanEvaluations = keys["replan_evaluations"].WholeNumber(),
        };
    }

    private static string ReadPolicy(Field item)
    {
        var name = item.Text() ?? "";
        if (!Policy.Names.Contains(name)) item.Reject($"no policy \"{name}\". {Suggestion.For(name, Policy.Names)}");
        return name;
    }
}
