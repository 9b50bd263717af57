using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

internal sealed class ScenarioWriter
{
    private readonly Utf8JsonWriter json;
    private readonly Dates? dates;

    private ScenarioWriter(Utf8JsonWriter json, Dates? dates) => (this.json, this.dates) = (json, dates);

    public static void Write(Utf8JsonWriter json, Scenario scenario) =>
        new ScenarioWriter(json, Dates.Of(scenario)).WriteScenario(scenario);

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
        json.WriteIfGiven("start", dates?.Iso(0));
        json.WriteIfGiven("time_zone", scenario.TimeZone);
        WriteConventions(scenario.Conventions);
        json.WriteAny("calendars", scenario.Calendars, WriteCalendar);
        json.WriteObjects("services", scenario.Services, WriteService);
        json.WriteAny("providers", scenario.Providers, WriteProvider);
        if (scenario.Logistics is { } logistics)
            json.WriteObject("logistics", () => WriteLogistics(logistics));
        json.WriteAny("materials", scenario.Materials, json.WriteMaterial);
        json.WriteAny("products", scenario.Products, product =>
        {
            json.WriteString("id", product.Id);
            WriteAttributes(product.Attributes);
            json.WriteObjects("steps", product.Steps, WriteStep);
        });
        json.WriteObjects("orders", Allotment.AsStated(scenario).Orders, WriteOrder);
        if (scenario.Rework)
            json.WriteBoolean("rework", true);
        json.WriteEstimate("wait_between", scenario.WaitBetween);
        if (scenario.State.Any)
            json.WriteObject("state", () => WriteState(scenario.State));
        json.WriteAny("pins", scenario.Pins, pin => WriteWork(pin.Order, pin.Step, pin.Pass, pin.Service, pin.Start));
        json.WriteValues("objectives", scenario.Objectives.Select(Names.Name), json.WriteStringValue);
        if (scenario.Limits.Count > 0)
            json.WriteMap("limits", scenario.Limits.ByName(), json.WriteNumber);
        if (scenario.LimitsAt != Level.Nominal)
            json.WriteString("limits_at", scenario.LimitsAt.Name());
        json.WriteIfGiven("plan_on", scenario.StatedPlanOn?.Name());
        if (scenario.Preference is not { Weights.Count: 0, Ahp.Count: 0, Alpha: 1 })
            json.WriteObject("preference", () => WritePreference(scenario.Preference));
        if (scenario.Disruptions.Any)
            json.WriteObject("disruptions", () => WriteDisruptions(scenario.Disruptions));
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

    /// <summary>As a date, wherever that reads back as the very same number.</summary>
    private void WriteInstant(string key, double? time, double? assumed = null)
    {
        if (
            time is { } instant
            && instant != assumed
            && dates?.DateOf(instant) is { Year: < 2500 } date
            && dates.TimeOf(date) == instant
        )
        {
            json.WriteString(key, dates.Iso(instant));
        }
        else
        {
            json.WriteIfGiven(key, time, assumed);
        }
    }

    private void WriteCalendar(ShiftCalendar calendar)
    {
        static string Clock(TimeSpan time) =>
            FormattableString.Invariant(
                $"{(int)time.TotalHours:00}:{time.Minutes:00}{(time.Seconds > 0 ? $":{time.Seconds:00}" : "")}"
            );

        json.WriteString("id", calendar.Id);
        json.WriteIfGiven("time_zone", calendar.TimeZone);
        json.WriteObjects("shifts", calendar.Shifts, shift =>
        {
            json.WriteValues("days", shift.Days.Select(TimeReader.NameOf), json.WriteStringValue);
            json.WriteString("from", Clock(shift.From));
            json.WriteString("to", Clock(shift.To));
        });
        if (calendar.Closed.Count > 0)
        {
            json.WriteValues(
                "closed",
                calendar.Closed.Select(day => day.ToString("O", CultureInfo.InvariantCulture)),
                json.WriteStringValue
            );
        }

        json.WriteAny("extra", calendar.Extra, new ScenarioWriter(json, dates?.In(calendar.TimeZone)).WriteStretch);
    }

