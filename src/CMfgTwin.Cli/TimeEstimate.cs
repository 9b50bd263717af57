namespace CMfgTwin.Cli;

/// <summary>Says how long some work will still take: early, and then ever more rarely. Of short work it says nothing.</summary>
internal sealed class TimeEstimate : IProgress<double>, IDisposable
{
    /// <summary>Each note comes at this many times the time of the one before: at 5 s, 20 s, 80 s and so on.</summary>
    private const int Growth = 4;

    /// <summary>Nobody needs to be told of a shorter wait.</summary>
    private static readonly TimeSpan Brief = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(10);

    /// <summary>Progress within this time says little of the pace: a journal is being read, or code compiled.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly string title;
    private readonly Outlook outlook;
    private readonly TimeProvider clock;
    private readonly Action<string> say;
    private readonly long started;
    private readonly ITimer timer;
    private (TimeSpan At, double Share) warm;
    private (TimeSpan At, double Share) latest;
    private bool isOver;

    public TimeEstimate(string title, Outlook outlook, TimeProvider clock, Action<string> say)
    {
        this.title = title;
        this.outlook = outlook;
        this.clock = clock;
        this.say = say;
        started = clock.GetTimestamp();
        timer = clock.CreateTimer(_ => Speak(), null, Brief, Timeout.InfiniteTimeSpan);
    }

    public void Report(double value)
    {
        var now = clock.GetElapsedTime(started);
        lock (gate)
        {
            latest = (now, value);
            if (now <= WarmUp)
                warm = latest;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isOver = true;
            timer.Dispose();
        }
    }

    private static string InWords(double seconds) =>
        seconds switch
        {
            < 100 => FormattableString.Invariant($"{seconds:0} s"),
            < 100 * 60 => FormattableString.Invariant($"{seconds / 60:0} min"),
            < 48 * 3600 => FormattableString.Invariant($"{seconds / 3600:0.#} h"),
            _ => FormattableString.Invariant($"{seconds / 86_400:N0} days"),
        };

    private void Speak()
    {
        var now = clock.GetElapsedTime(started);
        lock (gate)
        {
            if (isOver)
                return;
            var secondsLeft = SecondsLeft();
            var advice = outlook.OffersStudyLimit ? " --study-limit SECONDS ends it sooner." : "";
            if (secondsLeft is not { } left)
                say($"{title}: after {InWords(now.TotalSeconds)}, too little is done to tell how long it will take.{advice}");
            else if (left >= Brief.TotalSeconds)
                say($"{title}: {(outlook.MayEndSooner ? "up to" : "about")} {InWords(left)} to go.{advice}");

            // Without an estimate it tries again sooner.
            var pause = secondsLeft is null ? now : now * (Growth - 1);
            timer.Change(pause < LongestSilence ? pause : LongestSilence, Timeout.InfiniteTimeSpan);
        }
    }

    /// <summary>Null while the pace is not known.</summary>
    private double? SecondsLeft()
    {
        var gain = latest.Share - warm.Share;
        return gain > 0 ? (latest.At - warm.At).TotalSeconds * (1 - latest.Share) / gain : null;
    }
}
