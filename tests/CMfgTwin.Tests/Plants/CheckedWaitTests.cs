namespace CMfgTwin.Tests;

/// <summary>The checker on waits, releases, overlap and links between orders.</summary>
public class CheckedWaitTests
{
    // The trip from A to B takes 1.
    private const string TwoSteps = """
        services: [A, B]
        logistics: { routes: [{ from: A, to: B, time: 1 }] }
        orders: [{ id: o, steps: [{ id: a, on: "A 8" }, { id: b, on: "B 4" }] }]
        """;

    private const string First = "orders[o].steps[a]";
    private const string Second = "orders[o].steps[b]";
    private const string Oven = "services=[A, { id: B, batch: 1 }]";

    [Theory]
    // 8 + 3 + 1 = 12.
    [InlineData($"{First}.wait=3", 12, "")]
    [InlineData($"{First}.wait=3", 10, "wait: o/b starts at 10, before the wait after o/a is over at 11.")]
    [InlineData($"{First}.wait=3", 11, "transport: o/b starts at 11, before the part from o/a reaches B at 12.")]
    [InlineData("wait_between=2", 11, "")]
    [InlineData("wait_between=2", 9, "wait: o/b starts at 9, before the wait after o/a is over at 10.")]
    [InlineData($"wait_between=2;{First}.wait=0", 9, "")]
    [InlineData($"{Second}.release=20", 20, "")]
    [InlineData($"{Second}.release=20", 19, "release: o/b starts at 19, before its own release at 20.")]
    // The wait and the trip lie inside the longest wait: 8 + 3 = 11.
    [InlineData($"{First}.max_wait=3;{First}.wait=1", 11, "")]
    [InlineData($"{First}.max_wait=3;{First}.wait=1", 12, "limit: o/b starts 4 after o/a ends, whose max_wait is 3.")]
    // The first pieces are there at 2 + 1 and the last at 8 + 1, so 4 h of work start at 5.
    [InlineData($"{First}.overlap=0.25", 5, "")]
    [InlineData($"{First}.overlap=0.25", 4, "precedence: o/b ends at 8, before the last pieces of o/a are there at 9.")]
    [InlineData($"{First}.overlap=0.75", 7, "")]
    [InlineData($"{First}.overlap=0.75", 5, "precedence: o/b starts at 5, before o/a has made its first pieces at 6.")]
    [InlineData($"{First}.overlap=0.75;wait_between=1", 6, "wait: o/b starts at 6, before the wait after o/a is over at 7.")]
    [InlineData($"{First}.overlap=0.75;{Oven}", 7, "precedence: o/b starts at 7, before o/a ends at 8.")]
    public void The_next_step_keeps_to_its_link(string settings, int start, string findings) =>
        Assert.Equal(findings, Shop.Of(TwoSteps, settings.Split(';')).Check($"o/a A 0, o/b B {start}").InWords());

    [Fact]
    public void Only_a_last_steps_own_wait_counts_toward_completion()
    {
        double MakespanWith(string setting) =>
            Shop.Of(TwoSteps, setting).Check("o/a A 0, o/b B 12").Objectives[Objective.Makespan];

        Assert.Equal((16, 19), (MakespanWith("wait_between=3"), MakespanWith($"{Second}.wait=3")));
    }

    [Theory]
    [InlineData(26, "")]
    [InlineData(25, "precedence: o/b starts at 25, before o/a has made its first pieces at 26.")]
    public void The_share_of_an_overlap_is_one_of_work_and_not_of_the_night(int start, string findings)
    {
        // 6 of the 8 hours: four on the first day, and two from 24 on.
        var shop = Shop.Of(
            """
            calendars: [{ id: early, shifts: [{ days: [mon, tue], from: "00:00", to: "04:00" }] }]
            services: [{ id: A, calendar: early }, B]
            orders: [{ id: o, steps: [{ id: a, overlap: 0.75, on: "A 8" }, { id: b, on: "B 4" }] }]
            """
        );

        Assert.Equal(findings, shop.Check($"o/a A 0 28, o/b B {start}").InWords());
    }

    [Fact]
    public void No_piece_goes_ahead_through_a_choice_that_chance_makes()
    {
        var shop = Shop.Of(
            """
            services: [A, B]
            orders:
              - id: o
                steps:
                  - { id: a, overlap: 0.5, on: "A 4" }
                  - { id: test, one_of: [{ chance: 0.9, steps: [] }, { chance: 0.1, steps: [{ id: mend, on: "A 1" }] }] }
                  - { id: b, on: "B 4" }
            """
        );

        Assert.Equal("precedence: o/b starts at 2, before o/a ends at 4.", shop.Check("o/a A 0, o/b B 2").InWords());
    }

    [Fact]
    public void A_limit_at_high_values_counts_the_long_wait()
    {
        // 8 + 6 + 1 + 4 = 19, where the nominal wait of 2 gives 15.
        var shop = Shop.Of(TwoSteps, $"{First}.wait=[1, 2, 6]", "limits_at=high", "limits.makespan=18");

        Assert.Equal(
            "limit: limits.makespan is 18, but the plan has 19: it misses by 1.",
            shop.Check("o/a A 0, o/b B 11").InWords()
        );
    }

    [Theory]
    [InlineData(5, "")]
    [InlineData(4, "after: y/s starts at 4, before order x is complete at 5.")]
    public void An_order_starts_once_those_before_it_are_complete_with_their_waits(int start, string findings)
    {
        var shop = Shop.Of(
            """
            services: [A, B]
            orders: [{ id: x, steps: [{ id: s, wait: 2, on: "A 3" }] }, { id: y, after: [x], steps: [{ id: s, on: "B 1" }] }]
            """
        );
        var trace = new Trace
        {
            Operations = StatedPlans.Read($"x/s A 0 3, y/s B {start} {start + 1}"),
            Orders = [new TracedOrder("x", false, 0, null, 5), new TracedOrder("y", false, 0, null, start + 1)],
        };

        Assert.Equal(findings, PlanChecker.Check(shop.Scenario, trace.Operations).InWords());
        Assert.Equal(findings, PlanChecker.Check(shop.Scenario, trace).InWords());
    }

    [Theory]
    // The outage from 1 to 3 puts the half of a's work off to 6, and its end to 10. The wait is 1 at the least.
    [InlineData("o/b B 7 11", "")]
    [InlineData("o/b B 5 11", "precedence: o/b starts at 5, before o/a has made its first pieces at 6.")]
    [InlineData("o/b B 6 11", "wait: o/b starts at 6, before the wait after o/a is over at 7.")]
    [InlineData("o/b B 7 9", "precedence: o/b ends at 9, before the last pieces of o/a are there at 11.")]
    // Its 2 h of work may wait for the last pieces, but those are there by 10 + 2.
    [InlineData("o/b B 7 13", "duration: o/b is worked on for 6, outside the range of its estimate.")]
    public void In_a_trace_an_outage_holds_the_first_pieces_back(string next, string findings)
    {
        var shop = Shop.Of(
            """
            services: [A, B]
            orders: [{ id: o, steps: [{ id: a, overlap: 0.5, wait: [1, 2], on: "A 8" }, { id: b, on: "B 2" }] }]
            disruptions: { outages: [{ service: A, at: 1, duration: 2 }] }
            """
        );
        var trace = new Trace { Operations = StatedPlans.Read($"o/a A 0 10, {next}"), Outages = [new TracedOutage("A", 1, 3)] };

        Assert.Equal(findings, PlanChecker.Check(shop.Scenario, trace).InWords());
    }
}