    private void WriteStretch(Stretch stretch)
    {
        WriteInstant("from", stretch.From);
        WriteInstant("to", stretch.To);
    }

    private void WriteState(StartingState state)
    {
        void WritePast(PastWork work)
        {
            WriteWork(work.Order, work.Step, work.Pass, work.Service, work.Start);
            WriteInstant("end", work.End);
            json.WriteIfGiven("unit", work.Unit);
            json.WriteAny("with", work.With);
        }

        WriteInstant("now", state.Now, assumed: 0);
        json.WriteAny("finished", state.Finished, WritePast);
        json.WriteAny("running", state.Running, WritePast);
        json.WriteAny("setting_up", state.SettingUp, WritePast);
        json.WriteAny("down", state.Down, outage =>
        {
            json.WriteString("service", outage.Service);
            WriteInstant("since", outage.Since);
            json.WriteEstimate("duration", outage.Duration);
            json.WriteIfGiven("units", outage.Units);
            json.WriteIfGiven("unit", outage.Unit);
        });
    }

    private void WriteWork(string order, string step, int? pass, string? service, double? start)
    {
        json.WriteString("order", order);
        json.WriteString("step", step);
        json.WriteIfGiven("pass", pass);
        json.WriteIfGiven("service", service);
        WriteInstant("start", start);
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
        WriteAttributes(service.Attributes);
        json.WriteAny("maintenance", service.Maintenance, WriteStretch);
        json.WriteAny("setups", service.Setups, setup =>
        {
            json.WriteIfGiven("attribute", setup.Attribute);
            json.WriteIfGiven("direction", setup.Direction?.Name());
            json.WriteIfGiven("from", setup.From);
            json.WriteIfGiven("to", setup.To);
            WriteTimeAndCost(setup.Time, setup.Cost);
            if (setup.Forbidden)
                json.WriteBoolean("forbidden", true);
        });
        if (service.Offers.Count > 0)
        {
            json.WriteMap("offers", service.Offers.Select(offer => (offer.Key, offer.Value)), (kind, offer) =>
                json.WriteObject(kind, () => WriteOffer(offer))
            );
        }
    }

    private void WriteAttributes(IReadOnlyDictionary<string, string> attributes)
    {
        if (attributes.Count > 0)
            json.WriteMap("attributes", attributes.Select(pair => (pair.Key, pair.Value)), json.WriteString);
    }

    private void WriteOffer(Offer offer)
    {
        if (offer.IsSkill)
            return;
        json.WriteEstimate(offer.Rate is null ? "time" : "rate", offer.Rate ?? offer.Time);
        json.WriteIfGiven("lot_exponent", offer.LotExponent, assumed: 1);
        WriteUnlessZero("cost", offer.Cost);
        WriteUnlessZero("fixed_time", offer.FixedTimeEstimate);
        json.WriteIfGiven("fixed_cost", offer.FixedCost, assumed: 0);
        json.WriteIfGiven("quality", offer.Quality, assumed: 1);
        json.WriteIfGiven("reliability", offer.Reliability, assumed: 1);
        json.WriteIfGiven("flexibility", offer.Flexibility, assumed: 1);
        if (offer.With.Count > 0)
            json.WriteValues("with", offer.With, WriteDemand);
    }

    private void WriteDemand(Demand demand)
    {
        if (demand is { Service: { } id, Needs: null, IsForSetup: false })
        {
            json.WriteStringValue(id);
            return;
        }

        json.WriteStartObject();
        json.WriteIfGiven("service", demand.Service);
        json.WriteIfGiven("needs", demand.Needs);
        json.WriteIfGiven("during", demand.IsForSetup ? During.Setup.Name() : null);
        json.WriteEndObject();
    }

    private void WriteTimeAndCost(Estimate time, Estimate cost)
    {
        json.WriteEstimate("time", time);
        WriteUnlessZero("cost", cost);
    }

    private void WriteUnlessZero(string key, Estimate estimate)
    {
        if (estimate.Maximum != 0)
            json.WriteEstimate(key, estimate);
    }

