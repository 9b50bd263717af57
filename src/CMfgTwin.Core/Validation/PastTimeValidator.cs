namespace CMfgTwin.Core;

/// <summary>Checks the instants of a state against now, and the ends of its outages.</summary>
internal sealed class PastTimeValidator(Scenario scenario, Faults faults)
{
    /// <summary>Exports round a duration, mostly to minutes or to hundredths of an hour.</summary>
    private const double SecondsOfSlack = 60;

    private readonly double now = scenario.State.Now;

    public void CheckPast(KeyPath path, double? time)
    {
        if (time > now)
        {
            var cause = $"{Instant(time.Value)} is in the future: state.now is {Instant(now)}.";
            faults.Add(path, $"{cause} Set that to the instant from which to plan; in tables, under settings.");
        }
        else if (time < 0 && scenario.Start is null)
        {
            const string Fix = "Give the scenario a start; or count time from an earlier instant, and set state.now.";
            faults.Add(path, $"{time} is before time 0. {Fix}");
        }
        else
        {
            faults.Instant(path, time, scenario);
        }
    }

    public void CheckOutage(KeyPath path, PastOutage outage)
    {
        faults.Time(path["duration"], outage.Duration);
        if (outage.Since > now)
        {
            var cause = $"this is in the future: state.now is {Instant(now)}.";
            faults.Add(path["since"], $"{cause} A stop that is planned belongs under the service's maintenance.");
        }
        else
        {
            CheckPast(path["since"], outage.Since);
        }

        if (outage.Until is { } until)
            CheckUntil(path["until"], outage, until);
    }

    /// <summary>An export may give both the end and the duration. They must then agree.</summary>
    private void CheckUntil(KeyPath path, PastOutage outage, Estimate until)
    {
        faults.Instant(path, until, scenario);
        var byDuration = (outage.Since ?? now) + outage.Duration?.Nominal;
        var slack = SecondsOfSlack / scenario.Units.Seconds;
        if (until.Maximum < outage.Since)
        {
            faults.Add(path, $"the outage ends at {Instant(until.Maximum)}, before it begins at {Instant(outage.Since.Value)}.");
        }
        else if (byDuration is { } end && Math.Abs(end - until.Nominal) > slack)
        {
            faults.Add(path, $"this is {Instant(until.Nominal)}, but the duration ends at {Instant(end)}. Remove one.");
        }
    }

    private string Instant(double time) => Dates.InWords(time, scenario);
}
