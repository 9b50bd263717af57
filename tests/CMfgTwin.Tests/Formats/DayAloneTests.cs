using System.Text;
using ClosedXML.Excel;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

/// <summary>Time 0 is Monday 2 March at 06:00. So Tuesday runs from 18 to 42, and Wednesday from 42 to 66.</summary>
public sealed class DayAloneTests : IDisposable
{
    private const string EndOfDay = "conventions.due_at_end_of_day=true";
    private const string LastDay = "conventions.ranges_include_last_day=true";

    private const string Days = """
        start: 2026-03-02T06:00
        time_zone: Europe/Berlin
        calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [{ id: m, calendar: days }]
        orders: [{ id: A, late_cost: 100, steps: [{ id: s, on: "m 10" }] }]
        objectives: [tardiness, cost]
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData(true, 0, 0)]
    [InlineData(false, 8, 800)]
    public void An_order_that_is_done_on_its_due_day_is_on_time_if_the_day_counts(bool counts, double late, double cost)
    {
        // 8 h on Monday and 2 h on Tuesday: done at 08:00, which is 8 h after that day's start.
        var plan = Shop.Of(Days, "orders[A].due=2026-03-03", $"conventions.due_at_end_of_day={counts}").Plan();

        Assert.Equal((late, cost), (plan.Nominal(Objective.Tardiness), plan.Nominal(Objective.Cost)));
    }

    [Theory]
    [InlineData("2026-03-03", 42)]
    [InlineData("2026-03-02", 18)] // The day of the start.
    [InlineData("2026-03-03Z", 43)] // Greenwich is an hour behind.
    [InlineData("2026-03-29", 18 + 27 * 24 - 1)] // The clocks skip an hour that day.
    [InlineData("2026-03-03T00:00", 18)]
    [InlineData("2026-03-03T12:00", 30)]
    [InlineData("30", 30)]
    public void Only_a_day_alone_moves_to_its_end(string written, double time)
    {
        var scenario = Shop.Of(
            Days,
            EndOfDay,
            $"orders[A].due={written}",
            $"orders[A].deadline={written}",
            $"disruptions.due_changes=[{{ order: A, at: 2026-03-03, due: {written} }}]",
            "orders[A].release=2026-03-03"
        ).Scenario;
        var (order, change) = (scenario.Orders[0], scenario.Disruptions.DueChanges[0]);

        Assert.Equal((time, time, time), (order.Due, order.Deadline, change.Due));
        Assert.Equal((18, 18), (order.Release, change.At));
    }

    [Fact]
    public void A_day_ends_when_the_next_begins_though_the_clocks_skip_its_midnight()
    {
        // In Santiago, 6 September 2026 begins at 01:00. The 5th has 24 hours, and the 6th has 23.
        string[] chile = [EndOfDay, "time_zone=America/Santiago", "start=2026-09-05"];

        var order = Shop.Of(Days, [.. chile, "orders[A].due=2026-09-05", "orders[A].deadline=2026-09-06"]).Scenario.Orders[0];

        Assert.Equal((24, 47), (order.Due, order.Deadline));
    }

    [Fact]
    public void A_day_in_words_is_refused_as_a_date() =>
        Assert.Contains("\"16 Mar 2026\" is not a date. Write year-month-day", Shop.Errors(Days, "orders[A].due=16 Mar 2026"));

    [Fact]
    public void A_due_day_that_began_before_the_start_keeps_its_convention()
    {
        // The start is at 06:00. That day's 00:00 is the end of the day before.
        var atMidnight = Shop.Of(Days, "orders[A].due=2026-03-02").Scenario;

        Assert.Equal(-6, atMidnight.Orders[0].Due);
        Assert.Contains(ScenarioNotes.Of(atMidnight), note => note.Contains("Set conventions.due_at_end_of_day to true"));
        Assert.Equal(-6, Shop.Of(Days, EndOfDay, "orders[A].due=2026-03-01").Scenario.Orders[0].Due);
    }

    [Theory]
    [InlineData("2026-03-03", 42, null)]
    [InlineData("03.03.2026", 42, null)]
    [InlineData("3 Mar 2026", 42, null)]
    [InlineData("2026年3月3日", 42, null)]
    [InlineData("20260303", 42, null)]
    [InlineData("46084", 42, "counts as its whole day")]
    [InlineData("2026-03-03 00:00", 18, "counts as the start of its day")]
    [InlineData("3 Mar 2026 12 am", 18, "counts as the start of its day")]
    [InlineData("2026-03-03 24:00", 42, null)]
    [InlineData("46084.5", 30, null)]
    public void A_cell_without_a_time_is_a_day_alone_and_doubt_gets_a_note(string cell, double due, string doubt)
    {
        workspace.Write("settings.csv", "key,value\nstart,2026-03-02 06:00\nconventions.due_at_end_of_day,yes");
        workspace.Write("routes.csv", "product,step,service,time\np,s,m,1");
        workspace.Write("orders.csv", $"id,product,due\nA,p,{cell}");
        string note = null;

        Assert.Equal(due, ScenarioFile.Read(workspace.Folder, new ReadOptions { Note = text => note = text }).Orders[0].Due);
        Assert.True(doubt is null ? note is null : note.Contains(doubt), note);
    }

    [Theory]
    [InlineData("dd.mm.yyyy", 0, 42, 0)]
    [InlineData("yyyy-mm-dd hh:mm", 0, 42, 1)]
    [InlineData("yyyy-mm-dd hh:mm", 12, 30, 0)]
    public void A_workbooks_date_without_hours_is_a_day_alone(string format, int hour, double due, int noteCount)
    {
        var (path, notes) = (workspace.PathOf("shop.xlsx"), new List<string>());
        ScenarioFile.Write(Shop.Of(Days, EndOfDay).Scenario, path);
        using (var workbook = new XLWorkbook(path))
        {
            var cell = workbook.Worksheet("orders").Row(1).Search("due").Single().CellBelow();
            cell.Value = new DateTime(2026, 3, 3, hour, 0, 0);
            cell.Style.DateFormat.Format = format;
            workbook.Save();
        }

        Assert.Equal(due, ScenarioFile.Read(path, new ReadOptions { Note = notes.Add }).Orders[0].Due);
        Assert.Equal(noteCount, notes.Count);
    }

    [Theory]
    [InlineData("""{ "id": "e", "type": "due_changed", "at": "2026-03-03", "order": "A", "due": "2026-03-04" }""")]
    [InlineData("""{ "id": "e", "type": "order_arrived", "at": "2026-03-03", "order": "B", "product": "p", "due": "2026-03-04" }""")]
    public void A_live_events_due_day_counts_whole(string json)
    {
        var shop = Shop.Of(Days, EndOfDay, "products=[{ id: p, steps: [{ id: s, options: [{ service: m, time: 1 }] }] }]");

        var read = new EventReader(new ShopModel(shop.Scenario)).Read(Encoding.UTF8.GetBytes(json), now: 0, needsIds: true)[0];

        Assert.Equal((Ticks.From(18), Ticks.From(66)), (read.At, read.Due ?? read.Arriving.Due));
    }

    [Theory]
    [InlineData("2026-03-03", "2026-03-04", true, 72)] // Thursday at 06:00.
    [InlineData("2026-03-03", "2026-03-04", false, 48)] // Wednesday.
    [InlineData("2026-03-03", "2026-03-03", true, 48)]
    [InlineData("2026-03-02", "2026-03-03", true, 48)]
    [InlineData("2026-03-03", "2026-03-04T00:00", true, 48)]
    public void Work_waits_for_the_last_day_of_a_stop_if_that_counts(string from, string to, bool counts, double start)
    {
        var shop = Shop.Of(
            Days,
            "orders[A].release=2026-03-03",
            $"services[m].maintenance=[{{ from: {from}, to: {to} }}]",
            $"conventions.ranges_include_last_day={counts}"
        );

        Assert.Equal(start, shop.Plan().Operations[0].Start);
    }

    [Fact]
    public void A_daily_stream_runs_on_its_last_day_and_not_at_the_midnight_after()
    {
        // Every 12 hours from Tuesday 00:00: twice on Tuesday and twice on Wednesday.
        var shop = Shop.Of(
            Days,
            LastDay,
            "disruptions.urgent_orders=[{ id: U, at: 2026-03-03, every: 12, until: 2026-03-04, steps: [{ id: s, options: [{ service: m, time: 1 }] }] }]"
        );

        Assert.Equal(4, shop.Keep().Trace.Operations.Count(operation => operation.Order != "A"));
    }

    [Theory]
    [InlineData("shop.yaml")]
    [InlineData("shop.json")]
    [InlineData("shop.xlsx")]
    [InlineData("tables")]
    [InlineData("results")]
    public async Task No_day_is_added_twice(string name)
    {
        const string More = """

