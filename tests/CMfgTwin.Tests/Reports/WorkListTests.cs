using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>What work lists hold, and which time they cover.</summary>
public sealed class WorkListTests
{
    private const string TwoKindsOfShift = """
        start: 2026-03-02
        calendars:
          - { id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }
          - { id: nights, shifts: [{ days: mon-fri, from: "22:00", to: "05:00" }] }
        services: [{ id: mill, calendar: days }, { id: kiln, calendar: nights }, rack]
        orders: [{ id: o, steps: [{ id: s, on: "mill 1" }] }]
        """;

    [Fact]
    public void A_set_up_under_way_comes_first_and_the_next_starts_from_what_it_leaves()
    {
        // The change to brass began at 1 and takes 2. B follows until 4, and C, released at 9, needs a change from brass.
        var lists = ListsOf(
            """
            services: [{ id: lathe, family: steel, setups: [{ time: 2 }] }]
            orders:
              - { id: B, steps: [{ id: s, family: brass, on: "lathe 1" }] }
              - { id: C, release: 9, steps: [{ id: s, family: tin, on: "lathe 1" }] }
            state: { now: 2, setting_up: [{ order: B, step: s, service: lathe, start: 1 }] }
            """
        );

        Assert.Equal(
            ["1 3 B set-up steel → brass under way, for s", "3 4 B s", "4 6 C set-up brass → tin for s", "9 10 C s"],
            lists("lathe", ["start", "end", "order", "work"])
        );
    }

    [Fact]
    public void A_set_up_names_only_the_attributes_that_change_and_knows_the_finished_steps()
    {
        // A has left the press white and 100 wide. B is white too.
        var lists = ListsOf(
            """
            services:
              - id: press
                attributes: { colour: black, width: 80 }
                setups: [{ attribute: colour, time: 1 }, { attribute: width, time: 1 }]
            products: [{ id: label, steps: [{ id: print, on: "press 1" }] }]
            orders:
              - { id: A, product: label, attributes: { colour: white, width: 100 } }
              - { id: B, product: label, attributes: { colour: white, width: 120 } }
            state: { now: 5, finished: [{ order: A, step: print, service: press }] }
            """
        );

        Assert.Equal(["set-up width 100 → 120 for print", "print"], lists("press", ["work"]));
    }

    // The coater is set up for clear and 100 wide. Cleaning between two clear coats takes 2, and widening takes 1.
    [Theory]
    [InlineData("clear", 100, "0 2 set-up clear → clear for s")]
    [InlineData("clear", 120, "0 3 set-up clear → clear, width 100 → 120 for s")]
    [InlineData("clear", 80, "0 2 set-up clear → clear for s")]
    [InlineData("matt", 120, "0 1 set-up width 100 → 120 for s")]
    [InlineData("matt", 80, "0 1 s")]
    public void A_set_up_names_the_parts_that_take_time_and_has_no_line_without_any(string family, int width, string first)
    {
        var lists = ListsOf(
            $$"""
            services:
              - id: coater
                family: clear
                attributes: { width: 100 }
                setups:
                  - { from: clear, to: clear, time: 2 }
                  - { from: clear, to: matt, time: 0 }
                  - { attribute: width, direction: up, time: 1 }
            orders: [{ id: A, attributes: { width: {{width}} }, steps: [{ id: s, family: {{family}}, on: "coater 1" }] }]
            """
        );

        Assert.Equal(first, lists("coater", ["start", "end", "work"]).First());
    }

    [Fact]
    public void Parts_come_from_and_go_to_the_route_that_is_taken_and_the_orders_that_use_them()
    {
        // The fast route is taken. Five pumps need ten shafts, which are made and have the pumps' date: 10 + 5 is 3 late.
        var lists = ListsOf(
            """
            services: [lathe, fast, slow, bench]
            logistics: { origin: depot, destination: dock, default: { time: 0 } }
            products:
              - { id: shaft, steps: [{ id: turn, on: "lathe 1" }] }
              - id: pump
                steps:
                  - { id: way, one_of: [{ steps: [{ id: long, on: "slow 9" }] }, { steps: [{ id: short, on: "fast 1" }] }] }
                  - { id: fit, uses: { shaft: 2 }, on: "bench 1" }
            orders: [{ id: P, product: pump, quantity: 5, due: 12 }]
            """
        );

        Assert.Equal(["10 12 3 h late depot bench (P: fit)"], lists("lathe", ["pieces", "due", "from", "to"]));
        Assert.Equal(["lathe (P/shaft: turn), fast (short) dock needs 10 shaft"], lists("bench", ["from", "to", "notes"]));
        Assert.Empty(lists("slow", ["work"]));
    }

