using CMfgTwin.Solvers;

namespace CMfgTwin.Formats;

/// <summary>What has changed since the earlier plan, for the terminal, the report, the workbook and moved.csv.</summary>
internal sealed class ChangeTables
{
    public const string Title = "Since the earlier plan";

    private const int MostOrdersNamed = 5;
    private const string NewlyLate = "now late";

    /// <summary>In seconds. Sheets hold their dates to the minute, so a smaller slip may be rounding.</summary>
    private const double LeastSlip = 60;

    private readonly PlanChanges changes;
    private readonly Readout readout;
    private readonly Dates? dates;
    private readonly double secondsPerUnit;
    private readonly List<OrderChange> all;
    private readonly bool comparesPromises;

    private ChangeTables(PlanChanges changes, Planning planning, StudyResult? study)
    {
        (this.changes, readout, dates) = (changes, new Readout(planning.Scenario), Dates.Of(planning.Scenario));
        all = OrderChange.AllOf(changes, planning.Chosen, study);
        secondsPerUnit = planning.Scenario.Units.Seconds;
        comparesPromises = all.Exists(order => order is { Studied: not null, Before.Promises.Count: > 0 });
    }

    private string[] EndColumns =>
        [.. ((string[])["due", "was planned", "is planned"]).Select(readout.InstantLabel), readout.Label("slip")];

    private string[] PromiseColumns =>
        [
            readout.InstantLabel(FormattableString.Invariant($"was {OrderChange.ComparedPromise}% sure")),
            readout.InstantLabel(FormattableString.Invariant($"is {OrderChange.ComparedPromise}% sure")),
            $"promise {readout.Label("slip")}",
            "was on time",
            "is on time",
        ];

    /// <summary>Null unless the plan was made from an earlier one.</summary>
    public static ChangeTables? Of(Planning planning, StudyResult? study = null) =>
        planning.Changes is { } changes ? new ChangeTables(changes, planning, study) : null;

    /// <summary>One on the orders, one on the steps, and one on the orders' ends.</summary>
    public string[] Sentences() =>
        all.Count == 0 ? [OrdersSentence(), StepsSentence()] : [OrdersSentence(), StepsSentence(), EndsSentence()];

    /// <summary>The first so many, by their new starts.</summary>
    public Table Moves(int most)
    {
        string PlaceOf(Operation operation) =>
            $"{Readout.UnitName(operation.Service, operation.Unit)} at {readout.Moment(operation.Start)}";
        object?[] Row(MovedStep move) =>
            [move.After.Order, Readout.StepOf(move.After), PlaceOf(move.Before), PlaceOf(move.After), move.Reason];

        string[] columns = ["order", "step", "was on", "is on", "why"];
        var left = changes.Moved.Count - most;
        return new Table("moved", "Steps that moved", columns, [.. changes.Moved.Take(most).Select(Row)])
        {
            Note = left > 0 ? $"… and {Readout.Count(left, "more step")}, in {ResultFiles.MoveTable}." : null,
        };
    }

    /// <summary>The orders whose planned ends have changed, the largest slip first.</summary>
    public Table Orders()
    {
        object?[] Row(OrderChange order) =>
            [
                order.Before.Id,
                order.IsNewlyLate ? NewlyLate : "",
                readout.Due(order.Due),
                readout.Instant(order.Before.Planned),
                readout.Instant(order.Planned),
                Signed(order.Slip),
            ];

        var rows = all.Where(order => order.IsNewlyLate || Shows(order.Slip)).OrderByDescending(order => order.Slip).Select(Row);
        return new Table("ends", "Planned ends that changed", ["order", "", .. EndColumns], [.. rows]) { Words = 2 };
    }

    /// <summary>The same for the promises. It has no rows unless both results are of a study.</summary>
    public Table Promises()
    {
        object?[] Row(OrderChange order) =>
            [
                order.Before.Id,
                order.IsNewlyLate ? NewlyLate : "",
                readout.Promised(order.EarlierPromise),
                readout.Promised(order.Promise),
                Signed(order.PromiseSlip),
                Readout.Percent(order.Before.OnTime),
                Readout.Percent(order.Studied?.OnTime?.Mean),
            ];

        bool HasChanged(OrderChange order) =>
            Shows(order.PromiseSlip)
            || (order.Promise is null) != (order.EarlierPromise is null)
            || order.Before.OnTime != order.Studied?.OnTime?.Mean;
        var rows = all.Where(order => comparesPromises && HasChanged(order)).Select(Row);
        return new Table("promises", "Promises that changed", ["order", "", .. PromiseColumns], [.. rows]) { Words = 2 };
    }

