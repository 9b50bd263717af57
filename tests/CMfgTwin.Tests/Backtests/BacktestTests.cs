using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

public sealed class BacktestTests : IDisposable
{
    /// <summary>Three orders a day for 40 days, each of which takes about five days.</summary>
    private static readonly List<InventedRow> Rows = InventedLog.Rows(orders: 120, every: 8, longestWait: 120);

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task No_later_row_reaches_a_forecast(bool hasRoutes)
    {
        // The last cut-off is 2 February, hour 672.
        const double Last = 672;
        var (known, later) = (Rows.FindAll(row => row.End <= Last), Rows.FindAll(row => row.End > Last));
        var open = later.Find(row => known.Exists(other => other.Order == row.Order));
        var changed = later.Select(row =>
            row with
            {
                Product = "fence",
                Machine = "new-" + row.Step,
                End = row.End + 50,
                Quantity = 900,
            }
        );
        InventedRow[] added =
        [
            new("N1", "bolt", "polish", "robot", 3, Last + 0.01, 70),
            new("N1", "bolt", "cut", "pack-1", Last + 1, Last + 2, 70),
            open with { Machine = "robot", Start = Last - 30, End = Last + 30 },
            known[0] with { Step = "repair", Start = Last + 5, End = Last + 900 },
        ];
        List<InventedRow>[] logs = [Rows, [.. added, .. changed.Reverse(), .. known], [.. known, later.MaxBy(row => row.End)]];
        string[] routes = hasRoutes ? ["--routes", workspace.Write("routes.csv", InventedLog.Routes(Rows))] : [];

        var forecasts = new List<string[]>();
        foreach (var log in logs)
        {
            await Run(log, ["--from=2026-01-18", "--every=5d", "--to=2026-02-02", .. routes]);
            forecasts.Add([.. Promises().Select(cells => string.Join(' ', [.. cells[..3], .. cells[4..7]]))]);
        }

        string[] kinds = hasRoutes
            ? ["simulated", "lead_time", "steps_left", "corrected"]
            : ["simulated", "lead_time", "corrected"];
        Assert.Equal(kinds, forecasts[0].Select(line => line.Split(' ')[0]).Distinct());
        Assert.All(forecasts, forecast => Assert.Equal(forecasts[0], forecast));
    }

    [Fact]
    public async Task Simulated_dates_are_those_of_fit_and_run_and_are_judged_by_the_log()
    {
        var (routes, shop) = (workspace.Write("routes.csv", InventedLog.Routes(Rows)), workspace.PathOf("shop.yaml"));
        await Run(Rows, "--from=2026-02-02", "--to=2026-02-02", "--routes", routes, "--seed=5");
        await workspace.Run("fit", workspace.PathOf("log.csv"), "--as-of=2026-02-02", "--routes", routes, "--out", shop);
        var run = await workspace.Run("run", shop, "--replications=5", "--seed=5", "--evaluations=100", "--json");

        var promised = Promises().FindAll(cells => cells[0] == "simulated");
        var open = Rows.GroupBy(row => row.Order).Where(order => order.First().End <= 672 && order.Last().End > 672).ToList();
        Assert.Equal(open.Select(order => order.Key).Order(), promised.Select(cells => cells[2]).Order());
        foreach (var cells in promised)
        {
            var dates = run.Json["results"][0]["orders"].AsArray().Single(order => (string)order["id"] == cells[2])["promise"];
            var packed =
                InventedLog.Csv([open.Find(order => order.Key == cells[2]).Last()]).Split(',')[^2].Replace(' ', 'T') + "+00:00";
            Assert.Equal([packed, (string)dates["p50_date"], (string)dates["p80_date"], (string)dates["p95_date"]], cells[3..7]);
            Assert.Equal(string.CompareOrdinal(packed, cells[5]) <= 0 ? "held" : "missed", cells[8]);
        }
    }

