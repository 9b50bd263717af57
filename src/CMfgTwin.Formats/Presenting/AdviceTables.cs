namespace CMfgTwin.Formats;

/// <summary>
/// An advice as tables. They hold all that the terminal and the report show, so a saved advice can be shown again.
/// </summary>
internal sealed class AdviceTables(IReadOnlyList<Table> tables)
{
    public const string Command = "advise";

    private const string Findings = "findings";
    private const string Remedies = "remedies";
    private const string LoserTable = "losers";

    public IReadOnlyList<Table> All => tables;

    public IEnumerable<(string Lead, string Text)> Sentences =>
        RowsOf(Findings).Select(row => (Text(row, "topic"), Text(row, "finding")));

    /// <summary>Each remedy with its figures and its words.</summary>
    public Table? Figures => tables.FirstOrDefault(table => table is { Name: Remedies, Rows.Count: > 0 });

    public Table? Losers => tables.FirstOrDefault(table => table.Name == LoserTable);

    /// <summary>The few columns that fit a screen.</summary>
    public Table? Overview =>
        Figures is not { } figures
            ? null
            : new Table(
                Remedies,
                figures.Title,
                ["remedy", "", Text(RowsOf(Remedies).First(), "measure"), "95% interval", "change in cost", "orders that lose"],
                [.. RowsOf(Remedies).Select(OverviewOf)]
            )
            {
                Words = 2,
            };

    public IEnumerable<(string Title, string[] Sentences, string Options, string? Command)> Details =>
        from row in RowsOf(Remedies)
        let sentences = new[] { Text(row, "takes"), Text(row, "effect"), Text(row, "who_loses") }
        select (TitleOf(row), sentences, Text(row, "options"), row.GetValueOrDefault("command") as string);

    public static AdviceTables Of(Advice advice, RemedyCommand? command = null)
    {
        var findings = new AdviceAnswer(advice).Sentences().Select(sentence => new object?[] { sentence.Lead, sentence.Text });
        var inShort = new Table(Findings, "In short", ["topic", "finding"], [.. findings]);
        return new([inShort, RemediesOf(advice, command), LosersOf(advice)]);
    }

    private static Table RemediesOf(Advice advice, RemedyCommand? command)
    {
        var unit = new Readout(advice.Standing.Scenario).UnitOf(RemedyWords.MeasureOf(advice.Standing.Yardstick));
        object?[] Row(Remedy remedy, int index)
        {
            var words = new RemedyWords(advice, remedy);
            return
            [
                .. new object?[] { index + 1, words.Title, remedy.Kind.Name(), remedy.Service, remedy.Order, words.Verdict },
                .. new object?[] { remedy.Helps, unit is null ? "gain" : $"gain ({unit})" },
                .. new object?[] { remedy.Gain.Mean, remedy.Gain.CiLow, remedy.Gain.CiHigh },
                .. new object?[] { remedy.Effects[Kpi.Cost].Mean, remedy.Losers.Count },
                .. new object?[] { words.Takes, words.Effect, words.Losers, words.Options, command?.For(remedy, index + 1) },
            ];
        }

        string[] what = ["rank", "remedy", "kind", "service", "order", "verdict", "helps", "measure"];
        string[] figures = ["gain", "ci_low", "ci_high", "change_in_cost", "losers"];
        string[] columns = [.. what, .. figures, "takes", "effect", "who_loses", "options", "command"];
        var title = $"What lowers {RemedyWords.Subject(advice.Standing.Yardstick)}";
        return new Table(Remedies, title, columns, [.. advice.Remedies.Select(Row)]);
    }

    private static Table LosersOf(Advice advice)
    {
        static Share? ShareOf(double? chance) => chance is { } value ? new Share(value) : null;
        var rows =
            from entry in advice.Remedies.Index()
            let title = FormattableString.Invariant($"{entry.Index + 1}. {new RemedyWords(advice, entry.Item).Title}")
            from loser in entry.Item.Losers
            select new object?[]
            {
                title,
                loser.Order,
                loser.Delay.Mean,
                loser.MoreLateness,
                ShareOf(loser.OnTimeBefore),
                ShareOf(loser.OnTimeAfter),
            };
        string[] columns = ["remedy", "order", "delay", "more_lateness", "on_time_without", "on_time_with"];
        return new Table(LoserTable, "Who loses", columns, [.. rows])
        {
            Note = "The orders that a remedy delays by more than chance. "
                + $"Times are means, in {advice.Standing.Scenario.Units.Time}.",
        };
    }

    private static string Text(Dictionary<string, object?> row, string column) =>
        TableFormat.Readable(row.GetValueOrDefault(column));

    private static string TitleOf(Dictionary<string, object?> row) => $"{Text(row, "rank")}. {Text(row, "remedy")}";

    private static object?[] OverviewOf(Dictionary<string, object?> row)
    {
        var (low, high) = (Text(row, "ci_low"), Text(row, "ci_high"));
        var interval = low == high ? "" : $"{low} to {high}";
        var (cost, losers) = (Text(row, "change_in_cost"), Text(row, "losers"));
        return [TitleOf(row), Text(row, "verdict"), Text(row, "gain"), interval, cost, losers];
    }

    private IEnumerable<Dictionary<string, object?>> RowsOf(string name) =>
        from table in tables
        where table.Name == name
        from row in table.Rows
        select table.Columns.Zip(row).ToDictionary();
}
