namespace CMfgTwin.Formats;

/// <summary>What a plan means for the customers' orders, in a few sentences and a table.</summary>
internal sealed class PlanSummary(PlanOutlook outlook)
{
    private const int LateOrdersNamed = 3;

    private readonly Readout readout = new(outlook.Scenario);

    /// <summary>Those that never end come first, then the latest, and those that are over last.</summary>
    private readonly List<PlannedOrder> orders =
    [
        .. outlook
            .Orders.Where(order => !order.IsMade)
            .OrderBy(order => order.Fate == OrderFate.Done)
            .ThenBy(order => order.End is not null)
            .ThenByDescending(order => order.LateBy)
            .ThenBy(order => order.End),
    ];

    private List<PlannedOrder> Open => orders.FindAll(order => order.Fate == OrderFate.Planned);

    /// <summary>The sentences that open the results. A study tells of dates by itself.</summary>
    public static IEnumerable<(string Lead, string Text)> AnswerOf(RunResults found, PlanOutlook outlook)
    {
        var answer = new Answer(found.Planning, found.Study).Sentences(found.Examples);
        return found.IsPlanAlone ? answer.Concat(new PlanSummary(outlook).Sentences()) : answer;
    }

    public Table ForPeople()
    {
        string[] columns = ["order", "product", "quantity", readout.InstantLabel("due"), readout.InstantLabel("planned end")];
        object?[] Row(PlannedOrder order) =>
            [
                order.Id,
                order.Terms.Product ?? "",
                order.Terms.Quantity,
                readout.Due(order.Due),
                EndText(order),
                order.LateBy is null ? "" : Readout.Number(order.LateBy),
            ];

        return new Table("due dates", "The orders", [.. columns, LateHeading], orders.ConvertAll(Row)) { Words = 2 };
    }

    /// <summary>For a sheet whose instants the function turns into cells.</summary>
    public Table ForWorkbook(Func<double?, object?> when)
    {
        object?[] Row(PlannedOrder order) =>
            [
                order.Id,
                order.Terms.Product,
                order.Terms.Quantity,
                when(order.Due),
                when(order.End),
                order.LateBy,
                FateText(order),
            ];

        string[] columns = ["order", "product", "quantity", "due", "planned end", LateHeading, "status"];
        return new Table("due dates", "", columns, orders.ConvertAll(Row));
    }

    private string LateHeading => $"late by ({readout.TimeUnit})";

    private static string FateText(PlannedOrder order) => order.Fate == OrderFate.Stuck ? "cannot finish" : order.Fate.Name();

    private string EndText(PlannedOrder order) =>
        order.Fate switch
        {
            OrderFate.Planned => readout.ExactInstant(order.End),
            OrderFate.Done => $"done {readout.ExactInstant(order.End)}",
            _ => FateText(order),
        };

    private IEnumerable<(string Lead, string Text)> Sentences()
    {
        yield return ("When it is done.", string.Join(' ', Ends()));
        if (Open.Count > 0)
            yield return ("What is late.", Lateness());
        if (string.Join(' ', Present()) is { Length: > 0 } present)
            yield return ("Right now.", present);
    }

    private IEnumerable<string> Ends()
    {
        var last = readout.Moment(Open.Max(order => order.End));
        yield return Open switch
        {
            [] => "No order is left to plan.",
            [var only] => $"{only.Id} ends at {last}.",
            _ => $"The last of {Readout.Count(Open.Count, "open order")} ends at {last}.",
        };
        if (NamesOf(OrderFate.Declined) is { Length: > 0 } declined)
            yield return $"The plan declines {declined}.";
        if (NamesOf(OrderFate.Stuck) is { Length: > 0 } stuck)
            yield return $"{stuck} can never finish.";
    }

    private string NamesOf(OrderFate fate) => Answer.Join(orders.Where(order => order.Fate == fate).Select(order => order.Id));

    private string Lateness()
    {
        var dated = Open.FindAll(order => order.Due is not null);
        var late = dated.FindAll(order => order.LateBy is not null);
        if (dated.Count == 0)
            return "No open order has a due date.";
        if (late.Count == 0)
        {
            var closest = dated.OrderBy(order => order.Due - order.End).First();
            return $"Nothing. The closest is {closest.Id}, with {Length(closest.Due - closest.End)} to spare.";
        }

        var named = Answer.Join(late.Take(LateOrdersNamed).Select(order => $"{order.Id} by {Length(order.LateBy)}"));
        var share = $"{Readout.Number(late.Count)} of {Readout.Count(dated.Count, "order")} with a due date";
        return late.Count > LateOrdersNamed ? $"{share}, above all {named}." : $"{share}: {named}.";
    }

    private IEnumerable<string> Present()
    {
        List<string> begun = [];
        if (outlook.Running.Count > 0)
            begun.Add(Readout.Count(outlook.Running.Count, "step"));
        if (outlook.SettingUp.Count > 0)
            begun.Add(Readout.Count(outlook.SettingUp.Count, "set-up"));
        var verb = outlook.Running.Count + outlook.SettingUp.Count == 1 ? "is" : "are";
        if (begun.Count > 0)
            yield return $"At {readout.Moment(outlook.Now)}, {Answer.Join(begun)} {verb} under way.";

        var down = outlook.Stoppages.Where(stoppage => stoppage.Kind == StoppageKind.Down).Select(DownText).ToList();
        if (down.Count > 0)
            yield return $"Down: {Answer.Join(down)}.";
    }

    private string DownText(Stoppage down)
    {
        var until = down.End is null ? "with no end in sight" : $"until {readout.Moment(down.End)}";
        return $"{Readout.UnitName(down.Service, down.Unit)} {until}";
    }

    private string Length(double? time) => $"{Readout.Number(time)} {readout.TimeUnit}";
}