    public Table MovesForPrograms()
    {
        object?[] Cells(Operation operation) => [operation.Service, operation.Unit, operation.Start, dates?.Iso(operation.Start)];
        object?[] NameOf(Operation operation) => [operation.Order, operation.Step, operation.Pass];
        object?[] Row(MovedStep move) =>
            [.. NameOf(move.After), .. Cells(move.Before), .. Cells(move.After), move.IsForced, move.Reason];

        string[] place = ["service", "unit", "start", "start_date"];
        string[] columns = ["order", "step", "pass", .. place.Select(name => "old_" + name), .. place, "forced", "reason"];
        return new Table("moved", "", columns, [.. changes.Moved.Select(Row)]);
    }

    /// <summary>The moves, and all orders that both plans have, with dates as a spreadsheet holds them.</summary>
    public Table[] ForWorkbook()
    {
        static object? Chance(double? share) => share is { } known ? new Share(known) : null;
        object?[] Cells(Operation operation) =>
            [Readout.UnitName(operation.Service, operation.Unit), readout.InstantCell(operation.Start)];
        object?[] MoveRow(MovedStep move) =>
            [move.After.Order, Readout.StepOf(move.After), .. Cells(move.Before), .. Cells(move.After), move.Reason];
        object?[] OrderRow(OrderChange order) =>
            [
                order.Before.Id,
                order.IsNewlyLate ? NewlyLate : null,
                readout.InstantCell(order.Due),
                readout.InstantCell(order.Before.Planned),
                readout.InstantCell(order.Planned),
                order.Slip,
                .. IfPromised(
                    readout.PromisedCell(order.EarlierPromise),
                    readout.PromisedCell(order.Promise),
                    order.PromiseSlip,
                    Chance(order.Before.OnTime),
                    Chance(order.Studied?.OnTime?.Mean)
                ),
            ];

        string[] columns = ["order", "step", "was on", "was to start", "is on", "is to start", "why"];
        return
        [
            new Table("moved", "", columns, [.. changes.Moved.Select(MoveRow)]),
            new Table("changed", "", ["order", "mark", .. EndColumns, .. IfPromised(PromiseColumns)], all.ConvertAll(OrderRow)),
        ];
    }

    private static string Named(IReadOnlyList<string> ids)
    {
        var more = ids.Count > MostOrdersNamed ? $" and {Readout.Number(ids.Count - MostOrdersNamed)} more" : "";
        return string.Join(", ", ids.Take(MostOrdersNamed)) + more;
    }

    /// <summary>To one decimal, or to two digits where it is below 1.</summary>
    private static string Signed(double? slip)
    {
        if (slip is not { } known || known == 0)
            return Readout.Number(slip);
        var size = Math.Abs(known);
        return (known > 0 ? "+" : "-") + Readout.Number(size >= 1 ? Math.Round(size, 1) : Readout.TwoDigits(size));
    }

    private T[] IfPromised<T>(params T[] cells) => comparesPromises ? cells : [];

    private bool Shows(double? slip) => Math.Abs(slip ?? 0) * secondsPerUnit >= LeastSlip;

    private string OrdersSentence()
    {
        (IReadOnlyList<string> Ids, string Words)[] kinds =
        [
            (changes.NewOrders, "new"),
            (changes.FinishedOrders, "finished"),
            (changes.GoneOrders, "gone"),
            (changes.DeclinedOrders, "now declined"),
            (changes.ReroutedOrders, "with other steps"),
        ];
        var parts = kinds
            .Where(kind => kind.Ids.Count > 0)
            .Select(kind => $"{Readout.Number(kind.Ids.Count)} {kind.Words} ({Named(kind.Ids)})")
            .ToList();
        return parts.Count > 0 ? $"Orders: {string.Join(", ", parts)}." : "No order is new, finished or gone.";
    }

    private string StepsSentence()
    {
        var (count, shared) = (changes.Moved.Count, Readout.Count(changes.SharedSteps, "step"));
        var added = changes.AddedSteps > 0 ? $" Added to orders that it had: {Readout.Count(changes.AddedSteps, "step")}." : "";
        if (count == 0)
            return $"Nothing moved, of {shared} still to start.{added}";
        var forced = changes.Moved.Count(move => move.IsForced);
        var share = Readout.Percent((double)count / changes.SharedSteps);
        var reasons = $"{Readout.Number(forced)} by force and {Readout.Number(count - forced)} for a gain";
        return $"Moved: {Readout.Number(count)} of {shared} still to start ({share}), {reasons}.{added}";
    }

    private string EndsSentence()
    {
        if (all.TrueForAll(order => order.Before.Planned is null))
            return "The earlier plan does not tell when its orders were to end, so their ends are not compared.";
        var slips = all.Select(order => order.Slip).Where(Shows).ToList();
        var (later, sooner) = (slips.Count(slip => slip > 0), slips.Count(slip => slip < 0));
        List<string> late = [.. all.Where(order => order.IsNewlyLate).Select(order => order.Before.Id)];
        var ends = later + sooner == 0
            ? "Every order is planned to end when it was."
            : $"Planned to end later: {Readout.Count(later, "order")}; sooner: {Readout.Number(sooner)}.";
        return late.Count == 0 ? ends : $"{ends} Now late, and not before: {Named(late)}.";
    }
}
