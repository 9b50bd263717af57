using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>Writes instants and calendars.</summary>
internal sealed class TimeWriter(Utf8JsonWriter json, Dates? dates)
{
    /// <summary>As a date, wherever that reads back as the very same number.</summary>
    public void Write(string key, double? time, double? assumed = null)
    {
        if (
            time is { } instant
            && instant != assumed
            && dates?.DateOf(instant) is { Year: > 1950 and < 2500 } date
            && dates.TimeOf(date) == instant
        )
        {
            json.WriteString(key, dates.Iso(instant));
        }
        else
        {
            json.WriteIfGiven(key, time, assumed);
        }
    }

    /// <summary>An instant that may be uncertain. A certain one is written as a date.</summary>
    public void WriteEstimate(string key, Estimate? time)
    {
        if (time is CertainEstimate)
            Write(key, time.Nominal);
        else
            json.WriteEstimate(key, time);
    }

    public void WriteStretch(Stretch stretch)
    {
        Write("from", stretch.From);
        if (stretch.To == double.PositiveInfinity)
            json.WriteString("to", Dates.NoDate);
        else
            Write("to", stretch.To);
    }

    public void WriteCalendar(ShiftCalendar calendar)
    {
        static string Clock(TimeSpan time) =>
            FormattableString.Invariant(
                $"{(int)time.TotalHours:00}:{time.Minutes:00}{(time.Seconds > 0 ? $":{time.Seconds:00}" : "")}"
            );

        json.WriteString("id", calendar.Id);
        json.WriteIfGiven("time_zone", calendar.TimeZone);
        json.WriteObjects("shifts", calendar.Shifts, shift =>
        {
            json.WriteValues("days", shift.Days.Select(TimeReader.NameOf), json.WriteStringValue);
            json.WriteString("from", Clock(shift.From));
            json.WriteString("to", Clock(shift.To));
        });
        if (calendar.Closed.Count > 0)
        {
            json.WriteValues(
                "closed",
                calendar.Closed.Select(day => day.ToString("O", CultureInfo.InvariantCulture)),
                json.WriteStringValue
            );
        }

        json.WriteAny("extra", calendar.Extra, new TimeWriter(json, dates?.In(calendar.TimeZone)).WriteStretch);
    }
}
