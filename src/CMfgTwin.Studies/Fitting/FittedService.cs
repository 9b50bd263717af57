namespace CMfgTwin.Studies;

/// <summary>A service's capacity, and its failures if the log has any: the mean working time between them, and the repairs.</summary>
internal sealed record FittedService(int Service, int Capacity, double BusyBetweenFailures, FittedEstimate? Repair)
{
    /// <summary>Until the log shows otherwise, repairs vary by half of their length. That is worth two observations.</summary>
    private static readonly Scatter UsualRepairs = new(2 * 0.5 * 0.5, 2);

    /// <param name="hours">Of the log.</param>
    /// <param name="settings">For the unit and the form.</param>
    /// <param name="timesVary">Whether any step's times show spread.</param>
    public static List<FittedService> AllOf(WorkingHours hours, FitSettings settings, bool timesVary)
    {
        var unit = settings.Units.Seconds;
        var loads = hours.Loads().ToList();

        // Repairs run by the clock. They are learnt as one more step, in which the services have their own levels.
        List<Lot> repairs =
        [
            .. from own in loads
            where own.Load.Busy > 0
            from repair in hours.BreakdownsOf(own.Service).Repairs
            select new Lot(own.Service, -1, 1, (repair.To - repair.From) / unit),
        ];
        var times = repairs.Count == 0 ? null : new StepTimes(repairs, new FittedExponent(1));
        var failing = repairs.Select(repair => repair.Service).Distinct();
        var next = times?.Next(failing, UsualRepairs, timesVary || times.Scatter.ShowsSpread, settings.WantsIntervals) ?? [];
        return loads.ConvertAll(own => new FittedService(
            own.Service,
            own.Load.Capacity,
            FittedEstimate.Short(own.Load.Busy / unit / Math.Max(1, hours.BreakdownsOf(own.Service).UnitFailures)),
            next.GetValueOrDefault(own.Service)
        ));
    }
}
