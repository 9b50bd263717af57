using System.Text.Json;

namespace CMfgTwin.Formats;

internal sealed class ScenarioWriter
{
    private readonly Utf8JsonWriter json;
    private readonly Dates? dates;
    private readonly TimeWriter times;

    private ScenarioWriter(Utf8JsonWriter json, Dates? dates) =>
        (this.json, this.dates, times) = (json, dates, new TimeWriter(json, dates));

    public static void Write(Utf8JsonWriter json, Scenario scenario) =>
        new ScenarioWriter(json, Dates.Of(scenario)).WriteScenario(scenario);

    public static void WriteUnits(Utf8JsonWriter json, Units units) => json.WriteObject("units", () =>
        {
            json.WriteString("time", units.Time);
            json.WriteIfGiven("money", units.Money);
        });

    private void WriteScenario(Scenario scenario)
    {
        var orders = new OrderWriter(json, times);
        var events = new DisruptionWriter(json, orders, times);
        json.WriteNumber("version", ScenarioFile.Version);
        json.WriteString("name", scenario.Name);
        WriteUnits(json, scenario.Units);
        json.WriteIfGiven("start", dates?.Iso(0));
        json.WriteIfGiven("time_zone", scenario.TimeZone);
        WriteConventions(scenario.Conventions);
        json.WriteAny("calendars", scenario.Calendars, times.WriteCalendar);
        json.WriteObjects("services", scenario.Services, WriteService);
        json.WriteAny("providers", scenario.Providers, WriteProvider);
        if (scenario.Logistics is { } logistics)
            json.WriteObject("logistics", () => WriteLogistics(logistics));
        json.WriteAny("materials", scenario.Materials, material => json.WriteMaterial(material, times));
        json.WriteAny("products", scenario.Products, orders.WriteProduct);
        json.WriteObjects("orders", Allotment.AsStated(scenario).Orders, orders.WriteOrder);
        if (scenario.Rework)
            json.WriteBoolean("rework", true);
        json.WriteEstimate("wait_between", scenario.WaitBetween);
        if (scenario.State.Any)
            json.WriteObject("state", () => events.WriteState(scenario.State));
        json.WriteAny("pins", scenario.Pins, events.WritePin);
        json.WriteValues("objectives", scenario.Objectives.Select(Names.Name), json.WriteStringValue);
        if (scenario.Limits.Count > 0)
            json.WriteMap("limits", scenario.Limits.ByName(), json.WriteNumber);
        if (scenario.LimitsAt != Level.Nominal)
            json.WriteString("limits_at", scenario.LimitsAt.Name());
        json.WriteIfGiven("plan_on", scenario.StatedPlanOn?.Name());
        if (scenario.Preference is not { Weights.Count: 0, Ahp.Count: 0, Alpha: 1 })
            json.WriteObject("preference", () => WritePreference(scenario.Preference));
        if (scenario.Disruptions.Any)
            json.WriteObject("disruptions", () => events.WriteDisruptions(scenario.Disruptions));
        json.WriteObject("study", () =>
        {
            json.WriteIfGiven("replications", scenario.Study.Replications);
            json.WriteIfGiven("precision", scenario.Study.Precision);
            json.WriteNumber("seed", scenario.Study.Seed);
            if (scenario.Study.Policies.Count > 0)
                json.WriteValues("policies", scenario.Study.Policies, json.WriteStringValue);
            json.WriteIfGiven("replan_evaluations", scenario.Study.ReplanEvaluations);
            json.WriteIfGiven("replan_every", scenario.Study.ReplanEvery);
            json.WriteIfGiven("drift", scenario.Study.Drift);
            json.WriteIfGiven("frozen_horizon", scenario.Study.FrozenHorizon, assumed: 0);
            json.WriteIfGiven("change_cost", scenario.Study.ChangeCost, assumed: 0);
        });
    }

    /// <summary>Stored work is matched to its scenario by this text, so a scenario that states none must not gain the key.</summary>
    private void WriteConventions(Conventions conventions)
    {
        var stated = conventions.Stated.Select(entry => (entry.Convention.Name(), entry.Value)).ToList();
        if (stated.Count > 0)
            json.WriteMap("conventions", stated, json.WriteBoolean);
    }

    private void WritePreference(Preference preference)
    {
        if (preference.Weights.Count > 0)
            json.WriteMap("weights", preference.Weights.ByName(), json.WriteNumber);
        if (preference.Ahp.Count > 0)
            json.WriteValues("ahp", preference.Ahp, json.WriteNumbers);
        json.WriteIfGiven("alpha", preference.Alpha, assumed: 1);
    }

    private void WriteProvider(Provider provider)
    {
        json.WriteString("id", provider.Id);
        if (provider.Position is var (x, y))
            json.WriteValues("position", [x, y], json.WriteNumberValue);
        json.WriteIfGiven("correlation", provider.Correlation, assumed: 0);
    }

    private void WriteService(Service service)
    {
        json.WriteString("id", service.Id);
        json.WriteIfGiven("provider", service.Provider);
        json.WriteIfGiven("load", service.Load, assumed: 0);
        json.WriteIfGiven("available", service.Available);
        if (service.Calendars.Count > 1)
            json.WriteValues("calendar", service.Calendars, json.WriteStringValue);
        else
            json.WriteIfGiven("calendar", service.Calendar);
        json.WriteIfGiven("capacity", service.Capacity, assumed: 1);
        json.WriteIfGiven("batch", service.Batch);
        json.WriteIfGiven("family", service.Family);
        json.WriteAttributes(service.Attributes);
        json.WriteAny("maintenance", service.Maintenance, times.WriteStretch);
        json.WriteAny("setups", service.Setups, setup =>
        {
            json.WriteIfGiven("attribute", setup.Attribute);
            json.WriteIfGiven("direction", setup.Direction?.Name());
            json.WriteIfGiven("from", setup.From);
            json.WriteIfGiven("to", setup.To);
            json.WriteTimeAndCost(setup.Time, setup.Cost);
            if (setup.Forbidden)
                json.WriteBoolean("forbidden", true);
        });
        if (service.Offers.Count > 0)
        {
            json.WriteMap("offers", service.Offers.Select(offer => (offer.Key, offer.Value)), (kind, offer) =>
                json.WriteObject(kind, () => json.WriteOffer(offer))
            );
        }
    }

    private void WriteLogistics(Logistics logistics)
    {
        json.WriteIfGiven("origin", logistics.Origin);
        json.WriteIfGiven("destination", logistics.Destination);
        json.WriteIfGiven("speed", logistics.Speed);
        json.WriteIfGiven("cost_per_distance", logistics.CostPerDistance, assumed: 0);
        if (logistics.Default is { } trip)
            json.WriteObject("default", () => json.WriteTimeAndCost(trip.Time, trip.Cost));
        json.WriteAny("routes", logistics.Routes, route =>
        {
            json.WriteString("from", route.From);
            json.WriteString("to", route.To);
            json.WriteTimeAndCost(route.Trip.Time, route.Trip.Cost);
        });
    }
}