            conventions: { due_at_end_of_day: true, ranges_include_last_day: true }
            disruptions:
              due_changes: [{ order: A, at: 1, due: 2026-03-04 }]
              outages: [{ service: m, every: 9, duration: 1, until: 2026-03-03 }, { service: m, every: 9, duration: 1, until: 2026-03-03T00:00 }]
            """;
        var source = workspace.Write(
            "source.yaml",
            Days.Replace("id: A,", "id: A, due: 2026-03-03T00:00, deadline: 2026-03-05,")
                .Replace("id: m,", "id: m, maintenance: [{ from: 2026-03-03, to: 2026-03-03 }],") + More
        );
        var path = workspace.PathOf(name);

        var outcome = await workspace.Run(name == "results" ? ["plan", source, "--out", path] : ["convert", source, path]);
        var read = ScenarioFile.Read(path, new ReadOptions { Note = Assert.Fail });

        Assert.Equal(0, outcome.Code);
        Assert.Equal((18, 90, 66), (read.Orders[0].Due, read.Orders[0].Deadline, read.Disruptions.DueChanges[0].Due));
        Assert.Equal(new Stretch(18, 42), read.Services[0].Maintenance[0]);
        Assert.Equal([(42 * 3600 - 1) / 3600.0, 18], read.Disruptions.Outages.Select(outage => outage.Timing.Until.Value));
    }
}
