namespace CMfgTwin.Tests;

/// <summary>A clock that moves only when it is told to, or by a fixed step whenever it is read.</summary>
internal sealed class SteppingClock(double secondsPerReading = 0) : TimeProvider
{
    private readonly List<Alarm> alarms = [];
    private long now;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp()
    {
        Advance(secondsPerReading);
        return Interlocked.Read(ref now);
    }

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        var alarm = new Alarm(this, () => callback(state));
        alarm.Change(dueTime, period);
        lock (alarms)
            alarms.Add(alarm);
        return alarm;
    }

    public void Advance(double seconds)
    {
        List<Alarm> due;
        lock (alarms)
        {
            now += TimeSpan.FromSeconds(seconds).Ticks;
            due = alarms.FindAll(alarm => alarm.Due <= now);
            due.ForEach(alarm => alarm.Dispose());
        }

        due.ForEach(alarm => alarm.Ring());
    }

    /// <summary>It rings once for each time that it is set.</summary>
    private sealed class Alarm(SteppingClock clock, Action ring) : ITimer
    {
        public long Due { get; private set; }

        public void Ring() => ring();

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            Due = dueTime == Timeout.InfiniteTimeSpan ? long.MaxValue : clock.now + dueTime.Ticks;
            return true;
        }

        public void Dispose() => Due = long.MaxValue;

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
