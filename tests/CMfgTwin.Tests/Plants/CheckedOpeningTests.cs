namespace CMfgTwin.Tests;

/// <summary>The checker on traces in which something happens just as a shift opens.</summary>
public class CheckedOpeningTests
{
    // The second shift opens at 24.
    private const string Yaml = """
        conventions: { outages_spare_paused_work: true }
        calendars: [{ id: early, shifts: [{ from: "00:00", to: "04:00" }] }]
        services: [{ id: A, calendar: early }]
        orders: [{ id: o, steps: [{ id: s, on: "A [4, 5]" }] }]
        disruptions: { outages: [{ service: A, every: 9, until: 30, duration: 2, interrupted: restart }] }
        """;

    [Fact]
    public void An_outage_at_the_opening_spares_work_that_an_earlier_one_left_paused()
    {
        // Four hours on the first day, and the fifth once the second outage is over.
        var trace = new Trace
        {
            Operations = StatedPlans.Read("o/s A 0 27"),
            Outages = [new TracedOutage("A", 9, 11), new TracedOutage("A", 24, 26)],
        };

        Assert.Empty(PlanChecker.Check(Shop.Of(Yaml).Scenario, trace).Findings);
    }

    [Theory]
    [InlineData("24.0000003", "")]
    [InlineData("24", "calendar: o/s ends at 24, when A is closed.")]
    public void Work_may_end_a_moment_after_the_opening(string end, string findings) =>
        Assert.Equal(
            findings,
            PlanChecker.Check(Shop.Of(Yaml).Scenario, new Trace { Operations = StatedPlans.Read($"o/s A 0 {end}") }).InWords()
        );
}
