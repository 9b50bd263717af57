namespace CMfgTwin.Tests;

/// <summary>Gives some random scenarios extra hours, calendars in other zones, and several calendars on a service.</summary>
/// <remarks>It draws from a stream of its own, so the rest of a seed's scenario does not depend on it.</remarks>
internal sealed class RandomHours(int seed)
{
    /// <summary>
    /// London's clocks change at the same instant as Berlin's, New York's have changed already, and Kolkata's never do.
    /// </summary>
    private static readonly string[] Zones = ["Europe/London", "America/New_York", "Asia/Kolkata", "Pacific/Auckland"];

    private readonly Random random = new(~seed * 7919);

    public Scenario AddTo(Scenario scenario)
    {
        if (scenario.Calendars.Count == 0 || Chance(0.5))
            return scenario;
        string[] all = [.. scenario.Calendars.Select(calendar => calendar.Id)];
        var changed = scenario with
        {
            Calendars = [.. scenario.Calendars.Select(AddTo)],
            Services =
            [
                .. scenario.Services.Select(service =>
                    service.Calendar is not null && Chance(0.4) ? service with { Calendars = all } : service
                ),
            ],
        };

        // Work that fits only extra hours can outlast them, and that is an error. It has tests of its own.
        var runsOut = changed.Services.Any(service => new WorkingTime(changed, service).OutlastedAt < Ticks.Never);
        return runsOut ? scenario : changed;
    }

    public ShiftCalendar AddTo(ShiftCalendar calendar) =>
        calendar with
        {
            TimeZone = Chance(0.5) ? Zones[random.Next(Zones.Length)] : null,
            Extra = [.. Enumerable.Range(0, random.Next(3)).Select(_ => Extra())],
        };

    private Stretch Extra()
    {
        var from = random.Next(50);
        return new Stretch(from, from + random.Next(1, 9));
    }

    private bool Chance(double probability) => random.NextDouble() < probability;
}