    [Fact]
    public async Task Results_are_complete_and_a_cut_off_without_history_is_named()
    {
        // On 6 January no order is finished. The log is cut on 13 February, with orders open.
        var outcome = await Run(Rows.Where(row => row.End < 940), "--from=2026-01-06", "--every=1w", "--to=2026-02-10", "--json");
        var report = workspace.Read("out/report.html");
        await workspace.Run("report", workspace.PathOf("out"));

        var (json, promised) = (outcome.Json, Promises().FindAll(cells => cells[0] == "simulated"));
        var level = json["coverage"]
            .AsArray()
            .Single(row => (string)row["forecast"] == "simulated" && (double)row["level"] == 0.95);
        Assert.Equal((1, "Tue 2026-01-06 00:00"), ((int)json["version"], (string)json["skipped"][0]["cut_off"]));
        Assert.All(["held", "missed", "undecided"], word =>
            Assert.Equal(promised.Count(cells => cells[9] == word), (int)level[word])
        );
        Assert.NotEqual(0, (int)level["undecided"]);
        Assert.Equal(promised.Average(cells => double.Parse(cells[10])), (double)json["scores"][0]["loss"], 6);
        Assert.True(JsonNode.DeepEquals(json["correction"], JsonNode.Parse(workspace.Read("out/correction.json"))));
        Assert.Equal("first-come", CorrectionFile.Read(workspace.PathOf("out")).Policy);
        Assert.Equal(report, workspace.Read("out/report.html"));
    }

