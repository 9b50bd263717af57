namespace CMfgTwin.Formats;

/// <summary>Turns a document into a scenario. What cannot be read is noted and stood in for, so that all errors come at once.</summary>
internal sealed class ScenarioReader(OfferReader offers, TimeReader times)
{
    public static Scenario Read(Field root, string defaultName) =>
        root.Map(keys =>
        {
            FormatVersion.Check(keys["version"], ScenarioFile.Version);
            _ = keys["$schema"];
            if (keys["tables"] is var tables && TableSource.AllOf(tables).Count > 0)
                tables.Reject("only a scenario that is read from a YAML or JSON file can point at tables.");
            var units = keys["units"].Map(unit => new Units { Time = unit["time"].Text() ?? "h", Money = unit["money"].Text() });
            var zone = keys["time_zone"].Text();
            var conventions = ReadConventions(keys["conventions"]);
            return new ScenarioReader(
                new OfferReader(keys["rating_weights"]),
                new TimeReader(keys["start"], zone, units, conventions)
            ).ReadScenario(keys, defaultName) with
            {
                Units = units,
                TimeZone = zone,
                Conventions = conventions,
            };
        });

    public static Conventions ReadConventions(Field map) =>
        map.Map(keys => Conventions.From(convention => keys[convention.Name()].Flag()));

    private Scenario ReadScenario(Fields keys, string defaultName)
    {
        var orders = new OrderReader(offers, times);
        var events = new DisruptionReader(orders, times);
        var calendars = keys["calendars"].Maps(times.ReadCalendar);
        return new Scenario
        {
            Name = keys["name"].Text() is { Length: > 0 } name ? name : defaultName,
            Start = times.Start,
            Calendars = calendars,
            Services = keys["services"].List(item => ReadService(item, calendars)),
            Providers = keys["providers"].Maps(ReadProvider),
            Logistics = keys["logistics"] is { IsGiven: true } logistics ? logistics.Map(ReadLogistics) : null,
            Materials = keys["materials"].Maps(material => MaterialFormat.Read(material, times)),
            Products = keys["products"].Maps(orders.ReadProduct),
            Orders = keys["orders"].Maps(orders.ReadOrder),
            Rework = keys["rework"].Flag() ?? false,
            WaitBetween = EstimateFormat.Read(keys["wait_between"]),
            State = keys["state"].Map(events.ReadState),
            Pins = keys["pins"].Maps(events.ReadPin),
            Objectives = GoalReader.ReadObjectives(keys["objectives"]),
            Limits = GoalReader.ReadByObjective(keys["limits"]),
            LimitsAt = keys["limits_at"].Word<Level>("level") ?? Level.Nominal,
            StatedPlanOn = keys["plan_on"].Word<PlanOn>("value to plan on"),
            Preference = keys["preference"].Map(GoalReader.ReadPreference),
            Disruptions = keys["disruptions"].Map(events.ReadDisruptions),
            Study = keys["study"].Map(ReadStudy),
            DaysAlone = times.DaysAlone,
        };
    }

    private Service ReadService(Field item, List<ShiftCalendar> calendars) =>
        item is { IsGiven: true, Node: ScalarNode }
            ? new Service(item.Text() ?? "")
            : item.Map(keys => new Service(keys.Id())
            {
                Provider = keys["provider"].Text(),
                Offers = keys["offers"]
                    .Entries()
                    .ToDictionary(offer => offer.Value.Path.Key ?? "", offer => offers.ReadOffered(offer.Value)),
                Load = keys["load"].Number() ?? 0,
                Available = keys["available"].Number(),
                Calendars = ReadCalendarIds(keys["calendar"], calendars),
                Maintenance = keys["maintenance"].List(times.Maintenance),
                Capacity = keys["capacity"].Count() ?? 1,
                Batch = keys["batch"].Number(),
                Family = keys["family"].Text(),
                Attributes = OrderReader.ReadAttributes(keys["attributes"]),
                Setups = keys["setups"].Maps(ReadSetup),
            });

