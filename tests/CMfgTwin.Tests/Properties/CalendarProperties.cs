namespace CMfgTwin.Tests;

public class CalendarProperties
{
    public static TheoryData<int> Seeds => RandomScenario.Seeds(60);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Open_hours_agree_with_the_checkers_walk_through_the_days(int seed)
    {
        var random = new Random(seed);
        var calendar = new RandomScenario(seed).Calendar(0) with { Closed = [new DateOnly(2026, 3, 29 + seed % 3)] };
        var service = new Service("A") { Calendar = seed % 5 == 0 ? null : calendar.Id, Maintenance = [new Stretch(30, 41)] };
        ShiftCalendar[] calendars = [calendar];
        if (seed > 20)
        {
            var more = new RandomHours(seed);
            calendars = [more.AddTo(calendar), more.AddTo(new RandomScenario(seed + 100).Calendar(1))];
            service = service with { Calendars = seed % 3 == 0 ? ["C0"] : ["C0", "C1"] };
        }

        var scenario = new Scenario
        {
            Start = new DateTimeOffset(2026, 3, 28, 0, 0, 0, TimeSpan.FromHours(1)),
            TimeZone = "Europe/Berlin",
            Calendars = calendars,
            Services = [service],
            Conventions = new Conventions { ClosedDaysRemoveShifts = seed % 2 == 0 },
        };
        var hours = new OpenHours(scenario, service);
        var walk = new CheckedHours(scenario, service);

        // Half hours often meet a shift's edge, and 4,000 h lie beyond the days that are laid out first.
        for (var trial = 0; trial < 60; trial++)
        {
            var (time, work) = (random.Next(trial % 2 == 0 ? 200 : 8000) / 2.0, random.Next(1, 9) / 2.0);
            var (open, ticks) = (hours.OpenBy(Ticks.From(time)), Ticks.From(work));

            Assert.Equal(walk.Between(0, time), Ticks.ToUnits(open), 1e-6);
            Assert.Equal(walk.FirstStart(time), Ticks.ToUnits(hours.StartAt(open)), 1e-6);
            Assert.Equal(walk.After(time, 10 * work), Ticks.ToUnits(hours.EndAt(open + 10 * ticks)), 1e-6);
            Assert.Equal(walk.After(time, work), Ticks.ToUnits(hours.After(Ticks.From(time), ticks)), 1e-6);
            var (from, stops) = (Ticks.From(time), hours.Standstills);
            Assert.Equal(walk.UnsplitAfter(time, 5 * work), Ticks.ToUnits(stops.After(from, 5 * ticks)), 1e-6);
            Assert.Equal(walk.UnsplitBetween(time, time + 5 * work), Ticks.ToUnits(stops.Between(from, from + 5 * ticks)), 1e-6);
            Assert.Equal(walk.FirstStart(time, work), Ticks.ToUnits(hours.FirstFit(Ticks.From(time), ticks)), 1e-6);
        }
    }
}
