namespace CMfgTwin.Tests;

public sealed class ConventionNoteTests : IDisposable
{
    /// <summary>It starts on a Monday. No convention touches it.</summary>
    private const string Quiet = """
        start: 2026-03-02T06:00
        time_zone: Europe/Berlin
        calendars: [{ id: c, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [{ id: m, calendar: c, family: red }, other]
        orders: [{ id: A, release: 50, steps: [{ id: s, family: blue, on: "m 4" }] }, { id: B, steps: [{ id: s, on: "other 1" }] }]
        """;

    private const string Nights = "calendars[c].shifts=[{ days: mon-fri, from: '22:00', to: '06:00' }]";
    private const string Setups = "services[m].setups=[{ time: 4, cost: 100 }]";
    private const string Rush =
        "disruptions.urgent_orders=[{ id: U, at: 10, steps: [{ id: s, family: red, options: [{ service: m, time: 2 }] }] }]";
    private const string Stream =
        "disruptions.urgent_orders=[{ id: U, every: 9, until: 2026-03-04, steps: [{ id: s, options: [{ service: m, time: 2 }] }] }]";
    private const string Breakdown = "disruptions.outages=[{ service: other, at: 1, duration: 1 }]";
    private const string PowerCut =
        "disruptions.outages=[{ service: m, at: 2026-03-02T22:00, duration: 1, interrupted: restart }]";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("due_at_end_of_day", "orders[A].due: A is due at 00:00", "orders[A].due=2026-03-05", "orders[B].due=2026-03-04")]
    [InlineData("due_at_end_of_day", "orders[B].deadline", "orders[B].deadline=2026-03-04")]
    [InlineData(
        "due_at_end_of_day",
        "disruptions.due_changes[0]",
        "disruptions.due_changes=[{ order: A, at: 1, due: 2026-03-04 }]"
    )]
    [InlineData(
        "ranges_include_last_day",
        "services[m].maintenance[0].to",
        "services[m].maintenance=[{ from: 20, to: 2026-03-04 }]"
    )]
    [InlineData("ranges_include_last_day", "disruptions.urgent_orders[U].until", Stream)]
    [InlineData(
        "closed_days_remove_shifts",
        "calendars[c].closed: 2026-03-09 is closed",
        Nights,
        "calendars[c].closed=2026-03-09"
    )]
    [InlineData("closed_days_remove_shifts", "calendars[c].closed: 2026-03-07 cuts", Nights, "calendars[c].closed=2026-03-07")]
    [InlineData("setups_just_in_time", "services[m].setups", Setups, Rush)]
    [InlineData("setups_just_in_time", "services[m].setups", Setups, Breakdown)]
    [InlineData("setups_just_in_time", "services[m].setups", Setups, "disruptions.cancellations=[{ order: A, at: 9 }]")]
    [InlineData("setups_just_in_time", "services[m].setups", Setups, "study.policies=periodic")]
    [InlineData("outages_spare_paused_work", "disruptions.outages[0]: work on m", PowerCut)]
    [InlineData(
        "outages_spare_paused_work",
        "disruptions.outages[0]",
        PowerCut,
        "disruptions.outages[0].at=",
        "disruptions.outages[0].every=9"
    )]
    [InlineData(
        "outages_spare_paused_work",
        "disruptions.outages[1]: work on other",
        Breakdown,
        "disruptions.outages[1]={ provider: other, every: 9, duration: 1, interrupted: restart }"
    )]
    public void A_note_names_the_key_and_the_first_place_until_the_key_is_stated(
        string key,
        string place,
        params string[] settings
    )
    {
        var note = Assert.Single(Notes(settings));

        Assert.StartsWith(place, note);
        Assert.Contains($"conventions.{key} ", note);
        Assert.Empty(Notes([.. settings, $"conventions.{key}=true"]));
        Assert.Empty(Notes([.. settings, $"conventions.{key}=false"]));
    }

    [Theory]
    [InlineData("orders[A].due=2026-03-05T12:00", "orders[A].release=2026-03-04")]
    [InlineData("services[m].maintenance=[{ from: 2026-03-03, to: 2026-03-04T00:00 }]")]
    [InlineData("services[m].maintenance=[{ from: 2026-03-03, to: 2026-03-07 }]")] // A Saturday.
    [InlineData("services[m].maintenance=[{ from: 2026-03-03, to: 2026-03-04 }]", "state.now=2026-03-05")]
    [InlineData("calendars[c].closed=2026-03-04")] // Day shifts only.
    [InlineData("calendars[c].closed=2026-03-04", "calendars[c].shifts[0].to=00:00")]
    [InlineData(Nights, "calendars[c].closed=2026-03-08")] // A Sunday.
    [InlineData(Nights, "calendars[c].closed=[{ from: 2026-03-09, to: 2026-03-14 }]")] // Monday to Saturday.
    [InlineData(Nights, "calendars[c].closed=2026-02-04")]
    [InlineData(Setups)]
    [InlineData(Setups, Breakdown, "study.policies=keep")]
    [InlineData(Setups, Rush, "orders[A].release=0")] // No step is ever waited for.
    [InlineData(Setups, Rush, "orders[A].steps[s].family=red")]
    [InlineData(PowerCut, "disruptions.outages[0].interrupted=resume")]
    [InlineData(PowerCut, "disruptions.outages[0].service=other")]
    [InlineData(PowerCut, "disruptions.outages[0].at=2026-03-02T10:00")]
    [InlineData(PowerCut, "disruptions.outages[0].at=", "disruptions.outages[0].every_busy=9")]
    public void There_is_no_note_where_no_convention_can_matter(params string[] settings) => Assert.Empty(Notes(settings));

    [Fact]
    public void A_stated_midnight_is_pointed_out_without_a_key_that_would_not_move_it() =>
        Assert.DoesNotContain("conventions", Assert.Single(Notes(["orders[A].due=2026-03-05T00:00"])));

    [Theory]
    [InlineData("check")]
    [InlineData("plan")]
    [InlineData("run")]
    [InlineData("simulate")]
    public async Task Each_command_prints_the_note_once(string command)
    {
        var outcome = await workspace.Run(command, workspace.Write("shop.yaml", Quiet), "--set", "orders[A].due=2026-03-05");

        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("conventions.due_at_end_of_day"));
    }

    private static string[] Notes(string[] settings) => [.. ScenarioNotes.Of(Shop.Of(Quiet, settings).Scenario)];
}