    /// <summary>A cell may list several. But an id may hold a comma, so a cell that is a calendar's id is that one.</summary>
    private static List<string> ReadCalendarIds(Field field, List<ShiftCalendar> calendars)
    {
        if (field.Node is ScalarNode { At.IsCell: true } && field.Text() is { } cell && calendars.All(known => known.Id != cell))
        {
            if (!cell.StartsWith('['))
                return [.. CellReader.Items(cell, Shapes.Text).DefaultIfEmpty(cell).Distinct()];
            field = field with { Node = YamlTree.ParseValue(cell, field.Node.At) };
        }

        return [.. field.OneOrMore(id => id.Text() ?? "").Distinct()];
    }

    private static Setup ReadSetup(Fields keys)
    {
        var isForbidden = keys["forbidden"].Flag() ?? false;
        var terms = ReadTrip(keys, needsTerms: !isForbidden);
        return new Setup(keys["from"].Text(), keys["to"].Text(), terms.Time)
        {
            Cost = terms.Cost,
            Forbidden = isForbidden,
            Attribute = keys["attribute"].Text(),
            Direction = keys["direction"].Word<SetupDirection>("direction"),
        };
    }

    private static Provider ReadProvider(Fields keys)
    {
        var position = keys["position"];
        var coordinates = position.List(item => item.Required("0").Number() ?? 0);
        if (position.Node is ListNode && coordinates.Count != 2)
            position.Reject("a position has two coordinates, such as [120, 40].");
        return new Provider(keys.Id())
        {
            Position = coordinates is [var x, var y] ? (x, y) : null,
            Correlation = keys["correlation"].Number() ?? 0,
        };
    }

    private static Logistics ReadLogistics(Fields keys) =>
        new()
        {
            Speed = keys["speed"].Number(),
            CostPerDistance = keys["cost_per_distance"].Number() ?? 0,
            Origin = keys["origin"].Text(),
            Destination = keys["destination"].Text(),
            Default = keys["default"] is { IsGiven: true } trip ? trip.Map(ReadTrip) : null,
            Routes = keys["routes"]
                .List(item =>
                    item.Map(route => new Route(
                        route["from"].Required("north").Text() ?? "",
                        route["to"].Required("south").Text() ?? "",
                        ReadTrip(route)
                    ))
                ),
        };

    private static Trip ReadTrip(Fields keys) => ReadTrip(keys, needsTerms: true);

    private static Trip ReadTrip(Fields keys, bool needsTerms)
    {
        var (time, cost) = (keys["time"], keys["cost"]);
        return new Trip(EstimateFormat.Read(cost.IsGiven || !needsTerms ? time : time.Required("2")) ?? 0)
        {
            Cost = EstimateFormat.Read(cost) ?? 0,
        };
    }

    private static StudySettings ReadStudy(Fields keys)
    {
        var defaults = new StudySettings();
        return new StudySettings
        {
            Replications = keys["replications"].WholeNumber(),
            Precision = keys["precision"].Number(),
            Seed = keys["seed"].WholeNumber() ?? defaults.Seed,
            Policies = [.. keys["policies"].OneOrMore(ReadPolicy).Distinct()],
            ReplanEvaluations = keys["replan_evaluations"].WholeNumber(),
            ReplanEvery = keys["replan_every"].Number(),
            Drift = keys["drift"].Number(),
            FrozenHorizon = keys["frozen_horizon"].Number() ?? 0,
            ChangeCost = keys["change_cost"].Number() ?? 0,
        };
    }

    private static string ReadPolicy(Field item)
    {
        var name = item.Text() ?? "";
        if (!Policy.Names.Contains(name))
            item.Reject($"no policy \"{name}\". {Suggestion.For(name, Policy.Names)}");
        return name;
    }
}
