using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Joins times of day with their days, where a log has them in columns of their own.</summary>
internal static class DayColumns
{
    /// <summary>An end without a day of its own is on the next day if it lies before its start.</summary>
    /// <exception cref="FormatException">The day is no date.</exception>
    public static Cell Joined(Cell day, Cell time, DateNotation dates, Cell? notBefore = null)
    {
        if (day.IsEmpty || DateNotation.TimeOfDay(time.Text) is not { } timeOfDay)
            return time;
        var date = dates.Read(day.Text)?.Local.Date ?? throw new FormatException($"\"{day.Text}\" is not a date.");
        var isNextDay = notBefore is { } start && timeOfDay < DateNotation.TimeOfDay(start.Text);
        var instant = date.AddDays(isNextDay ? 1 : 0) + timeOfDay;
        return new Cell(instant.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture));
    }
}
