using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>For each convention that a scenario does not state, the first place at which it would change the result.</summary>
internal sealed class ConventionNotes(Scenario scenario)
{
    private static readonly KeyPath Root = KeyPath.Root;

    private Network Network => field ??= new Network(scenario);

    public static IEnumerable<string> Of(Scenario scenario)
    {
        var notes = new ConventionNotes(scenario);
        foreach (var convention in Enum.GetValues<Convention>().Where(convention => !scenario.Conventions.States(convention)))
        {
            if (notes.PlacesOf(convention).FirstOrDefault() is { } place)
                yield return $"{place} Set conventions.{convention.Name()} to true {EffectOf(convention)}, or to false to keep this.";
        }
    }

    private static string EffectOf(Convention convention) =>
        convention switch
        {
            Convention.DueAtEndOfDay => "if the end of the day will do",
            Convention.RangesIncludeLastDay => "to include that day",
            Convention.ClosedDaysRemoveShifts => "if a shift belongs to the day on which it begins",
            Convention.SetupsJustInTime => "to put set-ups off until they are needed",
            Convention.OutagesSparePausedWork => "to spare such work",
            _ => throw new ArgumentOutOfRangeException(nameof(convention)),
        };

    private static bool IsNightShift(Shift shift) => shift.To < shift.From && shift.To > TimeSpan.Zero;

    private IEnumerable<string> PlacesOf(Convention convention) =>
        convention switch
        {
            Convention.DueAtEndOfDay => DueDays(),
            Convention.RangesIncludeLastDay => LastDays(),
            Convention.ClosedDaysRemoveShifts => CutNightShifts(),
            Convention.SetupsJustInTime => EarlySetups(),
            Convention.OutagesSparePausedWork => OutagesInPauses(),
            _ => throw new ArgumentOutOfRangeException(nameof(convention)),
        };

    private IEnumerable<string> DueDays() =>
        from day in scenario.DaysAlone
        where day.Convention == Convention.DueAtEndOfDay
        let order = day.Path.Parent?.Key ?? "the order"
        select $"{day.Path}: {order} is due at 00:00 on {day.Text}, so finishing during that day is late.";

    private IEnumerable<string> LastDays() =>
        from day in scenario.DaysAlone
        where day.Convention == Convention.RangesIncludeLastDay && day.Day.To > scenario.State.Now && !IsDayOffAnyway(day)
        select $"{day.Path}: the range ends at 00:00 on {day.Text}, and so leaves that day out.";

    /// <summary>For the last day of a stop: whether the service would not work then in any case.</summary>
    private bool IsDayOffAnyway(DayAlone day)
    {
        if (day.Path.Parent?.Parent is not { Key: "maintenance", Parent.Position: var service })
            return false;
        return Network.LaneOf(service).OpenBetween(Ticks.From(day.Day.From), Ticks.From(day.Day.To)) == 0;
    }

    /// <summary>The two readings differ for a night shift of which one day is closed and the other is not.</summary>
    private IEnumerable<string> CutNightShifts()
    {
        foreach (var (index, calendar) in scenario.Calendars.Index())
        {
            if (scenario.Services.All(service => !service.Calendars.Contains(calendar.Id)))
                continue;

            var dates = Dates.ForShifts(scenario, calendar);
            var path = Root["calendars"].At(index, calendar.Id)["closed"];
            var closed = calendar.Closed.ToHashSet();
            bool HasNightAhead(DateOnly evening) =>
                calendar.Shifts.Any(shift =>
                    IsNightShift(shift)
                    && shift.Days.Contains(evening.DayOfWeek)
                    && dates.TimeOf(evening.AddDays(1), shift.To) > scenario.State.Now
                );

            foreach (var day in closed.Order())
            {
                var place = $"{path}: {day.ToString("O", CultureInfo.InvariantCulture)}";
                if (HasNightAhead(day.AddDays(-1)) && !closed.Contains(day.AddDays(-1)))
                    yield return $"{place} cuts the night shift before it at midnight.";
                if (HasNightAhead(day) && !closed.Contains(day.AddDays(1)))
                    yield return $"{place} is closed, but its night shift is worked from midnight on.";
            }
        }
    }

    private IEnumerable<string> EarlySetups()
    {
        var risk = new EarlySetupRisk(scenario);
        return risk.SequenceChanger is not { } changer
            ? []
            :
            from entry in scenario.Services.Index()
            where risk.CanSetUpEarly(entry.Item)
            let path = Root["services"].At(entry.Index, entry.Item.Id)["setups"]
            select $"{path}: a set-up begins as soon as the unit is free, however long before its step, so {changer} can waste it.";
    }

    private IEnumerable<string> OutagesInPauses() =>
        from outage in scenario.Disruptions.Outages.Index()
        where outage.Item is { Interrupted: Interruption.Restart, EveryBusy: null }
        from service in scenario.Services.Index()
        where outage.Item.Hits(service.Item)
        let pause = PauseMetBy(outage.Item, service.Index)
        where pause is not null
        let path = Root["disruptions"]["outages"].At(outage.Index)
        select $"{path}: work on {service.Item.Id} is lost even if the outage comes while it stands still {pause}.";

    /// <summary>Null if work can never stand still when the outage begins.</summary>
    private string? PauseMetBy(Outage outage, int number)
    {
        var (service, lane) = (scenario.Services[number], Network.LaneOf(number));
        var mayBeClosed = outage.Timing is { Every: null, At: { } at }
            ? lane.OpenBetween(Ticks.From(at), Ticks.From(at) + 1) == 0
            : service.Calendar is not null || service.Maintenance.Count > 0;
        if (mayBeClosed)
            return "in closed hours";

        var mayBeDown =
            scenario.State.Down.Any(down => down.Service == service.Id)
            || scenario.Disruptions.Outages.Any(other => other.Interrupted == Interruption.Resume && other.Hits(service));
        return mayBeDown ? "in another outage" : null;
    }
}
