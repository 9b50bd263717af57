namespace CMfgTwin.Formats;

/// <summary>Which supply feeds which step of a plan, for programs and for people.</summary>
internal sealed class SupplyTables(Plan plan)
{
    private const string Name = "supplies";

    /// <summary>A large plant has thousands, and a page is for the few that matter.</summary>
    private const int MostRowsRead = 200;

    /// <summary>All of them, with the keys that the JSON has.</summary>
    public Table ForPrograms()
    {
        var dates = Dates.Of(plan.Problem.Scenario);
        object?[] Row(Supply supply) =>
            [
                supply.Order,
                supply.Step,
                supply.Pass,
                supply.Material,
                supply.Quantity,
                supply.Source.Name(),
                supply.Receipt,
                supply.MadeBy,
                supply.At,
                supply.At is { } at ? dates?.Iso(at) : null,
            ];

        string[] columns = ["order", "step", "pass", "material", "quantity", "source", "receipt", "made_by", "at", "at_date"];
        return new Table(Name, "", columns, [.. plan.Supplies.Select(Row)]);
    }

    /// <summary>All of them, for a sheet whose instants the function turns into cells.</summary>
    public Table ForWorkbook(Func<double?, object?> when) =>
        new(Name, "", [.. Columns, "there at", "needed at"], [.. plan.Supplies.Select(supply => RowOf(supply, when))]);

    /// <summary>By the time that each has to spare, so that stock comes last.</summary>
    public Table ForPeople()
    {
        var readout = new Readout(plan.Problem.Scenario);
        var shown = plan.Supplies.OrderBy(supply => StartOf(supply) - supply.At ?? double.PositiveInfinity).Take(MostRowsRead);
        var cut = plan.Supplies.Count > MostRowsRead ? $" The others are in {ResultFiles.SupplyTable}." : "";
        return new Table(
            Name,
            "Which supply feeds which order",
            [.. Columns, readout.InstantLabel("there at"), readout.InstantLabel("needed at")],
            [.. shown.Select(supply => RowOf(supply, readout.Instant))]
        )
        {
            Note = "Those with the least time to spare come first." + cut,
        };
    }

    private static string[] Columns => ["order", "step", "material", "from", "quantity"];

    private Dictionary<(string Order, string Step, int? Pass), Operation> Operations =>
        field ??= plan.Operations.ToDictionary(operation => (operation.Order, operation.Step, operation.Pass));

    private static string SourceOf(Supply supply) =>
        supply.Receipt is { } receipt ? FormattableString.Invariant($"receipt {receipt}") : supply.MadeBy ?? supply.Source.Name();

    private double StartOf(Supply supply) => Operations[(supply.Order, supply.Step, supply.Pass)].Start;

    private object?[] RowOf(Supply supply, Func<double?, object?> when) =>
        [
            supply.Order,
            supply.Pass is { } pass ? FormattableString.Invariant($"{supply.Step} ({pass})") : supply.Step,
            supply.Material,
            SourceOf(supply),
            supply.Quantity,
            when(supply.At),
            when(StartOf(supply)),
        ];
}