    [Theory]
    [InlineData("--every=7", "--every: \"7\" is no time between cut-offs")]
    [InlineData("--every=0d", "--every: \"0d\" is no time between cut-offs")]
    [InlineData("--every=1min", "more than 1000 cut-offs")]
    [InlineData("--from=2027-01-01", "--from: the log ends at")]
    [InlineData("--from=2026-02-01 --to=2026-01-20", "--to: this is before --from")]
    [InlineData("--to=2026-01-06", "nothing could be promised at any cut-off. At the last, Tue 2026-01-06 00:00: ")]
    public async Task Cut_offs_that_cannot_be_served_are_refused(string options, string message)
    {
        var outcome = await Run(Rows, options.Split(' '));

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task Log_in_which_no_order_finished_is_refused()
    {
        var outcome = await Run(
            Rows.Where(row => row.Step != "pack"),
            "--routes",
            workspace.Write("routes.csv", InventedLog.Routes(Rows))
        );

        Assert.Equal(2, outcome.Code);
        Assert.Contains("no order is finished in this log", outcome.Error);
    }

    [Theory]
    [InlineData(300, 8, 120, 29 * 24, 7 * 24)]
    [InlineData(1100, 8, 120, 29 * 24, 14 * 24)]
    [InlineData(60, 8, 120, 9 * 24, 24)]
    public void Default_cut_offs_suit_the_length_of_the_log(int orders, double every, double wait, double first, double spacing)
    {
        // The logs begin at 01:00 and last about 105, 372 and 26 days.
        // Weekly, the second would have 49 cut-offs, and the third 2.
        var instants = DefaultCutOffs(InventedLog.Rows(orders, every, wait));

        Assert.Equal([first, first + spacing], instants.Take(2));
    }

    [Fact]
    public void Cut_offs_end_with_the_log_however_late_the_last_may_be()
    {
        // The log lasts between six and seven weeks.
        var instants = new CutOffs(HistoryOf([.. Rows], double.PositiveInfinity)).Pick(7 * 86_400, null, to: 1e9);

        Assert.Equal([7, 14, 21, 28, 35, 42], instants.Select(instant => instant / 86_400));
    }

    [Fact]
    public void Orders_that_take_hours_are_promised_at_an_hour_when_some_are_open()
    {
        // One order a day, known from 08:30 and done at 09:30.
        var rows =
            from day in Enumerable.Range(0, 20)
            from step in InventedLog.Route.Index()
            let start = 24 * day + 8 + step.Index / 2.0
            select new InventedRow($"W{day}", "gate", step.Item, step.Item + "-1", start, start + 0.5, 1);

        Assert.Equal([7 * 24 + 9, 8 * 24 + 9], DefaultCutOffs(rows).Take(2));
    }

    [Fact]
    public void Naive_forecasts_use_the_age_and_the_steps_left_of_an_order()
    {
        // A, B and C take 10, 20 and 40 h. At hour 100, D has been open for 15 h, and is at the first of three steps.
        static IEnumerable<InventedRow> Order(string id, double start, params double[] ends) =>
            ends.Select(
                (end, step) =>
                    new InventedRow(id, "gate", InventedLog.Route[step], $"m{step}", step == 0 ? start : end - 0.01, end, 1)
            );
        InventedRow[] rows =
        [
            .. Order("A", 0, 1, 5, 10),
            .. Order("B", 20, 21, 30, 40),
            .. Order("C", 50, 51, 70, 90),
            .. Order("D", 85, 86, 150, 160),
        ];
        var orders = HistoryOf(rows, until: 100).Orders;

        var byAge = NaiveForecasts.ByLeadTime(orders, 100 * 3600, [50, 80]).Single();
        var bySteps = NaiveForecasts.ByStepsLeft(orders, 100 * 3600, [99]).Single();

        // Of those that got older than 15 h, half took 20 h and half 40 h.
        Assert.Equal([85 + 20, 85 + 40], byAge.Dates.Values.Select(date => date / 3600));

        // The most was 39 h for three steps, when C had just been cut. Looks come every 85 / 64 h, and so see a little less.
        Assert.InRange(bySteps.Dates[99] / 3600, 100 + 39 - 85.0 / 64, 100 + 39);
    }

    [Fact]
    public void Order_older_than_all_finished_ones_gets_a_naive_date_at_the_mean_rate()
    {
        // One order ended in 10 + 50 h of watching: the median of an exponential time with a mean of 60 h is 60 ln 2.
        InventedRow[] rows =
        [
            new("A", "gate", "cut", "m", 0, 10, 1),
            new("B", "gate", "cut", "m", 50, 51, 1),
            new("B", "gate", "weld", "n", 150, 151, 1),
        ];

        var promise = NaiveForecasts.ByLeadTime(HistoryOf(rows, until: 100).Orders, 100 * 3600, [50]).Single();

        Assert.Equal(100 + 60 * Math.Log(2), promise.Dates[50] / 3600, 6);
    }

    private IEnumerable<double> DefaultCutOffs(IEnumerable<InventedRow> rows) =>
        new CutOffs(HistoryOf([.. rows], double.PositiveInfinity)).Pick(null, null, null).Select(instant => instant / 3600);

    /// <summary>Of a log without dates, with each order's route.</summary>
    private ShopHistory HistoryOf(InventedRow[] rows, double until)
    {
        var file = new LogFile(
            workspace.Write("log.csv", InventedLog.Csv(rows, hasDates: false)),
            new LogOptions(new ReadOptions(), new Units())
        );
        var routes = rows.GroupBy(row => row.Order, row => row.Step)
            .ToDictionary(order => order.Key, order => new PlannedRoute([.. order], 1));
        var settings = new FitSettings(new Units()) { Routes = new PlannedRoutes("routes.csv", routes) };
        return new ShopHistory(file.Read(CancellationToken.None), settings, until * 3600);
    }

    private List<string[]> Promises() =>
        [.. File.ReadLines(workspace.PathOf("out/promises.csv")).Skip(1).Select(line => line.Split(','))];

    private Task<Outcome> Run(IEnumerable<InventedRow> rows, params string[] options) =>
        workspace.Run([
            "backtest",
            workspace.Write("log.csv", InventedLog.Csv(rows)),
            "--replications=5",
            "--out",
            workspace.PathOf("out"),
            "--force",
            .. options,
        ]);
}
