using static CMfgTwin.Tests.MachineLog;

namespace CMfgTwin.Tests;

public sealed class LearntShiftTests
{
    private const string Days = "Mon-Fri 06:00-14:00";

    private static readonly Dictionary<string, Func<double, bool>[]> Weeks = new()
    {
        [Days] = [Shift(6, 14)],
        ["Mon-Fri 06:00-22:00"] = [Shift(6, 22)],
        ["Mon-Fri 22:00-06:00"] = [Shift(22, 30)],
        ["Sun-Thu 07:30-16:15"] = [Shift(7.5, 16.25, "60123")],
        ["Mon-Fri 07:00-12:00, 12:30-16:00"] = [Shift(7, 12), Shift(12.5, 16)],
        ["Mon-Fri 06:00-22:00; Sat 06:00-12:00"] = [Shift(6, 22), Shift(6, 12, "5")],
        ["Mon 06:00-24:00; Tue-Fri 00:00-24:00; Sat 00:00-06:00"] = [Shift(6, 30)],
        [""] = [_ => true],
    };

    public static TheoryData<string, bool> Cases { get; } = new MatrixTheoryData<string, bool>(Weeks.Keys, [true, false]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Shifts_come_back_from_rows_that_span_closed_hours_and_from_rows_that_stop(string shifts, bool spans)
    {
        var log = new MachineLog().Works("A", hour => Weeks[shifts].Any(shift => shift(hour)), spans, 60, 0.5, weeks: 10);

        Assert.Equal(shifts, log.ShiftsOf("A"));
        Assert.Empty(log.Hours.Warnings);
        Assert.Empty(log.Hours.Holidays);
        Assert.InRange(log.Worked().Max(), 0.5, 0.75);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void A_thin_log_of_a_shop_that_never_closes_gets_no_shifts(int jobsPerWeek) =>
        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.Empty(new MachineLog(seed).Works("A", _ => true, spans: true, jobsPerWeek, weeks: 4).Hours.Calendars)
        );

    [Fact]
    public void Hours_that_the_same_rows_run_through_every_day_are_no_break()
    {
        var log = new MachineLog();
        foreach (var day in Enumerable.Range(0, 42).Where(day => day % 7 < 5).Select(day => 24 * day))
        {
            log.Row("A", day + 6, day + 12);
            log.Row("B", day + 7, day + 13);
            log.Row("C", day + 12, day + 14);
            log.Row("D", day + 13, day + 14);
        }

        Assert.Equal(Days, log.ShiftsOf("A"));
        Assert.Equal(6, log.Worked().Max());
    }

    [Fact]
    public void A_log_of_five_days_shows_the_day_but_not_the_weekend()
    {
        var log = new MachineLog().Works("A", Shift(6, 14), spans: false, 400, 0.3, weeks: 1);

        Assert.Equal("daily 06:00-14:00", log.ShiftsOf("A"));
        Assert.Matches("less than a week.*--calendar", Assert.Single(log.Hours.Warnings));
    }

    [Fact]
    public void Many_rows_in_few_bursts_are_little_evidence()
    {
        // Eight orders of fifty quick steps. That none of them came between 15:00 and 03:00 is a chance of 8 in 2⁷.
        var log = new MachineLog();
        foreach (var (day, hour) in new[] { (0, 5), (2, 9), (5, 3), (8, 12), (13, 7), (15, 11), (18, 4), (24, 8) })
        {
            for (var step = 0; step < 50; step++)
                log.Row("A", 24 * day + hour + step * 0.05, 24 * day + hour + (step + 1) * 0.05);
        }

        Assert.Equal("", log.ShiftsOf("A"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Machines_that_differ_alike_share_a_calendar_and_a_rare_one_takes_the_shops(bool spans)
    {
        var log = new MachineLog();
        foreach (var service in new[] { "A", "B", "C" })
            log.Works(service, Shift(6, 14), spans);
        log.Works("D", Shift(6, 22), spans, 50).Works("E", Shift(6, 22), spans, 50).Works("oven", _ => true, spans);
        log.Works("rare", Shift(8, 10), spans, jobsPerWeek: 1, meanHours: 0.3);

        Assert.Equal(
            [Days, Days, Days, "Mon-Fri 06:00-22:00", "Mon-Fri 06:00-22:00", "", Days],
            ((string[])["A", "B", "C", "D", "E", "oven", "rare"]).Select(log.ShiftsOf)
        );
        Assert.Equal(["shifts", "shifts-2"], log.Hours.Calendars.Select(calendar => calendar.Id));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_little_overtime_is_work_but_opens_no_night(bool spans)
    {
        var log = new MachineLog().Works("A", Shift(6, 14), spans).Works("B", Shift(6, 14), spans);
        log.Row("C", 13, 16).Row("C", 24 + 21, 24 + 23).Row("C", 5 * 24 + 8, 5 * 24 + 12);
        for (var week = 0; week < 8; week++)
            log.Row("C", 168 * week + 48 + 7, 168 * week + 48 + 12).Row("C", 168 * week + 72 + 8, 168 * week + 72 + 13);

        Assert.Equal((Days, Days), (log.ShiftsOf("A"), log.ShiftsOf("C")));
        Assert.Equal([3, 2, 4], log.Worked()[^19..^16]);
    }

    [Theory]
    [InlineData(1, Days)]
    [InlineData(2, "Mon-Fri 06:00-22:00")]
    [InlineData(3, "Mon 06:00-24:00; Tue-Fri 00:00-24:00; Sat 00:00-06:00")]
    public void Rows_that_fill_whole_shifts_are_work_throughout(int shifts, string learnt)
    {
        var log = new MachineLog();
        foreach (var day in Enumerable.Range(0, 56).Where(day => day % 7 < 5))
        {
            // Jobs change only in the early shift.
            var change = 7 + 6 * log.Random.NextDouble();
            log.Row("A", 24 * day + 6, 24 * day + change).Row("A", 24 * day + change, 24 * day + 14);
            for (var shift = 1; shift < shifts; shift++)
                log.Row("A", 24 * day + 6 + 8 * shift, 24 * day + 14 + 8 * shift);
        }

        Assert.Equal(learnt, log.ShiftsOf("A"));
        Assert.Equal(40 * 8 * shifts, log.Worked().Sum(), tolerance: 0.01);
    }

    [Fact]
    public void A_machine_that_clears_the_nights_few_jobs_at_once_is_idle_after_them_and_not_closed() =>
        Assert.All(Enumerable.Range(1, 6), seed =>
        {
            var log = new MachineLog(seed).Works("A", Shift(6, 14), spans: true, weeks: 10);
            Assert.Equal(Days, log.Works("light", Shift(6, 14), spans: true, 12, 0.3, weeks: 10).ShiftsOf("light"));
        });

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "Mon-Fri 06:00-22:00")]
    public void A_machine_that_only_runs_out_of_work_does_not_close_then(bool knowsTwoShifts, string learnt)
    {
        // It begins each part of A at once, and goes on for up to three hours after A has closed.
        var log = new MachineLog().Works("A", Shift(6, 14), spans: true, weeks: 10);
        foreach (var end in log.Log.Reports.ConvertAll(row => row.End / 3600))
            log.Row("fed", end, end + 2 + log.Random.NextDouble());
        if (knowsTwoShifts)
            log.Works("B", Shift(6, 22), spans: true, 50, weeks: 10);

        Assert.Equal((Days, learnt), (log.ShiftsOf("A"), log.ShiftsOf("fed")));
    }

    [Fact]
    public void A_day_whose_work_only_thins_out_after_six_hours_is_a_whole_shift()
    {
        // On one day in ten, a last job is done after 13:00.
        var log = new MachineLog();
        foreach (var (count, day) in Enumerable.Range(0, 56).Where(day => day % 7 < 5).Index())
        {
            foreach (var hour in Enumerable.Range(6, 6))
                log.Row("A", 24 * day + hour, 24 * day + hour + 0.95);
            if (count % 10 == 0)
                log.Row("A", 24 * day + 13.5, 24 * day + 13.6);
        }

        Assert.Equal(Days, log.ShiftsOf("A"));
    }

    [Fact]
    public void Days_on_which_work_runs_out_early_are_as_long_as_the_others()
    {
        // Tuesdays and Thursdays have work until 17:00. The other days' last job is ended on the next working day.
        var log = new MachineLog();
        foreach (var day in Enumerable.Range(0, 70).Where(day => day % 7 < 5))
        {
            var isShort = day % 7 is 1 or 3;
            for (var start = day % 7 is 2 or 4 ? 14 : 14.25; start < (isShort ? 16.5 : 21.5); start += 0.5)
                log.Row("A", 24 * day + start, 24 * day + start + 0.45);
            if (!isShort)
                log.Row("A", 24 * day + 21.75, 24 * (day + (day % 7 == 4 ? 3 : 1)) + 14.2);
        }

        Assert.Equal("Mon-Fri 14:00-22:00", log.ShiftsOf("A"));
    }

    [Fact]
    public void An_oven_that_nobody_loads_at_noon_bakes_through_it()
    {
        // Each load bakes for three hours. None goes in or comes out from 11:30 to 13:00.
        var log = new MachineLog();
        foreach (var day in Enumerable.Range(0, 200))
        {
            var (early, late) = (6 + 2.5 * log.Random.NextDouble(), 10 + 8 * log.Random.NextDouble());
            foreach (var start in new[] { early, late }.Where(start => start is < 11.5 or > 13))
                log.Row("oven", 24 * day + start, 24 * day + start + 3);
        }

        Assert.Equal(3, log.Worked().Min());
    }

    [Fact]
    public void A_small_shop_that_runs_out_of_work_has_no_holiday() =>
        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.Empty(new MachineLog(seed).Works("A", Shift(6, 14), spans: true, 10, 2, weeks: 20).Hours.Holidays)
        );

    [Fact]
    public void Times_that_are_rounded_to_the_hour_show_no_breaks_between_the_hours()
    {
        var exact = new MachineLog().Works("A", Shift(6, 22), spans: true, 25, 2.5, weeks: 30);
        var log = new MachineLog();
        foreach (var row in exact.Log.Reports)
            log.Row("A", Math.Floor(row.Start / 3600), Math.Ceiling(row.End / 3600));

        Assert.Equal("Mon-Fri 06:00-22:00", log.ShiftsOf("A"));
    }

    [Fact]
    public void A_service_that_is_booked_by_date_only_never_closes()
    {
        var log = new MachineLog().Works("A", Shift(6, 14), spans: true);
        foreach (var day in Enumerable.Range(0, 56).Where(day => day % 7 < 5))
        {
            log.Row("packing", 24 * day, 24 * day + 1)
                .Row("packing", 24 * day, 24 * day + 1)
                .Row("packing", 24 * day, 24 * day + 1);
        }

        Assert.Equal((Days, "", 3), (log.ShiftsOf("A"), log.ShiftsOf("packing"), log.ServiceOf("packing").Capacity));
    }

    [Fact]
    public void A_machine_that_needs_its_overtime_gets_longer_days_and_no_second_unit()
    {
        // It is never idle, and works a Saturday in every fourth week: 42 hours in the mean, or 8.4 a day.
        static bool IsOpen(double hour) => Shift(6, 14)(hour) || (Shift(6, 14, "5")(hour) && hour % (4 * 168) < 168);
        var log = new MachineLog().Works("A", IsOpen, spans: false, 100, 2, weeks: 16);

        Assert.Equal(("Mon-Fri 06:00-14:30", 1), (log.ShiftsOf("A"), log.ServiceOf("A").Capacity));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_saturday_and_a_few_long_days_change_no_shift(bool spans)
    {
        // Day 19 is a Saturday, and days 8 and 30 go on until 16:00.
        static bool IsOpen(double hour) =>
            (int)(hour / 24) switch
            {
                19 => hour % 24 is > 6 and < 14,
                8 or 30 => hour % 24 is > 6 and < 16,
                _ => Shift(6, 14)(hour),
            };

        Assert.All(Enumerable.Range(1, 4), seed =>
            Assert.Equal(Days, new MachineLog(seed).Works("A", IsOpen, spans).ShiftsOf("A"))
        );
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 3)]
    public void A_day_on_which_the_whole_shop_stood_still_is_no_work_and_no_open_time(bool spans, int machines)
    {
        // The Wednesday of the third week is day 16.
        static bool IsOpen(double hour) => Shift(6, 14)(hour) && (int)(hour / 24) != 16;
        var log = new MachineLog();
        for (var machine = 0; machine < machines; machine++)
            log.Works($"M{machine}", IsOpen, spans, 70, 0.6);

        Assert.Equal([(16 * 86_400.0, 17 * 86_400.0)], log.Hours.Holidays);
        Assert.Equal(32 * 3600, log.Hours.Open(0, 14 * 86_400, 21 * 86_400));
        Assert.InRange(log.Worked().Max(), 0.6, 0.95);
        Assert.Equal("Taken as holidays, since the whole shop stood still: day 17.", FitTables.Shifts(log.Log, log.Hours).Note);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void Rows_over_nights_whose_shifts_cannot_be_learnt_ask_for_a_calendar(int weeks)
    {
        var log = Overnight(new MachineLog(), weeks);

        Assert.Empty(log.Hours.Calendars);
        Assert.Matches($"^{5 * weeks} rows run through a night.*--calendar", Assert.Single(log.Hours.Warnings));
    }

    [Fact]
    public void A_given_calendar_prevails()
    {
        // From 12:00 to 14:00, and from 06:00 to 08:00.
        var log = Overnight(new MachineLog { Settings = Given(6, 14) }, weeks: 2);

        Assert.Equal("4", log.OfferOf().Time.Estimate.ToString());
        Assert.Equal(Days, log.ShiftsOf("A"));
        Assert.Empty(log.Hours.Warnings);
    }

    [Fact]
    public void A_given_calendar_that_is_too_short_for_the_work_is_named()
    {
        var log = new MachineLog { Settings = Given(6, 14) }.Works("A", Shift(6, 22), spans: false, 60);

        Assert.Equal((Days, 2), (log.ShiftsOf("A"), log.ServiceOf("A").Capacity));
        Assert.Matches(@"^A did 1\d\d% of the work that its given calendar allows", Assert.Single(log.Hours.Warnings));
    }

    [Fact]
    public void Open_time_is_counted_past_nights_weekends_and_breakdowns()
    {
        // From Friday 12:00: two hours then, Monday from 06:00 to 07:00, and two more once the repair is over at 10:00.
        var hours = new MachineLog { Settings = Given(6, 14) }.Row("A", 6, 7).Down("A", 175, 178).Hours;

        Assert.Equal(180 * 3600, hours.After(0, 108 * 3600, 5 * 3600));
        Assert.Equal(5 * 3600, hours.Open(0, 108 * 3600, 180 * 3600));
        Assert.Equal(
            [(110, 174), (175, 178)],
            hours.Stops(0, 108 * 3600, 180 * 3600).Select(stop => (stop.From / 3600, stop.To / 3600))
        );
    }

    [Fact]
    public void A_twins_log_gives_its_shifts_across_a_change_of_the_clocks_and_its_lot_laws()
    {
        using var workspace = new Workspace();
        var shop = Shop.Shipped("open-shop");
        using (var stream = File.Create(workspace.PathOf("log.csv")))
            new TraceLog(shop.Scenario, shop.Under("first-come").Trace).Write(stream);
        var file = new LogFile(workspace.PathOf("log.csv"), new LogOptions(new ReadOptions(), new Units()));
        var log = new MachineLog { Log = file.Read(TestContext.Current.CancellationToken) };

        Assert.All(["saw", "grinder", "bench"], service => Assert.Equal("Mon-Fri 07:00-15:00", log.ShiftsOf(service)));
        Assert.All(["lathe-1", "lathe-2", "mill"], service => Assert.Equal("Mon-Fri 06:00-22:00", log.ShiftsOf(service)));
        Assert.All(log.Fit.Services, service => Assert.Equal(1, service.Capacity));
        Assert.All(log.Fit.Offers, offer =>
        {
            var truth = shop
                .Scenario.Services.Single(service => service.Id == log.Log.Services[offer.Service])
                .Offers.Values.Single();
            Assert.Equal(truth.LotExponent, offer.LotExponent, tolerance: 0.08);
            Assert.Equal(1, offer.Offer.NominalTicks(25) / truth.NominalTicks(25), tolerance: 0.1);
        });
    }

    private static FitSettings Given(int from, int to)
    {
        DayOfWeek[] days = [.. Enumerable.Range(1, 5).Cast<DayOfWeek>()];
        ShiftCalendar[] calendars = [new("given", [new Shift(days, TimeSpan.FromHours(from), TimeSpan.FromHours(to))])];
        return new FitSettings(new Units()) { Calendars = new GivenCalendars(calendars) { ForOthers = calendars } };
    }

    /// <summary>Each row runs from 12:00 to 08:00 on the next working day.</summary>
    private static MachineLog Overnight(MachineLog log, int weeks)
    {
        foreach (var day in Enumerable.Range(0, 7 * weeks).Where(day => day % 7 < 5))
            log.Row("A", 24 * day + 12, 24 * (day + (day % 7 == 4 ? 3 : 1)) + 8);
        return log;
    }
}