    [Fact]
    public void A_wait_is_told_with_the_place_that_the_parts_go_to()
    {
        var lists = ListsOf(
            """
            services: [coater, slitter]
            orders: [{ id: A, steps: [{ id: coat, wait: 120, on: "coater 1" }, { id: slit, on: "slitter 1" }] }]
            """
        );

        Assert.Equal(["slitter (slit) after a wait of 120 h"], lists("coater", ["to"]));
        Assert.Equal(["last step"], lists("slitter", ["to"]));
    }

    [Fact]
    public void Both_ends_of_a_range_are_written_alike()
    {
        var outlook = OutlookOf(TwoKindsOfShift);
        var period = new WorkPeriod(outlook, PeriodEnd.At(6), PeriodEnd.On(new DateOnly(2026, 3, 3)));

        Assert.Equal("Monday 2 March 2026, 06:00 to Tuesday 3 March 2026", new WorkListClock(outlook, period).Title);
    }

    [Fact]
    public void A_yield_raises_the_pieces_to_start_and_a_batch_names_its_other_orders()
    {
        // 100 good pieces at a yield of 0.9 take 111.1. Both orders fit the oven, and its hour counts once.
        var lists = ListsOf(
            """
            services: [{ id: oven, batch: 200 }]
            products: [{ id: p, steps: [{ id: cure, yield: 0.9, options: [{ service: oven, time: 0, fixed_time: 1 }] }] }]
            orders: [{ id: A, product: p, quantity: 100 }, { id: B, product: p, quantity: 9 }]
            """
        );

        Assert.Equal(
            ["10 for 9 good in one batch with A", "112 for 100 good in one batch with B"],
            lists("oven", ["pieces", "notes"]).Order()
        );
    }

    [Fact]
    public void A_half_done_step_shows_the_pieces_that_are_left()
    {
        // 80 of 100 pieces are left at 0.1 h each, from 10.
        var lists = ListsOf(
            """
            services: [lathe]
            orders: [{ id: A, quantity: 100, steps: [{ id: "20", on: "lathe 0.1" }] }]
            state: { now: 10, running: [{ order: A, step: "20", service: lathe, start: 1, done: 20 }] }
            """
        );

        Assert.Equal(["1 18 step 20 running 80 left of 100"], lists("lathe", ["start", "end", "work", "pieces"]));
    }

    [Fact]
    public void Work_that_waits_for_a_repair_is_paused_and_what_stands_still_is_listed()
    {
        // An hour of the three is done when the first unit fails. It is back at 5, so the step ends at 7.
        var lists = ListsOf(
            """
            services: [{ id: mill, capacity: 3, maintenance: [{ from: 0, to: 0.5 }, { from: 20, to: 22 }] }]
            orders: [{ id: A, steps: [{ id: s, on: "mill 3" }] }]
            state:
              now: 3
              running: [{ order: A, step: s, service: mill, unit: 1, start: 1 }]
              down: [{ service: mill, unit: 1, since: 2, duration: 3 }, { service: mill, unit: 3 }]
            """
        );

        Assert.Equal(
            ["1 7 1 s paused", "2 5 1 down", "3 no end in sight 3 down", "20 22 maintenance"],
            lists("mill", ["start", "end", "unit", "work"])
        );
    }

