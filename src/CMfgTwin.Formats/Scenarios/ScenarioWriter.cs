using System.Text.Json;

namespace CMfgTwin.Formats;

internal sealed class ScenarioWriter
{
    private readonly Utf8JsonWriter json;

    private ScenarioWriter(Utf8JsonWriter json) => this.json = json;

    public static void Write(Utf8JsonWriter json, Scenario scenario) => new ScenarioWriter(json).WriteScenario(scenario);

    public static void WriteUnits(Utf8JsonWriter json, Units units) => json.WriteObject("units", () =>
    {
        json.WriteString("time", units.Time);
        json.WriteIfGiven("money", units.Money);
    });

    private void WriteScenario(Scenario scenario)
    {
        json.WriteNumber("version", ScenarioFile.Version);
        json.WriteString("name", scenario.Name);
        WriteUnits(json, scenario.Units);
        json.WriteObjects("services", scenario.Services, WriteService);
        json.WriteAny("providers", scenario.Providers, WriteProvider);
        if (scenario.Logistics is { } logistics) json.WriteObject("logistics", () => WriteLogistics(logistics));
        json.WriteAny("products", scenario.Products, product =>
        {
            json.WriteString("id", product.Id);
            json.WriteObjects("steps", product.Steps, WriteStep);
        });
        json.WriteObjects("orders", scenario.Orders, WriteOrder);
        json.WriteValues("objectives", scenario.Objectives.Select(Names.Name), json.WriteStringValue);
        if (scenario.Limits.Count > 0) json.WriteMap("limits", scenario.Limits.ByName(), json.WriteNumber);
        if (scenario.LimitsAt != Level.Nominal) json.WriteString("limits_at", scenario.LimitsAt.Name());
        if (scenario.Preference is not { Weights.Count: 0, Ahp.Count: 0, Alpha: 1 }) json.WriteObject("preference", () => WritePreference(scenario.Preference));
        if (scenario.Disruptions.Any) json.WriteObject("disruptions", () => WriteDisruptions(scenario.Disruptions));
        json.WriteObject("study", () =>
        {
            json.WriteNumber("replications", scenario.Study.Replications);
            json.WriteNumber("seed", scenario.Study.Seed);
            if (scenario.Study.Policies.Count > 0) json.WriteValues("policies", scenario.Study.Policies, json.WriteStringValue);
            json.WriteIfGiven("replan_evaluations", scenario.Study.ReplanEvaluations);
        });
    }

    private void WritePreference(Preference preference)
    {
        if (preference.Weights.Count > 0) json.WriteMap("weights", preference.Weights.ByName(), json.WriteNumber);
        if (preference.Ahp.Count > 0) json.WriteValues("ahp", preference.Ahp, json.WriteNumbers);
        json.WriteIfGiven("alpha", preference.Alpha, assumed: 1);
    }

    private void WriteProvider(Provider provider)
    {
        json.WriteString("id", provider.Id);
        if (provider.Position is var (x, y)) json.WriteValues("position", [x, y], json.WriteNumberValue);
    }

    private void WriteService(Service service)
    {
        json.WriteString("id", service.Id);
        json.WriteIfGiven("provider", service.Provider);
        json.WriteIfGiven("load", service.Load, assumed: 0);
        json.WriteIfGiven("available", service.Available);
        if (service.Offers.Count > 0)
            json.WriteMap("offers", service.Offers.Select(offer => (offer.Key, offer.Value)), (kind, offer) => json.WriteObject(kind, () => WriteOffer(offer)));
    }

    private void WriteOffer(Offer offer)
    {
        WriteTimeAndCost(offer.Time, offer.Cost);
        json.WriteIfGiven("quality", offer.Quality, assumed: 1);
        json.WriteIfGiven("reliability", offer.Reliability, assumed: 1);
        json.WriteIfGiven("flexibility", offer.Flexibility, assumed: 1);
    }

    private void WriteTimeAndCost(Estimate time, Estimate cost)
    {
        json.WriteEstimate("time", time);
        if (cost.Maximum > 0) json.WriteEstimate("cost", cost);
    }

    private void WriteLogistics(Logistics logistics)
    {
        json.WriteIfGiven("origin", logistics.Origin);
        json.WriteIfGiven("destination", logistics.Destination);
        json.WriteIfGiven("speed", logistics.Speed);
        json.WriteIfGiven("cost_per_distance", logistics.CostPerDistance, assumed: 0);
        if (logistics.Default is { } trip) json.WriteObject("default", () => WriteTimeAndCost(trip.Time, trip.Cost));
        json.WriteAny("routes", logistics.Routes, route =>
        {
            json.WriteString("from", route.From);
            json.WriteString("to", route.To);
            WriteTimeAndCost(route.Trip.Time, route.Trip.Cost);
        });
    }

    private void WriteStep(Step step)
    {
        json.WriteString("id", step.Id);
        if (step.After is { } after) json.WriteValues("after", after, json.WriteStringValue);
        json.WriteIfGiven("needs", step.Needs);
        if (step.Options.Count == 0) return;
        json.WriteObjects("options", step.Options, option =>
        {
            json.WriteString("service", option.Service);
            WriteOffer(option.Offer);
        });
    }

    private void WriteOrder(Order order)
    {
        json.WriteString("id", order.Id);
        json.WriteIfGiven("product", order.Product);
        json.WriteIfGiven("quantity", order.Quantity, assumed: 1);
        json.WriteIfGiven("release", order.Release, assumed: 0);
        json.WriteIfGiven("due", order.Due);
        json.WriteIfGiven("late_cost", order.LateCost, assumed: 0);
        json.WriteIfGiven("deadline", order.Deadline);
        json.WriteIfGiven("budget", order.Budget);
        json.WriteIfGiven("min_quality", order.MinQuality);
        json.WriteIfGiven("min_reliability", order.MinReliability);
        if (order.DeclineCost is not null) json.WriteBoolean("optional", true);
        json.WriteIfGiven("decline_cost", order.DeclineCost);
        if (order.Steps.Count > 0) json.WriteObjects("steps", order.Steps, WriteStep);
    }

    private void WriteDisruptions(Disruptions disruptions)
    {
        json.WriteAny("urgent_orders", disruptions.UrgentOrders, urgent =>
        {
            WriteOrder(urgent.Order);
            WriteTiming(urgent.Timing);
            json.WriteIfGiven("due_in", urgent.DueIn, assumed: 0);
        });
        json.WriteAny("outages", disruptions.Outages, outage =>
        {
            json.WriteString("service", outage.Service);
            WriteTiming(outage.Timing);
            json.WriteEstimate("duration", outage.Duration);
            json.WriteString("interrupted", outage.Interrupted.Name());
        });
    }

    private void WriteTiming(Timing timing)
    {
        json.WriteIfGiven("at", timing.At);
        json.WriteEstimate("every", timing.Every);
        json.WriteIfGiven("until", timing.Until);
    }
}
