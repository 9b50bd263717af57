namespace CMfgTwin.Core;

/// <summary>A step starts only once all that it awaits beside its own parts is there: other orders, and materials.</summary>
/// <remarks>Which supply feeds which step is settled before any plan, so it takes the <see cref="Allotment"/> as given.</remarks>
internal static class SupplyCheck
{
    public static void ForPlan(CheckSheet sheet)
    {
        foreach (var work in sheet.Listed)
            Check(sheet, work, AwaitedBy(sheet, work, Level.Nominal, other => other.End));
    }

    /// <summary>A trace says when its orders were complete. That must leave the time for their last waits and trips.</summary>
    public static void ForTrace(CheckSheet sheet, Trace trace, Func<CheckedWork, bool> wasRunning)
    {
        var supplies = trace.Supplies.ToLookup(supply => (supply.Order, supply.Material, supply.Receipt));
        var completions = trace.Orders.DistinctBy(order => order.Id).ToDictionary(order => order.Id, order => order.Completion);
        foreach (var work in sheet.Listed)
        {
            // A delivery comes when the trace says, but no sooner than it can.
            double TimeOf(Delivery delivery) =>
                supplies[(work.Order.Id, delivery.Material, delivery.Receipt)]
                    .Select(supply => supply.At ?? 0)
                    .Append(delivery.From + delivery.Time.Minimum)
                    .Max();

            if (!wasRunning(work))
                Check(sheet, work, AwaitedBy(work, completions.GetValueOrDefault, TimeOf));
            if (work.Step.Wait is null)
                continue;
            var soonest = work.End + sheet.Roads.TimeToComplete(work, estimate => estimate.Minimum);
            if (completions.GetValueOrDefault(work.Order.Id) is { } completion && CheckSheet.Before(completion, soonest))
                sheet.Report("wait", work, $"lets its order be complete at {soonest} at the earliest, and not at {completion}");
        }
    }

    /// <summary>In a plan, at a level of the estimates and with the ends that its work has there.</summary>
    public static IEnumerable<Condition> AwaitedBy(
        CheckSheet sheet,
        CheckedWork work,
        Level level,
        Func<CheckedWork, double> endOf
    )
    {
        double? CompletionOf(string id) =>
            sheet.OrderNamed(id) is { } order
                ? sheet.WorkOf(order).Max(done => (double?)endOf(done) + sheet.Roads.TimeToComplete(done, level))
                : null;

        return AwaitedBy(work, CompletionOf, delivery => ExpectedTimeOf(delivery, sheet.Scenario.State.Now, level));
    }

    /// <summary>One that is overdue takes its mean remaining time.</summary>
    private static double ExpectedTimeOf(Delivery delivery, double now, Level level)
    {
        var (time, passed) = (delivery.Time, now - delivery.From);
        return CheckSheet.Before(time.Nominal, passed) ? now + time.MeanRemaining(passed) : delivery.From + time.At(level);
    }

    /// <summary>An order's first steps await the orders that it comes after. Any step awaits its shares of materials.</summary>
    private static IEnumerable<Condition> AwaitedBy(
        CheckedWork work,
        Func<string, double?> completionOf,
        Func<Delivery, double> timeOf
    )
    {
        foreach (var order in work.Stop.After.Contains(null) ? work.Order.After : [])
            yield return new Condition("after", $"order {order} is complete", completionOf(order));
        foreach (var share in work.Order.Shares.Where(share => (share.Step, share.Pass) == (work.Step.Id, work.Pass)))
        {
            if (share.MadeBy is { } maker)
                yield return new Condition("material", $"order {maker} has made its {share.Material}", completionOf(maker));
            else if (share.Delivery is { } delivery)
                yield return new Condition("material", $"its {share.Material} comes", timeOf(delivery));
            else if (share.IsLacking)
                yield return new Condition("material", $"its {share.Material} comes", null);
        }
    }

    private static void Check(CheckSheet sheet, CheckedWork work, IEnumerable<Condition> all)
    {
        var unmet = all.Where(awaited => CheckSheet.Before(work.Start, awaited.At ?? double.MaxValue));
        foreach (var (rule, what, at) in unmet.Distinct())
        {
            if (at is not null)
                sheet.Report(rule, work, $"starts at {work.Start}, before {what} at {at}");
            else if (sheet.IsComplete)
                sheet.Report(rule, work, $"must wait until {what}, which never happens");
        }
    }

    /// <summary>Something that must happen before a step starts, in words, and when it does. Null for never.</summary>
    public readonly record struct Condition(string Rule, string What, double? At);
}
