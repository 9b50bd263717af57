namespace CMfgTwin.Formats;

/// <summary>One end of a period: an instant in the scenario's unit, or else a whole working day.</summary>
internal sealed record PeriodEnd(double? Time, DateOnly? Day)
{
    public static PeriodEnd At(double time) => new(time, null);

    public static PeriodEnd On(DateOnly day) => new(null, day);
}

/// <summary>The time that work lists cover. By default it begins now, and never ends.</summary>
internal sealed class WorkPeriod(PlanOutlook outlook, PeriodEnd? since = null, PeriodEnd? until = null)
{
    private readonly WorkingDays days = new(outlook.Scenario);

    public PeriodEnd? Since => since;

    public PeriodEnd? Until => until;

    /// <summary>Null unless it is one working day.</summary>
    public DateOnly? Day { get; private init; }

    /// <summary>From now to the end of the first working day. In a shop without calendars, the next 24 hours.</summary>
    public static WorkPeriod Today(PlanOutlook outlook)
    {
        var days = new WorkingDays(outlook.Scenario);
        if (!days.HasShifts)
        {
            var dayLength = TimeSpan.SecondsPerDay / outlook.Scenario.Units.Seconds;
            return new WorkPeriod(outlook, until: PeriodEnd.At(outlook.Now + dayLength));
        }

        var day = days.FirstFrom(outlook.Now, outlook.Plan.Problem.Model.Network);
        return new WorkPeriod(outlook, until: PeriodEnd.On(day)) { Day = day };
    }

    public static WorkPeriod Of(PlanOutlook outlook, DateOnly day) =>
        new(outlook, PeriodEnd.On(day), PeriodEnd.On(day)) { Day = day };

    /// <summary>It begins no earlier than now, since a plan knows nothing of the past.</summary>
    public Stretch For(Service service)
    {
        var from = since?.Day is { } first ? days.StartOf(first, service) : since?.Time;
        var to = until?.Day is { } last ? days.StartOf(last.AddDays(1), service) : until?.Time;

        // Through ticks, so that an end equals the start of an operation at the same instant.
        static double Exact(double time) => Ticks.ToUnits(Ticks.From(time));
        return new Stretch(Math.Max(outlook.Now, Exact(from ?? outlook.Now)), Exact(to ?? double.PositiveInfinity));
    }
}