    // In hours from Monday's midnight. The mill's days end at midnight, and the kiln's and the rack's at 05:00.
    [Theory]
    [InlineData(8, "8-24 8-29 8-29")] // Monday morning.
    [InlineData(23, "23-24 23-29 23-29")] // Monday's night shift.
    [InlineData(28, "28-48 28-53 28-53")] // The last hour of that shift, and so Tuesday too.
    [InlineData(130, "130-192 130-197 130-197")] // Saturday, and so until Monday is over.
    public void Today_runs_from_now_to_the_end_of_the_first_working_day(double now, string expected)
    {
        var outlook = OutlookOf(TwoKindsOfShift + $"\nstate: {{ now: {now} }}");

        Assert.Equal(expected, Spans(outlook, WorkPeriod.Today(outlook)));
    }

    [Fact]
    public void A_day_follows_the_local_clock()
    {
        // Berlin's clocks go forward on Sunday 29 March, so that day has 23 hours, and 05:00 comes after four.
        var outlook = OutlookOf(TwoKindsOfShift.Replace("2026-03-02", "2026-03-29\ntime_zone: Europe/Berlin"));

        Assert.Equal("0-23 4-28 4-28", Spans(outlook, WorkPeriod.Of(outlook, new DateOnly(2026, 3, 29))));
    }

    [Fact]
    public void Without_calendars_today_is_the_next_24_hours()
    {
        var outlook = OutlookOf(
            """{ units: { time: min }, services: [A], orders: [{ id: o, steps: [{ id: s, on: "A 1" }] }] }"""
        );

        Assert.Equal("0-1440", Spans(outlook, WorkPeriod.Today(outlook)));
    }

    [Fact]
    public void Work_is_on_the_list_of_each_day_on_which_it_is_done()
    {
        // 44 hours at eight a day: Monday to Friday, and half of the next Monday.
        var outlook = OutlookOf(TwoKindsOfShift.Replace("mill 1", "mill 44"));
        var lists = new WorkLists(outlook);

        var counts = Enumerable.Range(2, 9).Select(day => lists.In(WorkPeriod.Of(outlook, new(2026, 3, day)))[0].Entries.Count);

        Assert.Equal([1, 1, 1, 1, 1, 0, 0, 1, 0], counts);
    }

    [Fact]
    public void The_JSON_has_each_entry_with_its_terms()
    {
        var outlook = OutlookOf(MorningShop.Yaml);
        var lists = new WorkLists(outlook).In(WorkPeriod.Today(outlook));

        var lathe = JsonNode.Parse(Formats.Json.ToBytes(json => new WorkListFormat(json, outlook).Write(lists)))["lists"][1];

        Assert.Equal(
            ["step running A 40 ", "setup planned B 20 18", "step planned B 20 18"],
            lathe["entries"].AsArray().Select(it => $"{it["kind"]} {it["status"]} {it["order"]} {it["pieces"]} {it["late_by"]}")
        );
        Assert.Equal("""[{"attribute":null,"from":"steel","to":"brass"}]""", lathe["entries"][1]["changes"].ToJsonString());
        Assert.Equal("""[{"service":"saw","order":"A","step":"cut"}]""", lathe["entries"][0]["from"].ToJsonString());
        Assert.Equal("2026-03-03T00:00:00+00:00", (string)lathe["until_date"]);
    }

    private static PlanOutlook OutlookOf(string yaml) => new(Shop.Of(yaml).Plan());

    private static string Spans(PlanOutlook outlook, WorkPeriod period) =>
        string.Join(' ', outlook.Scenario.Services.Select(period.For).Select(stretch => $"{stretch.From}-{stretch.To}"));

    /// <summary>For a service and some columns, the words of each line of its list for the whole plan.</summary>
    private static Func<string, string[], IEnumerable<string>> ListsOf(string yaml)
    {
        var outlook = OutlookOf(yaml);
        var period = new WorkPeriod(outlook);
        var lists = new WorkLists(outlook).In(period);
        return (service, names) =>
        {
            var list = lists.Single(list => list.Service == service);
            var columns = new WorkListLines(outlook, period).ColumnsOf(list).Where(column => names.Contains(column.Name));
            return
                from entry in list.Entries
                let cells = columns.Select(column => column.CellOf(entry))
                select string.Join(' ', cells.SelectMany(cell => new[] { cell.Text, cell.Detail }).Where(text => text != ""));
        };
    }
}
