using System.Text.Json;
using CMfgTwin.Solvers;

namespace CMfgTwin.Formats;

/// <summary>The keys "moved" and "changed", which a document has if its plan was made from an earlier one.</summary>
internal static class ChangeFormat
{
    public static void WriteChanges(this Utf8JsonWriter json, Planning planning, StudyResult? study = null)
    {
        if (planning.Changes is not { } changes)
            return;
        var (dates, orders) = (Dates.Of(planning.Scenario), OrderChange.AllOf(changes, planning.Chosen, study));
        json.WriteObjects("moved", changes.Moved, move => WriteMove(json, move, dates));
        json.WriteObject("changed", () =>
        {
            json.WriteNumber("shared_steps", changes.SharedSteps);
            json.WriteNumber("added_steps", changes.AddedSteps);
            json.WriteValues("new_orders", changes.NewOrders, json.WriteStringValue);
            json.WriteValues("finished_orders", changes.FinishedOrders, json.WriteStringValue);
            json.WriteValues("gone_orders", changes.GoneOrders, json.WriteStringValue);
            json.WriteValues("declined_orders", changes.DeclinedOrders, json.WriteStringValue);
            json.WriteValues("rerouted_orders", changes.ReroutedOrders, json.WriteStringValue);
            json.WriteObjects("orders", orders, order => WriteOrder(json, order, dates));
        });
    }

    /// <summary>Null for a document without them.</summary>
    public static PlanChanges? Read(Fields keys)
    {
        var moved = keys["moved"].Objects(ReadMove);
        return keys["changed"].IsGiven ? keys["changed"].Object(changed => Read(changed, moved)) : null;
    }

    private static PlanChanges Read(Fields keys, List<MovedStep> moved)
    {
        List<string> Ids(string key) => keys[key].List(id => id.Text() ?? "");
        return new PlanChanges(moved)
        {
            SharedSteps = keys["shared_steps"].Count() ?? 0,
            AddedSteps = keys["added_steps"].Count() ?? 0,
            NewOrders = Ids("new_orders"),
            FinishedOrders = Ids("finished_orders"),
            GoneOrders = Ids("gone_orders"),
            DeclinedOrders = Ids("declined_orders"),
            ReroutedOrders = Ids("rerouted_orders"),
            Orders = keys["orders"].Objects(ReadOrder),
        };
    }

    private static void WriteMove(Utf8JsonWriter json, MovedStep move, Dates? dates)
    {
        json.WriteString("order", move.After.Order);
        json.WriteString("step", move.After.Step);
        json.WriteIfGiven("pass", move.After.Pass);
        foreach (var (prefix, operation) in new[] { ("old_", move.Before), ("", move.After) })
        {
            json.WriteString(prefix + "service", operation.Service);
            json.WriteIfGiven(prefix + "unit", operation.Unit);
            json.WriteInstant(prefix + "start", operation.Start, dates);
        }

        json.WriteBoolean("forced", move.IsForced);
        json.WriteString("reason", move.Reason);
    }

    private static MovedStep ReadMove(Fields keys)
    {
        var (order, step) = (keys["order"].Text() ?? "", keys["step"].Text() ?? "");
        Operation With(string prefix) =>
            new(order, step, keys[prefix + "service"].Text() ?? "", keys[prefix + "start"].Number() ?? 0)
            {
                Pass = keys["pass"].Count(),
                Unit = keys[prefix + "unit"].Count(),
            };

        return new MovedStep(With("old_"), With(""), keys["reason"].Text() ?? "") { IsForced = keys["forced"].Flag() ?? false };
    }

    private static void WriteOrder(Utf8JsonWriter json, OrderChange order, Dates? dates)
    {
        json.WriteString("id", order.Before.Id);
        json.WriteInstant("old_due", order.Before.Due, dates);
        json.WriteInstant("due", order.Due, dates);
        json.WriteInstant("old_planned", order.Before.Planned, dates);
        json.WriteInstant("planned", order.Planned, dates);
        json.WriteNumberOrNull("slip", order.Slip);
        json.WriteBoolean("newly_late", order.IsNewlyLate);
        if (order.Before.Promises.Count > 0)
        {
            json.WriteNumberOrNull("old_on_time", order.Before.OnTime);
            json.WritePromises(order.Before.Promises.Select(promise => (promise.Key, promise.Value)), dates, "old_promise");
        }

        if (order.Studied is not { } studied)
            return;
        json.WriteNumberOrNull("on_time", studied.OnTime?.Mean);
        json.WritePromises(studied.Promises, dates);
    }

    private static EarlierOrder ReadOrder(Fields keys)
    {
        var levels = keys["old_promise"].IsGiven ? OrderResult.PromiseLevels : [];
        double? PromiseAt(int percent) => keys["old_promise"].Object(promise => promise[StudyFormat.KeyOf(percent)].Number());
        return new EarlierOrder(keys["id"].Text() ?? "")
        {
            Planned = keys["old_planned"].Number(),
            Due = keys["old_due"].Number(),
            OnTime = keys["old_on_time"].Number(),
            Promises = levels.ToDictionary(percent => percent, PromiseAt),
        };
    }
}
