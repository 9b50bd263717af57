using System.CommandLine;
using System.Globalization;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options that say which time work lists cover.</summary>
internal sealed class PeriodOptions
{
    private readonly Option<string> day = Flag.Text(
        "--day",
        "DATE",
        "One working day, with its night shift. Without dates, its number from 1. By default the day of the scenario's now."
    );

    private readonly Option<string> since = Flag.Text(
        "--since",
        "WHEN",
        "In place of that: from this day, or date and time. Without dates, a time in the scenario's unit. By default now."
    );

    private readonly Option<string> until = Flag.Text(
        "--until",
        "WHEN",
        "Up to then. A day counts whole. By default to the end of the plan."
    );

    public IEnumerable<Option> All => [day, since, until];

    public WorkPeriod Read(ParseResult parsed, PlanOutlook outlook)
    {
        var (first, last) = (EndOf(since, parsed, outlook.Scenario), EndOf(until, parsed, outlook.Scenario));
        var isRange = first is not null || last is not null;
        if (parsed.GetValue(day) is not { } text)
            return isRange ? Checked(new WorkPeriod(outlook, first, last), until, outlook) : WorkPeriod.Today(outlook);
        if (isRange)
            throw new InputException(day.Name, $"give either this, or {since.Name} and {until.Name}.");
        return Checked(WorkPeriod.Of(outlook, DayOf(text, outlook.Scenario)), day, outlook);
    }

    private static WorkPeriod Checked(WorkPeriod period, Option option, PlanOutlook outlook)
    {
        var stretches = outlook.Scenario.Services.Select(period.For).ToList();
        if (stretches.Exists(stretch => stretch.From < stretch.To))
            return period;
        var now = new Readout(outlook.Scenario).Moment(outlook.Now);
        throw new InputException(
            option.Name,
            stretches.TrueForAll(stretch => stretch.To <= outlook.Now)
                ? $"that is over when the plan begins, at {now}. Name a later time."
                : "this must be later than --since."
        );
    }

    private static PeriodEnd? EndOf(Option<string> option, ParseResult parsed, Scenario scenario)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        if (Dates.Of(scenario) is { } dates)
            return Dated(text, option, dates);
        var latest = WorkingTime.MostDays * TimeSpan.SecondsPerDay / scenario.Units.Seconds;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var time) && time >= 0 && time <= latest)
            return PeriodEnd.At(time);
        var wanted = $"a time from 0 to {Readout.Number(latest)} {scenario.Units.Time}";
        throw new InputException(option.Name, $"the scenario has no dates. Give {wanted}, not \"{text}\".");
    }

    private static PeriodEnd Dated(string text, Option option, Dates dates)
    {
        try
        {
            return Dates.IsDayAlone(text)
                ? PeriodEnd.On(DateOnly.FromDateTime(Dates.Parse(text, timeZone: null).DateTime))
                : PeriodEnd.At(dates.TimeOf(text));
        }
        catch (FormatException exception)
        {
            throw new InputException(option.Name, exception.Message);
        }
    }

    private DateOnly DayOf(string text, Scenario scenario)
    {
        if (Dates.Of(scenario) is { } dates)
        {
            return Dated(text, day, dates).Day
                ?? throw new InputException(day.Name, $"leave out the time of day, or use {since.Name} and {until.Name}.");
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number is >= 1 and <= WorkingTime.MostDays
            ? new WorkingDays(scenario).DayNumbered(number)
            : throw new InputException(day.Name, $"the scenario has no dates. Give the day's number, from 1, not \"{text}\".");
    }
}
