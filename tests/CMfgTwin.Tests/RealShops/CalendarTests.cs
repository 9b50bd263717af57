namespace CMfgTwin.Tests;

public class CalendarTests
{
    // Time 0 is 08:00 on Monday 2 March. A is open from 0 to 8, 24 to 32, and so on until Friday.
    private const string DayShift = """
        start: 2026-03-02T08:00
        time_zone: Europe/Berlin
        calendars: [{ id: day, shifts: [{ days: mon-fri, from: "08:00", to: "16:00" }] }]
        services: [{ id: A, calendar: day }]
        orders: [{ id: o, steps: [{ id: s, on: "A 10" }] }]
        """;

    private const string Time = "orders[o].steps[s].options[0].time=";

    [Theory]
    [InlineData(0, 26)]
    [InlineData(0, 8, Time + "8")]
    [InlineData(24, 25, Time + "1", "orders[o].release=8")] // the instant at which a shift ends is closed
    [InlineData(8, 8, Time + "0", "orders[o].release=8")] // but a step of no length needs no open hour
    [InlineData(96, 170, "orders[o].release=2026-03-05T20:00")] // Friday, and two hours on Monday
    [InlineData(0, 50, "calendars[day].closed=[2026-03-03]")]
    [InlineData(0, 74, "calendars[day].closed=[{ from: 2026-03-03, to: 2026-03-04 }]")]
    [InlineData(0, 29, "services[A].maintenance=[{ from: 2026-03-02T15:00, to: 2026-03-03T10:00 }]")] // 7 h, then 3 h from 26
    [InlineData(24, 30, Time + "6", "orders[o].release=3", "orders[o].steps[s].split=false")]
    [InlineData(2, 8, Time + "6", "orders[o].release=2", "orders[o].steps[s].split=false")]
    [InlineData(14, 40, "calendars[day].shifts=[{ from: '22:00', to: '06:00' }]", "orders[o].release=1")] // 14 to 22, 38 to 40
    [InlineData(0, 10, "calendars[day].shifts[1]={ from: '16:00', to: '24:00' }", "orders[o].steps[s].split=false")]
    public void Work_pauses_outside_the_shifts_in_the_plan_and_in_the_twin(double start, double end, params string[] settings)
    {
        var shop = Shop.Of(DayShift, settings);

        Assert.Equal((start, end), (shop.Plan().Operations[0].Start, shop.Plan().Operations[0].End));
        Assert.Equal(("A", start, end), shop.Keep().Ran("o/s"));
    }

    [Theory]
    [InlineData("2026-03-28T22:00", 7 + 16 + 3)] // the night has 7 h, and Sunday's shift starts 16 h after it
    [InlineData("2026-10-24T22:00", 9 + 16 + 1)]
    public void A_night_shift_is_shorter_or_longer_when_the_clocks_change(string start, double end) =>
        Assert.Equal(
            end,
            Shop.Of(DayShift, $"start={start}", "calendars[day].shifts=[{ from: '22:00', to: '06:00' }]").Keep().Makespan()
        );

    [Fact]
    public void Shifts_are_found_years_ahead() =>
        Assert.Equal(520 * 168 - 168 + 104, Shop.Of(DayShift, "time_zone=UTC", Time + 520 * 40).Keep().Makespan());

    [Fact]
    public void Utilisation_counts_open_time_only() =>
        Assert.Equal(10.0 / 12, Shop.Of(DayShift, "orders[o].release=2").Keep().Kpis[Kpi.Utilisation].Value, 1e-9);

    [Theory]
    [InlineData("at: 6, duration: 4", 0, 28)] // two working hours are lost, and the rest of the repair is at night
    [InlineData("at: 6, duration: 20", 0, 30)]
    [InlineData("at: 10, duration: 4", 0, 26)]
    [InlineData("at: 6, duration: 4, interrupted: restart", 24, 50)]
    public void An_outage_over_the_end_of_a_shift_costs_its_working_hours(string outage, double start, double end) =>
        Assert.Equal(
            ("A", start, end),
            Shop.Of(DayShift, $"disruptions.outages=[{{ service: A, {outage} }}]").Reschedule().Ran("o/s")
        );

    [Fact]
    public void A_step_that_is_not_to_be_split_runs_into_overtime_when_it_takes_longer_than_planned()
    {
        var shop = Shop.Of(DayShift, Time + "{ empirical: [2, 12] }", "orders[o].steps[s].split=false");

        Assert.Equal([2, 12], Enumerable.Range(0, 20).Select(number => shop.Keep(number).Makespan()).Distinct().Order());
    }

    [Fact]
    public void The_checker_knows_the_shifts()
    {
        Assert.Empty(Shop.Of(DayShift).Broken("o/s A 1 27"));
        Assert.Equal(["duration"], Shop.Of(DayShift).Broken("o/s A 0 10"));
        Assert.Equal(["calendar"], Shop.Of(DayShift).Broken("o/s A 9"));
        Assert.Equal(["calendar"], Shop.Of(DayShift, Time + "6", "orders[o].steps[s].split=false").Broken("o/s A 3"));
    }

    [Theory]
    [InlineData("calendars[day].shifts=[]", "calendars[day].shifts: the calendar has no working time")]
    [InlineData("calendars[day].shifts[0].to=08:00", "no working time")]
    [InlineData("calendars[day].shifts[0].days=[mo]", "no day \"mo\"")]
    [InlineData("time_zone=Europe/Berlim", "Did you mean \"Europe/Berlin\"?")]
    [InlineData("orders[o].due=03/04/2026", "orders[o].due: \"03/04/2026\" is ambiguous")]
    [InlineData("orders[o].due=2026-10-25T02:30", "is ambiguous in Europe/Berlin")]
    [InlineData("orders[o].due=2026-03-29T02:30", "does not exist")]
    [InlineData("orders[o].due=2026-02-30", "is not a date")]
    [InlineData("state.now=2026-03-01", "before the scenario's start")]
    [InlineData("services[A].calendar=days", "Did you mean \"day\"?")]
    [InlineData("orders[o].steps[s].split=false", "o/s must not be split, but never fits")]
    public void Bad_calendars_and_dates_are_named(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(DayShift, setting));

    [Fact]
    public async Task Results_carry_dates_beside_their_numbers()
    {
        using var workspace = new Workspace();
        var path = workspace.Write("shop.yaml", DayShift);

        var operation = (await workspace.Run("plan", path, "--json")).Json["plans"][0]["operations"][0];

        Assert.Equal((26, "2026-03-03T10:00:00+01:00"), ((double)operation["end"], (string)operation["end_date"]));
        Assert.Contains("Tue 2026-03-03 10:00", (await workspace.Run("plan", path)).Output);
    }
}
