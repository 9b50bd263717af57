using System.Runtime.CompilerServices;

namespace CMfgTwin.Simulation;

/// <summary>
/// A unit that outages strike, in one future. It only goes forward in time. At one instant work ends, then units return
/// and fail, and then work starts.
/// </summary>
internal sealed class FailingUnit(List<KeyedOutage> toCome, List<KeyedDowntime> goingOn, bool sparesPausedWork)
{
    /// <summary>Short of the count at which the twin may give a step up, even with an attempt from before the start.</summary>
    private const int MostAttempts = OutageDisruptor.MostHopelessAttempts - 1;

    /// <summary>Outages without end are bad input, which is for the twin to tell.</summary>
    private const int MostEvents = 100_000;

    private readonly Failures[] sources = [.. toCome.Select(outage => new Failures(outage))];
    private double downUntil;
    private double nextEvent;
    private double wearLimit;
    private double busy;
    private int events;

    /// <summary>Whether something has happened that only the twin can follow. Its times then mean nothing.</summary>
    public bool NeedsTwin { get; private set; }

    /// <summary>In ticks: the work that restarts have thrown away since the start.</summary>
    public double SpoiltWork { get; private set; }

    /// <summary>In ticks: its work in closed hours since the start.</summary>
    public double Overtime { get; private set; }

    /// <summary>How often its latest work was begun.</summary>
    public int Attempts { get; private set; }

    public void Begin(Future future, double now)
    {
        NeedsTwin = false;
        SpoiltWork = 0;
        Overtime = 0;
        busy = 0;
        events = 0;
        downUntil = now;
        foreach (var ongoing in goingOn)
            downUntil = Ticks.Later(downUntil, ongoing.EndIn(future, now));
        foreach (var source in sources)
            source.Begin(future);
        LookAhead();
    }

    /// <summary>Does work as soon as it can, and again as often as it is spoilt. The start is the last attempt's.</summary>
    [MethodImpl(RowMath.Hot)]
    public (double Start, double End) Do(in Work work, double ready, double length)
    {
        var now = ready;
        for (Attempts = 1; !NeedsTwin; Attempts++)
        {
            WaitUntilUp(work, ref now);
            var start = now;
            if (TryToFinish(work, ref now, length, isPaused: false))
                return (start, now);
            NeedsTwin |= Attempts >= MostAttempts;
        }

        return (ready, ready);
    }

    /// <summary>Moves the time on to where the work ends. Returns false if it is spoilt, and is to begin again.</summary>
    [MethodImpl(RowMath.Hot)]
    public bool TryToFinish(in Work work, ref double now, double length, bool isPaused)
    {
        var left = length;

        // Under the rule "finish" work simply goes on, as it does at first unless it is paused.
        var interruption = isPaused ? Interruption.Resume : Interruption.Finish;
        while (!NeedsTwin)
        {
            var isSpoilt = interruption == Interruption.Restart;
            if (interruption == Interruption.Resume)
                isSpoilt = WaitUntilUp(work.Rest, ref now) && !sparesPausedWork;
            if (isSpoilt)
            {
                SpoiltWork += length - left;
                NeedsTwin |= work.NeedsSetupToRestart;
                return false;
            }

            left -= WorkUntilNextEvent(work, ref now, left);
            if (left == 0)
                return true;
            interruption = PassEvents(now);
            if (sparesPausedWork && interruption == Interruption.Restart && work.Lane.HoldsWorkAt(now, work.Splits))
                interruption = Interruption.Resume;
        }

        return false;
    }

    /// <summary>Moves on to where the unit is up and the work can start. Returns whether a restart struck meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WaitUntilUp(in Work work, ref double now)
    {
        var hasRestarted = false;
        do
        {
            NeedsTwin |= downUntil == Ticks.Never;
            if (NeedsTwin)
                break;
            now = work.FirstStart(Ticks.Later(now, downUntil));
            hasRestarted |= nextEvent <= now && PassEvents(now) == Interruption.Restart;
        } while (downUntil > now);
        return hasRestarted;
    }

    /// <summary>Returns how much was done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WorkUntilNextEvent(in Work work, ref double now, double left)
    {
        var done = double.MinNative(left, wearLimit - busy);
        var stop = work.EndOf(now, done);
        if (nextEvent < stop)
        {
            stop = nextEvent;
            done = work.Lane.WorkBetween(now, stop, work.Splits);
        }

        Overtime += work.OvertimeIn(work.Lane, now, stop, done);
        now = stop;
        busy += done;
        if (busy >= wearLimit)
            WearOut(now);
        return done;
    }

    private void WearOut(double now)
    {
        foreach (var source in sources)
        {
            if (busy >= source.WearLimit)
                source.WearOut(now);
        }

        LookAhead();
    }

    /// <summary>Lets all happen that is due by then, and returns the worst that it does to work under way.</summary>
    private Interruption PassEvents(double now)
    {
        var worst = Interruption.Finish;
        foreach (var source in sources)
        {
            while (source.NextEvent <= now && ++events < MostEvents)
            {
                if (source.IsRepairingWear)
                {
                    source.CountWearFrom(busy);
                    continue;
                }

                downUntil = Ticks.Later(downUntil, source.Fail());
                if (worst == Interruption.Finish || source.Rule == Interruption.Restart)
                    worst = source.Rule;
            }
        }

        LookAhead();
        return worst;
    }

    private void LookAhead()
    {
        nextEvent = wearLimit = Ticks.Never;
        foreach (var source in sources)
        {
            nextEvent = Math.Min(nextEvent, source.NextEvent);
            wearLimit = Math.Min(wearLimit, source.WearLimit);
        }

        // A unit that is worn out by no work at all fails just after a start, against the order of one instant.
        NeedsTwin |= wearLimit <= busy || events >= MostEvents;
    }
}
