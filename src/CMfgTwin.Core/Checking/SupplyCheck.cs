namespace CMfgTwin.Core;

/// <summary>A step starts only once all that it awaits beside its own parts is there.</summary>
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
        var completions = trace.Orders.DistinctBy(order => order.Id).ToDictionary(order => order.Id, order => order.Completion);
        foreach (var work in sheet.Listed)
        {
            if (!wasRunning(work))
                Check(sheet, work, OrdersAwaitedBy(work).Select(id => Completion(id, completions.GetValueOrDefault(id))));
            if (work.Step.Wait is null)
                continue;
            var soonest = work.End + sheet.Roads.TimeToComplete(work, estimate => estimate.Minimum);
            if (completions.GetValueOrDefault(work.Order.Id) is { } completion && CheckSheet.Before(completion, soonest))
                sheet.Report("wait", work, $"lets its order be complete at {soonest} at the earliest, and not at {completion}");
        }
    }

    /// <summary>In a plan, at a level of the estimates and with the ends that its work has there.</summary>
    public static IEnumerable<Awaited> AwaitedBy(CheckSheet sheet, CheckedWork work, Level level, Func<CheckedWork, double> endOf)
    {
        double? CompletionOf(string id) =>
            sheet.OrderNamed(id) is { } order
                ? sheet.WorkOf(order).Max(done => (double?)endOf(done) + sheet.Roads.TimeToComplete(done, level))
                : null;

        return OrdersAwaitedBy(work).Select(id => Completion(id, CompletionOf(id)));
    }

    private static IEnumerable<string> OrdersAwaitedBy(CheckedWork work) =>
        work.Stop.After.Contains(null) ? work.Order.After : [];

    private static Awaited Completion(string order, double? at) =>
        new("after", $"order {order} is complete", at ?? double.PositiveInfinity);

    private static void Check(CheckSheet sheet, CheckedWork work, IEnumerable<Awaited> all)
    {
        foreach (var (rule, what, at) in all.Where(awaited => CheckSheet.Before(work.Start, awaited.At)).Distinct())
        {
            if (double.IsFinite(at))
                sheet.Report(rule, work, $"starts at {work.Start}, before {what} at {at}");
            else if (sheet.IsComplete)
                sheet.Report(rule, work, $"must wait until {what}, which never happens");
        }
    }

    /// <summary>Something that must happen before a step starts, in words, and when it does.</summary>
    public readonly record struct Awaited(string Rule, string What, double At);
}
