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
        if (scenario.Logistics is { } logistics) json.WriteObject("logistics", () => WriteLogistics(logistics));
        json.WriteObjects("products", scenario.Products, product =>
        {
            json.WriteString("id", product.Id);
            json.WriteObjects("steps", product.Steps, WriteStep);
        });
        json.WriteObjects("orders", scenario.Orders, WriteOrder);
        json.WriteValues("objectives", scenario.Objectives.Select(Names.Name), json.WriteStringValue);
        json.WriteMap("limits", scenario.Limits.ByName(), json.WriteNumber);
        json.WriteString("limits_at", scenario.LimitsAt.Name());
        json.WriteObject("preference", () => json.WriteMap("weights", scenario.Preference.Weights.ByName(), json.WriteNumber));
        json.WriteObject("disruptions", () => WriteDisruptions(scenario.Disruptions));
        json.WriteObject("study", () =>
        {
            json.WriteNumber("replications", scenario.Study.Replications);
            json.WriteNumber("seed", scenario.Study.Seed);
            if (scenario.Study.Policies.Count > 0) json.WriteValues("policies", scenario.Study.Policies, json.WriteStringValue);
            json.WriteIfGiven("replan_evaluations", scenario.Study.ReplanEvaluations);
        });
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
        if (logistics.Default is { } trip) json.WriteObject("default", () => WriteTimeAndCost(trip.Time, trip.Cost));
        json.WriteObjects("routes", logistics.Routes, route =>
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
        if (order.Steps.Count > 0) json.WriteObjects("steps", order.Steps, WriteStep);
    }

    private void WriteDisruptions(Disruptions disruptions)
    {
        json.WriteObjects("urgent_orders", disruptions.UrgentOrders, urgent =>
        {
            WriteOrder(urgent.Order);
            WriteTiming(urgent.Timing);
            json.WriteIfGiven("due_in", urgent.DueIn, assumed: 0);
        });
        json.WriteObjects("outages", disruptions.Outages, outage =>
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