    private void WriteLogistics(Logistics logistics)
    {
        json.WriteIfGiven("origin", logistics.Origin);
        json.WriteIfGiven("destination", logistics.Destination);
        json.WriteIfGiven("speed", logistics.Speed);
        json.WriteIfGiven("cost_per_distance", logistics.CostPerDistance, assumed: 0);
        if (logistics.Default is { } trip)
            json.WriteObject("default", () => WriteTimeAndCost(trip.Time, trip.Cost));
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
        if (step.After is { } after)
            json.WriteValues("after", after, json.WriteStringValue);
        json.WriteIfGiven("needs", step.Needs);
        json.WriteIfGiven("family", step.Family);
        WriteAttributes(step.Attributes);
        json.WriteIfGiven("repeat", step.Repeat, assumed: 1);
        if (!step.Split)
            json.WriteBoolean("split", false);
        if (step.Rework is { } rework)
            json.WriteBoolean("rework", rework);
        json.WriteIfGiven("yield", step.Yield, assumed: 1);
        json.WriteEstimate("wait", step.Wait);
        json.WriteIfGiven("max_wait", step.MaxWait);
        json.WriteIfGiven("overlap", step.Overlap);
        WriteInstant("release", step.Release, assumed: 0);
        json.WriteIfGiven("size", step.Size, assumed: 1);
        if (step.Uses.Count > 0)
            json.WriteMap("uses", step.Uses.Select(use => (use.Key, use.Value)), json.WriteNumber);
        json.WriteAny("steps", step.Steps, WriteStep);
        json.WriteAny("one_of", step.OneOf, route =>
        {
            json.WriteIfGiven("id", route.Id);
            json.WriteIfGiven("chance", route.Chance);
            json.WriteObjects("steps", route.Steps, WriteStep);
        });
        json.WriteAny("options", step.Options, option =>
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
        WriteAttributes(order.Attributes);
        WriteInstant("release", order.Release, assumed: 0);
        json.WriteAny("after", order.After);
        WriteInstant("due", order.Due);
        json.WriteIfGiven("weight", order.Weight, assumed: 1);
        json.WriteIfGiven("late_cost", order.LateCost, assumed: 0);
        WriteInstant("deadline", order.Deadline);
        json.WriteIfGiven("budget", order.Budget);
        json.WriteIfGiven("min_quality", order.MinQuality);
        json.WriteIfGiven("min_reliability", order.MinReliability);
        if (order.DeclineCost is not null)
            json.WriteBoolean("optional", true);
        json.WriteIfGiven("decline_cost", order.DeclineCost);
        if (order.Steps.Count > 0)
            json.WriteObjects("steps", order.Steps, WriteStep);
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
            json.WriteIfGiven("service", outage.Service);
            json.WriteIfGiven("provider", outage.Provider);
            json.WriteIfGiven("units", outage.Units);
            WriteTiming(outage.Timing);
            json.WriteEstimate("every_busy", outage.EveryBusy);
            json.WriteEstimate("duration", outage.Duration);
            json.WriteString("interrupted", outage.Interrupted.Name());
        });
        json.WriteAny("cancellations", disruptions.Cancellations, cancellation =>
            WriteChange("order", cancellation.Order, cancellation.At)
        );
        json.WriteAny("due_changes", disruptions.DueChanges, change =>
        {
            WriteChange("order", change.Order, change.At);
            WriteInstant("due", change.Due);
        });
        json.WriteAny("late_material", disruptions.LateMaterial, late =>
        {
            json.WriteString("order", late.Order);
            json.WriteEstimate("delay", late.Delay);
            json.WriteIfGiven("chance", late.Chance, assumed: 1);
        });
        json.WriteAny("joins", disruptions.Joins, join => WriteChange("service", join.Service, join.At));
        json.WriteAny("leaves", disruptions.Leaves, leave => WriteChange("service", leave.Service, leave.At));
    }

    private void WriteChange(string key, string id, double at)
    {
        json.WriteString(key, id);
        WriteInstant("at", at);
    }

    private void WriteTiming(Timing timing)
    {
        WriteInstant("at", timing.At);
        json.WriteEstimate("every", timing.Every);
        WriteInstant("until", timing.Until);
    }
}
