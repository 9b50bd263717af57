namespace CMfgTwin.Formats;

/// <summary>Turns a document into a scenario. What cannot be read is noted and stood in for, so that all errors come at once.</summary>
internal static class ScenarioReader
{
    public static Scenario Read(Field root, string defaultName) => root.Map(keys =>
    {
        FormatVersion.Check(keys["version"], ScenarioFile.Version);
        _ = keys["$schema"];
        return new Scenario
        {
            Name = keys["name"].Text() is { Length: > 0 } name ? name : defaultName,
            Units = keys["units"].Map(units => new Units { Time = units["time"].Text() ?? "h", Money = units["money"].Text() }),
            Services = keys["services"].List(ReadService),
            Logistics = keys["logistics"] is { IsGiven: true } logistics ? logistics.Map(ReadLogistics) : null,
            Products = keys["products"].List(item => item.Map(product => new Product(Id(product), product["steps"].List(ReadStep)))),
            Orders = keys["orders"].List(item => item.Map(ReadOrder)),
            Objectives = keys["objectives"] is { IsGiven: true } objectives ? ReadObjectives(objectives) : [Objective.Makespan],
            Limits = ReadByObjective(keys["limits"]),
            LimitsAt = keys["limits_at"].Word<Level>("level") ?? Level.Nominal,
            Preference = keys["preference"].Map(preference => new Preference { Weights = ReadByObjective(preference["weights"]) }),
            Disruptions = keys["disruptions"].Map(disruptions => new Disruptions
            {
                UrgentOrders = disruptions["urgent_orders"].List(item => item.Map(ReadUrgentOrder)),
                Outages = disruptions["outages"].List(item => item.Map(ReadOutage)),
            }),
            Study = keys["study"].Map(ReadStudy),
        };
    });

    private static string Id(Fields keys) => keys["id"].Required("A1").Text() ?? "";

    private static Service ReadService(Field item) => item is { IsGiven: true, Node: ScalarNode }
        ? new Service(item.Text() ?? "")
        : item.Map(keys => new Service(Id(keys))
        {
            Provider = keys["provider"].Text(),
            Offers = keys["offers"].Entries().ToDictionary(offer => offer.Value.Path.Key ?? "", offer => offer.Value.Map(ReadOffer)),
            Load = keys["load"].Number() ?? 0,
            Available = keys["available"].Number(),
        });

    private static Offer ReadOffer(Fields keys) => new(EstimateFormat.Read(keys["time"].Required("4")) ?? 0)
    {
        Cost = EstimateFormat.Read(keys["cost"]) ?? 0,
        Quality = keys["quality"].Number() ?? 1,
        Reliability = keys["reliability"].Number() ?? 1,
        Flexibility = keys["flexibility"].Number() ?? 1,
    };

    private static Logistics ReadLogistics(Fields keys) => new()
    {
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

    private static Step ReadStep(Field item) => item.Map(keys => new Step(Id(keys))
    {
        Needs = keys.InsteadOf("options", "needs").Text(),
        Options = keys["options"].List(option => option.Map(terms => new Option(terms["service"].Required("mill-1").Text() ?? "", ReadOffer(terms)))),
        After = keys["after"] is { IsGiven: true } after ? after.OneOrMore(id => id.Text() ?? "") : null,
    });

    private static Order ReadOrder(Fields keys) => ReadOrderWithoutDates(keys) with
    {
        Release = keys["release"].Number() ?? 0,
        Due = keys["due"].Number(),
        Deadline = keys["deadline"].Number(),
    };

    private static Order ReadOrderWithoutDates(Fields keys) => new(Id(keys))
    {
        Product = keys.InsteadOf("steps", "product").Text(),
        Steps = keys["steps"].List(ReadStep),
        Quantity = keys["quantity"].Number() ?? 1,
        LateCost = keys["late_cost"].Number() ?? 0,
        Budget = keys["budget"].Number(),
        MinQuality = keys["min_quality"].Number(),
        MinReliability = keys["min_reliability"].Number(),
    };

    private static UrgentOrder ReadUrgentOrder(Fields keys) => new(ReadOrderWithoutDates(keys), ReadTiming(keys)) { DueIn = keys["due_in"].Number() ?? 0 };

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

    private static List<Objective> ReadObjectives(Field list)
    {
        var objectives = list.OneOrMore(item => item.Word<Objective>("objective"));
        if (objectives.Contains(null))
        {
            list.Errors.Excuse(list.Path);
            list.Errors.Excuse(KeyPath.Root["preference"]["weights"]);
        }

        return [.. objectives.OfType<Objective>()];
    }

    private static Dictionary<Objective, double> ReadByObjective(Field map)
    {
        var values = new Dictionary<Objective, double>();
        foreach (var (key, value) in map.Entries())
            if ((key.Word<Objective>("objective"), value.Number()) is ({ } objective, { } number)) values[objective] = number;
        return values;
    }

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
