using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// When a service works, in ticks. Its open time is a second clock, which stands still while it is closed; on that clock
/// work simply adds up. Windows are laid out as far ahead as anybody asks.
/// </summary>
internal sealed class OpenHours
{
    private const int FirstDays = 64;

    private readonly WorkingTime workingTime;
    private readonly double farOff;
    private volatile OpenWindows known;

    public OpenHours(Scenario scenario, Service service)
        : this(new WorkingTime(scenario, service)) { }

    public OpenHours(WorkingTime workingTime)
    {
        this.workingTime = workingTime;
        farOff = WorkingTime.MostDays / 2 * (workingTime.StartOfDay(1) - workingTime.StartOfDay(0));
        known = LayOut(FirstDays);
    }

    /// <summary>For work that is not split. One that began in the stated past may reach beyond time 0.</summary>
    public Standstills Standstills => field ??= WithPast.FindStandstills();

    /// <summary>The same hours, laid out from the first instant of the stated past. Their open time counts from there.</summary>
    public OpenHours WithPast => field ??= workingTime.WithPast() is { } longer ? new OpenHours(longer) : this;

    /// <inheritdoc cref="WorkingTime.From"/>
    public double From => workingTime.From;

    /// <inheritdoc cref="WorkingTime.OutlastedAt"/>
    public double OutlastedAt => workingTime.OutlastedAt;

    /// <inheritdoc cref="WorkingTime.LastHour"/>
    public double LastHour => workingTime.LastHour;

    /// <inheritdoc cref="WorkingTime.EndsInMaintenance"/>
    public bool EndsInMaintenance => workingTime.EndsInMaintenance;

    /// <summary>The hours by which to reckon from an instant on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OpenHours Since(double time) => time < 0 ? WithPast : this;

    /// <summary>The time itself if it is open then. The instant at which a shift ends is closed.</summary>
    public double NextOpen(double time) => Ticks.Later(time, WindowAfter(time).Start);

    /// <summary>The next instant at which it opens or closes.</summary>
    public double NextChange(double time)
    {
        ref readonly var window = ref WindowAfter(time);
        return window.Start > time ? window.Start : window.End;
    }

    /// <summary>The open time from 0 until then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OpenBy(double time)
    {
        ref readonly var window = ref WindowAfter(time);
        return window.OpenAtStart + Ticks.Later(0, time - window.Start);
    }

    /// <summary>The same for a latest time, which may lie anywhere. Before 0 the clocks are the same, and centuries ahead is never.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OpenByLatest(double time)
    {
        if (time < 0)
            return time;
        return time < farOff ? OpenBy(time) : Ticks.Never;
    }

    /// <summary>The instant at which work starts, once so much open time has passed. At a shift's end, that is the next shift's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double StartAt(double open)
    {
        ref readonly var window = ref WindowAfterOpenTime(open);
        return window.Start + (open - window.OpenAtStart);
    }

    /// <summary>The first instant by which so much open time has passed, which must be more than none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EndAt(double open)
    {
        var justBefore = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(open) - 1);
        ref readonly var window = ref WindowAfterOpenTime(justBefore);
        return window.Start + (open - window.OpenAtStart);
    }

    /// <summary>When so much work is done, if it pauses whenever it is closed.</summary>
    public double After(double start, double work)
    {
        if (work <= 0)
            return start;
        ref readonly var window = ref WindowAfter(start);
        start = Ticks.Later(start, window.Start);
        return start + work <= window.End ? start + work : EndAt(window.OpenAtStart + (start - window.Start) + work);
    }

    /// <summary>The last start from which so much work is done by an instant. It is no earlier than the first open hour.</summary>
    public double LatestStart(double end, double work) => work <= 0 ? end : StartAt(Ticks.Later(0, OpenBy(end) - work));

    /// <summary>The first start from which so much work needs no pause.</summary>
    public double FirstFit(double time, double work) => StartAt(FirstFitInOpenTime(OpenBy(time), work));

    /// <summary>The same, from and to open time.</summary>
    public double FirstFitInOpenTime(double open, double work)
    {
        while (BreakWithin(open, work) is { } closes)
            open = closes;
        return open;
    }

    /// <summary>In open time: the last start, up to a given one, from which so much work needs no pause. Below 0 if there is none.</summary>
    public double LastFitInOpenTime(double open, double work)
    {
        while (open >= 0 && BreakWithin(open, work) is { } closes)
            open = closes - work;
        return open;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly OpenWindow WindowAfter(double time)
    {
        var windows = known;
        while (windows.LastEnd <= time)
            windows = Extend(windows);
        return ref windows.EndingAfter(time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly OpenWindow WindowAfterOpenTime(double open)
    {
        var windows = known;
        while (windows.AllOpenTime <= open)
            windows = Extend(windows);
        return ref windows.EndingAfterOpenTime(open);
    }

    /// <summary>In open time: the first break that would interrupt some work, if there is one.</summary>
    private double? BreakWithin(double open, double work)
    {
        // The last window that is laid out may be cut short. Asking for the work's end first lays out enough.
        var windowAtEnd = WindowAfterOpenTime(open + work);
        if (windowAtEnd.OpenAtStart <= open)
            return null;
        var closes = WindowAfterOpenTime(open).OpenAtEnd;
        return open + work > closes ? closes : null;
    }

    /// <summary>Threads may each lay out the same windows. All come to the same.</summary>
    private OpenWindows Extend(OpenWindows windows) =>
        windows.Days < WorkingTime.MostDays && workingTime.HasShifts
            ? known = known.Days > windows.Days ? known : LayOut(2 * windows.Days)
            : throw new InputException(
                "calendars",
                $"the work would go on for more than {WorkingTime.MostDays / 365} years. Check the time unit, and the shifts."
            );

    private Standstills FindStandstills()
    {
        var stops = workingTime.Stops().Where(stop => stop.To > From && stop.From < farOff);
        return new Standstills([.. Stretches.Unite(stops.Select(stop => (stop.From, NextOpen(stop.To))))]);
    }

    private OpenWindows LayOut(int days)
    {
        var windows = new List<OpenWindow>();
        var passed = 0.0;
        foreach (var (from, to) in workingTime.OpenIn(days))
        {
            windows.Add(new OpenWindow(from, to, passed, passed + (to - from)));
            passed += to - from;
        }

        return new OpenWindows(days, [.. windows]);
    }
}
