namespace CMfgTwin.Formats;

/// <summary>The dates that can be promised for each order, for the terminal, the report and the live page.</summary>
internal static class PromiseTable
{
    /// <summary>Stands in place of the chance of being on time.</summary>
    public const string Done = "done";

    private const string NoDate = "A dash for a date: the order is cancelled or stays unfinished too often to be that sure.";

    private const string Corrected = "A corrected date allows for how such promises fared in the shop's back-test.";

    /// <summary>The orders least likely to be on time come first, and those that are done last.</summary>
    public static Table Of(string title, IEnumerable<OrderResult> orders, string policy, Readout readout)
    {
        var shown = orders.Where(IsShown).OrderBy(order => (order.IsDone, order.OnTime?.Mean ?? 2)).ToList();
        var mayNotFinish = shown.Exists(order => order.Finishes?.Mean < 1);
        string[] IfSomeMayNotFinish(string text) => mayNotFinish ? [text] : [];
        var isCorrected = shown.Exists(order => order.CorrectedPromises.Count > 0);
        string[] IfCorrected(string text) => isCorrected ? [text] : [];
        object?[] Row(OrderResult order) =>
            [
                order.Id,
                .. IfCorrected(order.IsDone ? "" : "simulated"),
                DueOf(order, readout),
                order.IsDone ? Done : Readout.Percent(order.OnTime?.Mean),
                .. IfSomeMayNotFinish(Readout.Percent(order.Finishes?.Mean)),
                .. order.Promises.Select(promise => readout.Promised(promise.Time)),
            ];

        // The chances are the simulation's, so a corrected row has dates alone.
        object?[] CorrectedRow(OrderResult order) =>
            [
                order.Id,
                "corrected",
                "",
                "",
                .. IfSomeMayNotFinish(""),
                .. order.CorrectedPromises.Select(promise => readout.Promised(promise.Time)),
            ];
        object?[][] Rows(OrderResult order) =>
            order.CorrectedPromises.Count > 0 ? [Row(order), CorrectedRow(order)] : [Row(order)];

        string[] columns =
        [
            "order",
            .. IfCorrected("dates"),
            readout.InstantLabel("due"),
            "on time",
            .. IfSomeMayNotFinish("finishes"),
            .. OrderResult.PromiseLevels.Select(chance => readout.InstantLabel($"{chance}% sure")),
        ];
        List<string> notes = [.. IfSomeMayNotFinish(NoDate), .. IfCorrected(Corrected)];
        if (PolicyCondition.Of(policy, readout.Scenario) is { } condition)
            notes.Add(condition);
        return new Table("orders", title, columns, [.. shown.SelectMany(Rows)])
        {
            Words = isCorrected ? 2 : 1,
            Note = notes.Count > 0 ? string.Join(' ', notes) : null,
        };
    }

    /// <summary>As in "8", or "8 (70%), 20 (30%)" where only some futures saw the date change.</summary>
    private static string DueOf(OrderResult order, Readout readout)
    {
        var withShares = order.Dues.Select(judged => $"{readout.Due(judged.Due)} ({Readout.Percent(judged.Share)})");
        return order.Dues.Count == 0 ? readout.Due(order.Due) : string.Join(", ", withShares);
    }

    /// <summary>Those of a stream are not, nor those that are declined or always cancelled.</summary>
    private static bool IsShown(OrderResult order) =>
        order is { Stream: null, CancelledShare: < 1 }
        && (order.Completion.N > 0 || order.OnTime is not null || order.Finishes is not null);
}
