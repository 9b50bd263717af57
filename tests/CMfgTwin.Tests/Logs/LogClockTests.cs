namespace CMfgTwin.Tests;

/// <summary>
/// In 2026 Berlin's clocks go from +01:00 to +02:00 on Sunday 29 March at 02:00, and back on 25 October at 03:00.
/// </summary>
public sealed class LogClockTests : IDisposable
{
    private const string Header = "order,step,machine,start,end\n";
    private const string Friday = "1,a,M,2026-03-27T06:00+01:00,2026-03-27T14:00+01:00\n";
    private const string Monday = "2,a,M,2026-03-30T06:00+02:00,2026-03-30T14:00+02:00\n";
    private const double Week = 7 * 86_400;

    private readonly LogReading reading = new();

    public void Dispose() => reading.Dispose();

    [Theory]
    [InlineData("2026-03-02 06:00,2026-03-02 08:00", null, "2026-03-02T00:00")]
    [InlineData("02.03.2026 06:00,02.03.2026 08:00", "Europe/Berlin", "2026-03-01T23:00")]
    [InlineData("2026-03-02T06:00:00+08:00,2026-03-02T08:00:00.000+08:00", null, "2026-03-01T16:00")]
    [InlineData("2026-03-02T06:00:00-03:30,2026-03-02T08:00:00-03:30", null, "2026-03-02T03:30")]
    [InlineData("2026-03-01T22:00:00Z,2026-03-02T00:00:00Z", "Asia/Shanghai", "2026-03-01T16:00")]
    [InlineData("46083.25,46083.5", "Europe/Berlin", "2026-03-01T23:00")]
    [InlineData("1772427600,1772434800", "Europe/Berlin", "2026-03-01T23:00")]
    [InlineData("1772431200000,1772438400000", null, "2026-03-02T00:00")]
    public void Every_notation_starts_on_Monday_at_six_and_takes_an_ISO_date(string times, string zone, string midnightInUtc)
    {
        reading.Options = reading.Options with { TimeZone = zone };
        var (file, log) = reading.Open(reading.Write("log.csv", $"{Header}1,a,M,{times}"));
        var start = log.Reports[0].Start;

        Assert.Equal(6 * 3600, log.Clock.LocalOf(start) % Week);
        Assert.Equal(start, log.Clock.SecondsOfLocal(log.Clock.LocalOf(start)));
        Assert.Equal(LogReading.Utc(midnightInUtc), file.Times.Instant(new Cell("2026-03-02")));
    }

    [Fact]
    public void A_log_of_plain_numbers_begins_on_a_Monday_and_takes_no_date()
    {
        var (file, log) = reading.Open(reading.Write("log.csv", "order,step,machine,start (min),end (min)\n1,a,M,0,90"));

        Assert.Equal((false, 5400), (log.Clock.HasDates, log.Clock.LocalOf(log.Reports[0].End)));
        Assert.Equal(600, file.Times.Instant(new Cell("10")));
        Assert.Contains(
            "the log has none",
            Assert.Throws<FormatException>(() => file.Times.Instant(new Cell("2026-03-02"))).Message
        );
    }

    [Fact]
    public void A_log_with_dates_takes_no_plain_number()
    {
        var (file, _) = reading.Open(reading.Write("log.csv", Header + Friday));

        Assert.Contains("is not a date", Assert.Throws<FormatException>(() => file.Times.Instant(new Cell("2026"))).Message);
    }

    [Fact]
    public void Where_offsets_change_shifts_stay_at_their_local_hour()
    {
        var log = reading.Read(Header + Monday + Friday);

        Assert.All(log.Reports, row => Assert.Equal(6 * 3600, log.Clock.LocalOf(row.Start) % 86_400));
        Assert.Contains("changes by 2026-03-30", Assert.Single(reading.Notes));
    }

    [Theory]
    [InlineData("2026-03-28T12:00")]
    [InlineData("2026-03-30T12:30")]
    public void An_offset_that_only_later_rows_show_changes_nothing_before_them(string date)
    {
        (double, DateTimeOffset, TimeSpan, double) Seen(string text)
        {
            var (file, log) = reading.Open(reading.Write("log.csv", text));
            var instant = file.Times.Instant(new Cell(date));
            return (
                instant,
                log.Clock.DateOf(instant),
                log.Clock.DateOf(instant).Offset,
                log.Clock.Until(instant).LocalOf(instant)
            );
        }

        Assert.Equal(Seen(Header + Friday), Seen(Header + Friday + Monday));
    }

    [Fact]
    public void The_first_row_with_a_new_offset_has_not_ended_half_an_hour_before_its_end()
    {
        var (file, log) = reading.Open(reading.Write("log.csv", Header + Friday + Monday));

        Assert.Equal(log.Reports[1].End - 1800, file.Times.Instant(new Cell("2026-03-30T13:30")));
    }

    [Theory]
    [InlineData("2026-03-29 01:00,2026-03-29 04:00", 2)]
    [InlineData("2026-10-25 01:00,2026-10-25 04:00", 4)]
    [InlineData("2026-10-25 02:45,2026-10-25 02:15", 0.5)]
    public void In_a_zone_a_row_across_a_clock_change_has_its_true_length(string times, double hours)
    {
        reading.Options = reading.Options with { TimeZone = "Europe/Berlin" };
        var row = Assert.Single(reading.Read($"{Header}1,a,M,{times}").Reports);

        Assert.Equal(hours * 3600, row.End - row.Start);
    }

    [Theory]
    [InlineData(Friday + "2,a,M,2026-03-30 06:00,2026-03-30 14:00", "cell D3: some times have an offset.*--time-zone")]
    [InlineData(Friday + Monday + "3,a,M,2026-04-08T06:00+01:00,2026-04-08T14:00+01:00", "log:4.*to and fro.*--time-zone")]
    [InlineData("1,a,M,1,2\n" + Friday, "cell D3.*plain numbers")]
    public void Times_on_no_single_clock_are_refused(string rows, string cause) =>
        Assert.Matches(cause, reading.Refusal(Header + rows));

    [Theory]
    [InlineData("Europe/Berln", "Did you mean \"Europe/Berlin\"")]
    [InlineData("Europe/Berlin", "plain numbers")]
    public async Task A_zone_must_exist_and_needs_dates(string zone, string cause)
    {
        var run = await reading.Workspace.Run("fit", reading.Write("log.csv", Header + "1,a,M,1,2"), "--time-zone", zone);

        Assert.Equal(2, run.Code);
        Assert.Contains(cause, run.Error);
    }
}
