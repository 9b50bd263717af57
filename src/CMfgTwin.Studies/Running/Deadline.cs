namespace CMfgTwin.Studies;

/// <summary>A time limit that runs from when it is made. Without a limit it never passes.</summary>
internal sealed class Deadline(TimeSpan? limit, TimeProvider clock)
{
    /// <summary>A timer takes no more than 2^32 ms.</summary>
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(49);

    private readonly long started = clock.GetTimestamp();

    /// <summary>Null without a limit, and never below zero.</summary>
    public TimeSpan? Left => LeftUntil(share: 1);

    public double ShareUsed => limit is { Ticks: > 0 } whole ? clock.GetElapsedTime(started) / whole : 0;

    /// <summary>The time until a share of the limit is used up.</summary>
    public TimeSpan? LeftUntil(double share)
    {
        if (limit is not { } whole)
            return null;
        var left = (share < 1 ? whole * share : whole) - clock.GetElapsedTime(started);
        return left > TimeSpan.Zero ? left : TimeSpan.Zero;
    }

    /// <summary>A source that is cancelled when the limit passes.</summary>
    public CancellationTokenSource CreateAlarm() =>
        Left is { } left && left <= LongestTimer ? new CancellationTokenSource(left, clock) : new CancellationTokenSource();
}
