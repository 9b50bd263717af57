namespace CMfgTwin.Tests;

public sealed class CalendarInputTests : IDisposable
{
    private const string Days = "shifts: [{ days: mon-fri, from: \"06:00\", to: \"14:00\" }]";
    private const string Dated = "2026-03-02T06:00+01:00,2026-03-02T08:00+01:00";

    private readonly LogReading reading = new();

    public void Dispose() => reading.Dispose();

    [Theory]
    [InlineData("12345 06:00-14:00", "mon-fri 06:00-14:00")]
    [InlineData("12345 06:00-14:00", "Mo–Fr 6-14")]
    [InlineData("12345 08:00-12:00, 12345 13:00-17:00", "周一至周五 8:00-12:00，13:00-17:00")]
    [InlineData("13 22:00-06:00, 6 06:00-12:00", "mon, wed 22:00-06:00", "sat 06:00-12:00")]
    [InlineData("0123456 06:00-22:00", "06:00-22:00")]
    public void Shifts_in_words_hold_for_all_services(string expected, params string[] words)
    {
        var shifts = Assert.Single(Read(Dated, words).Of("lathe") ?? []).Shifts;

        Assert.Equal(
            expected,
            string.Join(
                ", ",
                shifts.Select(shift =>
                    $"{string.Concat(shift.Days.Select(day => (int)day))} {shift.From:hh\\:mm}-{shift.To:hh\\:mm}"
                )
            )
        );
    }

    [Fact]
    public void Round_the_clock_is_given_and_has_no_calendar() => Assert.Equal(0, Read(Dated, "24/7").Of("lathe")?.Count);

    [Theory]
    [InlineData("")]
    [InlineData("time_zone: Europe/Berlin\n")]
    public void A_bare_calendar_brings_its_closed_days_and_extra_hours(string zone)
    {
        var text = $"{zone}{Days}\nclosed: [2026-04-03]\nextra: [{{ from: 2026-03-07T06:00, to: 2026-03-07T12:00 }}]";
        var calendar = Assert.Single(Read(Dated, reading.Write("hours.yaml", text)).Of("lathe") ?? []);

        Assert.Equal([new DateOnly(2026, 4, 3)], calendar.Closed);
        Assert.Equal([new Stretch(LogReading.Utc("2026-03-07T05:00"), LogReading.Utc("2026-03-07T11:00"))], calendar.Extra);
    }

    [Fact]
    public void A_scenario_gives_each_of_its_services_its_own_hours()
    {
        var path = reading.Write(
            "shop.yaml",
            $$"""
            units: { time: min }
            calendars: [{ id: days, {{Days}}, extra: [{ from: 10, to: 20 }] }]
            services: [{ id: LATHE, calendar: days }, oven, { id: sow, calendar: days }]
            orders: [{ id: A, steps: [{ id: turn, options: [{ service: LATHE, time: 1 }] }] }]
            """
        );
        var given = Read("1,2", path);

        Assert.Equal([new Stretch(600, 1200)], Assert.Single(given.Of("lathe") ?? []).Extra);
        Assert.Equal(0, given.Of("oven")?.Count);
        Assert.Null(given.Of("saw"));
        Assert.Contains("no service \"sow\"", Assert.Single(reading.Notes));
    }

    [Theory]
    [InlineData("mornings", "write shifts such as")]
    [InlineData("mon-fry 06:00-14:00", "no day \"mon-fry\"")]
    [InlineData("mon 06:00-06:00", "ends when it starts")]
    [InlineData("mon 06:00-25:00", "not a time of day")]
    [InlineData("hours.yaml", "no such file")]
    public void Wrong_words_are_refused(string words, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(Dated, words)).Message);

    [Theory]
    [InlineData(Dated, $"calendars: [{{ id: a, {Days} }}, {{ id: b, {Days} }}]", "several calendars")]
    [InlineData(Dated, $"calendars: [{{ id: a, {Days} }}]\nservices: [{{ id: lathe, calendar: b }}]", ":2:.*no calendar \"b\"")]
    [InlineData(Dated, $"calendars: [{{ id: a, {Days} }}]\nservces: []", "Did you mean \"services\"")]
    [InlineData(Dated, $"{Days}\nextra: [{{ from: 1, to: 2 }}]", "extra hours need dates")]
    [InlineData(Dated, $"{Days}\nextra: [{{ from: 2026-03-07T06:00Z, to: 2026-03-07T08:00Z }}]", "leave out the offset")]
    [InlineData(Dated, $"start: 2026-03-02T00:00+08:00\ncalendars: [{{ id: a, {Days} }}]", "--time-zone")]
    [InlineData("1,2", $"start: 2026-03-04T08:00\ncalendars: [{{ id: a, {Days} }}]", "the log has none")]
    public void A_file_that_does_not_fit_the_log_is_refused(string times, string text, string cause) =>
        Assert.Matches(cause, Assert.Throws<InputException>(() => Read(times, reading.Write("hours.yaml", text))).Message);

    private GivenCalendars Read(string times, params string[] values)
    {
        var input = new CalendarInput(values, reading.Options.Reading);
        reading.Options = reading.Options with { TimeZone = input.TimeZone };
        var rows = $"order,step,machine,start,end\n1,a,lathe,{times}\n1,b,oven,{times}\n1,c,saw,{times}";
        var (file, log) = reading.Open(reading.Write("log.csv", rows));
        return input.For(log.Clock, file.Services);
    }
}
