using MathNet.Numerics.Distributions;

namespace CMfgTwin.Tests;

public sealed class BreakdownAndCapacityTests
{
    [Fact]
    public void A_breakdown_inside_a_row_is_no_work_and_no_busy_time()
    {
        // Five hours, of which three are a repair.
        var log = new MachineLog();
        for (var day = 0; day < 10; day++)
            log.Row("A", 24 * day + 6, 24 * day + 11).Down("A", 24 * day + 7, 24 * day + 10);
        var service = log.ServiceOf("A");

        Assert.Equal(
            ("2", 2, "3"),
            (log.OfferOf().Time.Estimate.ToString(), service.BusyBetweenFailures, service.Repair?.Estimate.ToString())
        );
    }

    [Fact]
    public void Breakdowns_that_overlap_each_other_or_a_rows_end_count_once()
    {
        // Down from 2 to 5 and from 9 to 12: the first row loses 3 + 1 hours, and the second 1.
        var log = new MachineLog()
            .Row("A", 0, 10)
            .Row("A", 11, 15)
            .Down("A", 2, 4)
            .Down("A", 3, 5)
            .Down("A", 9, 12)
            .Down("B", 0, 15);

        Assert.Equal([6, 3], log.Worked());
        Assert.Equal(9 / 2.0, log.ServiceOf("A").BusyBetweenFailures);
    }

    [Fact]
    public void A_breakdown_over_a_night_takes_only_its_open_hours_from_the_work()
    {
        // Open for 6 + 4 hours, of which the repair takes one on each day. By the clock it lasts 18.
        ShiftCalendar[] days =
        [
            new("days", [new Shift(Enum.GetValues<DayOfWeek>(), TimeSpan.FromHours(6), TimeSpan.FromHours(14))]),
        ];
        var settings = new FitSettings(new Units()) { Calendars = new GivenCalendars(days) { ForOthers = days } };
        var log = new MachineLog { Settings = settings }.Row("A", 8, 34).Down("A", 13, 31);

        Assert.Equal([8], log.Worked());
        Assert.Equal(18, log.ServiceOf("A").Repair?.Estimate.Nominal);
    }

    [Fact]
    public void In_a_pool_that_works_on_a_breakdown_holds_up_only_the_row_that_outlasts_it()
    {
        var log = new MachineLog().Row("A", 0, 5).Row("A", 0, 2).Row("A", 2, 4).Row("A", 4, 6).Down("A", 1, 4);

        Assert.Equal([2, 2, 2, 2], log.Worked());
        Assert.Empty(log.Hours.Stops(0, 0, 6 * 3600));
        Assert.Equal((2, 8), (log.ServiceOf("A").Capacity, log.ServiceOf("A").BusyBetweenFailures));
    }

    [Fact]
    public void In_a_pool_that_stands_still_a_breakdown_holds_up_every_row()
    {
        // Both units fail after 2 hours of work each.
        var log = new MachineLog().Row("A", 0, 5).Row("A", 0, 5).Down("A", 1, 4);

        Assert.Equal([2, 2], log.Worked());
        Assert.Equal(2, log.ServiceOf("A").BusyBetweenFailures);
    }

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(3, 0.4)]
    [InlineData(3, 2.7)]
    [InlineData(6, 2.5)]
    public void A_pools_units_are_found_however_lightly_it_is_used(int units, double load)
    {
        var (log, free, arrival) = (new MachineLog(), new double[units], 0.0);
        for (var job = 0; job < 400; job++)
        {
            arrival += Exponential.Sample(log.Random, load);
            var unit = Array.IndexOf(free, free.Min());
            var start = Math.Max(arrival, free[unit]);
            log.Row("A", start, free[unit] = start + log.Noise(0.3));
        }

        Assert.Equal(units, log.ServiceOf("A").Capacity);
    }

    [Fact]
    public void Rows_that_are_closed_late_make_no_second_unit()
    {
        // Jobs of two hours follow each other, and every tenth is closed 40 minutes after the next began.
        var log = new MachineLog();
        for (var job = 0; job < 200; job++)
            log.Row("A", 2.05 * job + job / 5 * 3, 2.05 * job + job / 5 * 3 + (job % 10 == 0 ? 2.7 : 2));

        Assert.Equal(1, log.ServiceOf("A").Capacity);
    }
}
