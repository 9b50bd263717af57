using NodaTime;

namespace CMfgTwin.Studies;

/// <summary>A log's offset from UTC, in seconds.</summary>
/// <param name="From">The instant from which it is taken to hold.</param>
/// <param name="SeenAt">The end of the first row that shows it.</param>
/// <param name="Seconds">East of Greenwich it is positive.</param>
internal readonly record struct LogOffset(double From, double SeenAt, int Seconds);

/// <summary>
/// What the shop's clocks show at a log's instants. With dates, an instant is the seconds since 1970 in UTC.
/// Dates with neither an offset nor a zone count as UTC. Without dates, time 0 is a Monday at 00:00.
/// </summary>
internal sealed record LogClock
{
    /// <summary>1970 began on a Thursday.</summary>
    private const double MondayBeforeEpoch = -3 * 86_400;

    private readonly DateTimeZone? zone;

    public bool HasDates { get; init; }

    /// <summary>A name from the IANA database. It prevails over the offsets.</summary>
    public string? TimeZone
    {
        get => zone?.Id;
        init => zone = value is null ? null : DateTimeZoneProviders.Tzdb[value];
    }

    /// <summary>Those that the rows show, the earliest first. The first also holds before its time.</summary>
    public IReadOnlyList<LogOffset> Offsets { get; init; } = [];

    private double LocalOrigin => HasDates ? MondayBeforeEpoch : 0;

    /// <summary>The clock as the rows that had ended by then show it.</summary>
    public LogClock Until(double instant) =>
        this with { Offsets = [.. Offsets.Where((offset, index) => index == 0 || offset.SeenAt <= instant)] };

    /// <summary>With the offset that was known at that instant.</summary>
    public DateTimeOffset DateOf(double seconds)
    {
        var offset = TimeSpan.FromMinutes(Until(seconds).OffsetAt(seconds) / 60);
        return DateTimeOffset.UnixEpoch.AddMilliseconds(Math.Round(1000 * seconds)).ToOffset(offset);
    }

    /// <summary>The inverse of <see cref="DateOf"/>, for a date without its offset.</summary>
    public double SecondsOf(DateTime local)
    {
        var wall = (local - DateTime.UnixEpoch).TotalSeconds;
        if (Offsets.Count == 0 || zone is not null)
            return SecondsOfLocal(wall - LocalOrigin);

        // A new offset counts once either clock has passed the row that shows it. So that row never ends too early.
        var known = Offsets.Where((offset, index) =>
            index == 0 || offset.SeenAt + Math.Min(offset.Seconds, Offsets[index - 1].Seconds) <= wall
        );
        return wall - known.Last().Seconds;
    }

    /// <summary>The seconds that the wall clock has counted since a Monday at 00:00.</summary>
    public double LocalOf(double seconds) => seconds + OffsetAt(seconds) - LocalOrigin;

    /// <summary>A time that a clock change skips is moved on, and one that it doubles is taken the first time.</summary>
    public double SecondsOfLocal(double local)
    {
        // No zone changes its clocks twice within two days, and no offset is as long as a day.
        var wall = local + LocalOrigin;
        var before = OffsetAt(wall - 86_400);
        var after = OffsetAt(wall + 86_400);
        var isAfterChange = before != after && OffsetAt(wall - before) != before && OffsetAt(wall - after) == after;
        return wall - (isAfterChange ? after : before);
    }

    private int OffsetAt(double seconds)
    {
        if (zone is not null)
        {
            var whole = Math.Clamp(Math.Floor(seconds), int.MinValue, DateTimeOffset.MaxValue.ToUnixTimeSeconds());
            return zone.GetUtcOffset(Instant.FromUnixTimeSeconds((long)whole)).Seconds;
        }

        var index = Offsets.Count - 1;
        while (index > 0 && Offsets[index].From > seconds)
            index--;
        return index < 0 ? 0 : Offsets[index].Seconds;
    }
}
