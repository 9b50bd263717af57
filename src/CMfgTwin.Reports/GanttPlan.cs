using System.Text.Json;
using CMfgTwin.Solvers;

namespace CMfgTwin.Reports;

/// <summary>What a Gantt chart shows of the plan: its orders, its work with what is under way, and what stands still.</summary>
internal sealed class GanttPlan(Utf8JsonWriter json, GanttBars bars, OperationBars operations, PlanOutlook outlook)
{
    /// <summary>What has no end is drawn up to the horizon.</summary>
    public void Write(double horizon, IEnumerable<MovedStep> moved)
    {
        // Work that waits for good is drawn as far as it has come.
        Operation[] running = [.. outlook.Running.Select(work => work with { End = work.End ?? outlook.Now })];
        Operation[] settingUp = [.. outlook.SettingUp.Select(work => work with { End = work.End ?? outlook.Now })];

        WriteOrders();
        bars.Write("planned", [.. WorkBars(running).Select(Begun), .. WithMoves(WorkBars(outlook.Plan.Operations), moved)]);
        bars.Write(
            "setups",
            [
                .. SetupBars(settingUp, outlook.Changes.OfUnderWay).Select(Begun),
                .. SetupBars(outlook.Plan.Setups, outlook.Changes.OfPlanned),
            ]
        );
        bars.Write("waits", operations.OfWaits([.. running, .. outlook.Plan.Operations]));
        bars.Write("stoppages", outlook.Stoppages, stoppage => bars.RowsOf(stoppage.Service, stoppage.Unit), stoppage =>
        {
            bars.WriteSpan(stoppage.Start, stoppage.End ?? Math.Max(horizon, stoppage.Start));
            json.WriteString("kind", stoppage.Kind.Name());
            json.WriteBoolean("forGood", stoppage.End is null);
        });
    }

    private static OperationBar Begun(OperationBar bar) => bar with { IsUnderWay = true };

    private IEnumerable<OperationBar> WithMoves(IEnumerable<OperationBar> all, IEnumerable<MovedStep> moved)
    {
        var readout = new Readout(outlook.Scenario);
        var moves = moved.ToDictionary(move => StepAddress.Of(move.After));
        return all.Select(bar =>
        {
            if (bar.IsHelp || !moves.TryGetValue(StepAddress.Of(bar.Operation), out var move))
                return bar;
            var place = $"{Readout.UnitName(move.Before.Service, move.Before.Unit)} at {readout.Moment(move.Before.Start)}";
            return bar with { IsMoved = true, Notes = [.. bar.Notes, $"moved from {place}", move.Reason] };
        });
    }

    private IEnumerable<OperationBar> WorkBars(IReadOnlyList<Operation> work) =>
        from bar in operations.OfWork(work)
        let before = bar.IsHelp ? [] : outlook.Flow.Before(StepAddress.Of(bar.Operation))
        select bar with { After = [.. before.Select(waypoint => waypoint.Step).OfType<StepAddress>()] };

    private IEnumerable<OperationBar> SetupBars(
        IEnumerable<Operation> setups,
        Func<Operation, IEnumerable<SetupChange>> changes
    ) =>
        from bar in operations.OfSetups(setups)
        select bar with { Notes = [.. changes(bar.Operation).Select(change => change.Text), .. bar.Notes] };

    /// <summary>A made order has the colour of its customer's order, and is followed with it.</summary>
    private void WriteOrders()
    {
        var colours = outlook.Orders.Where(order => !order.IsMade).Index().ToDictionary(one => one.Item.Id, one => one.Index);
        json.WriteObjects("orders", outlook.Orders.Where(order => order.Fate != OrderFate.Done), order =>
        {
            var customer = outlook.CustomerOf(order).Id;
            json.WriteString("id", order.Id);
            json.WriteNumber("colour", colours.GetValueOrDefault(customer));
            json.WriteIfGiven("madeFor", order.IsMade ? customer : null);
            json.WriteIfGiven("product", order.Terms.Product);
            json.WriteNumber("quantity", order.Terms.Quantity);
            json.WriteNumber("release", order.Release);
            json.WriteIfGiven("due", order.Due);
            json.WriteIfGiven("end", order.End);
            json.WriteIfGiven("lateBy", order.LateBy);
        });
    }
}
