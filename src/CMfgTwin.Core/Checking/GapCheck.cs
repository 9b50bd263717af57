namespace CMfgTwin.Core;

/// <summary>In a plan, each unit that some work holds must be there and free, and have had the time for its set-up.</summary>
internal sealed class GapCheck(CheckSheet sheet)
{
    private readonly Dictionary<string, UnitAtStart[]> units = sheet.Turns.Start.AllUnits();
    private readonly HashSet<(string Service, int Unit)> used = [];
    private readonly SetupRota rota = new(sheet);

    /// <summary>For a unit and an instant at which it has work of no length: when it was free before that work.</summary>
    private readonly Dictionary<(string Service, int Unit, double At), double> freeBefore = [];

    public static void Run(CheckSheet sheet) => new GapCheck(sheet).CheckAll();

    private void CheckAll()
    {
        foreach (var work in sheet.Turns.InTurn)
        {
            foreach (var (service, unit) in work.HeldUnits.Where(held => used.Add((held.Service.Id, held.Unit))))
                CheckFirstUse(work, service, units[service.Id][unit - 1].Free);
            if (work.Setup is { } setup)
                CheckSetup(work, setup);
            foreach (var (service, unit) in work.HeldUnits)
            {
                if (work.End == work.Start)
                    freeBefore.TryAdd((service.Id, unit, work.Start), units[service.Id][unit - 1].Free);
                units[service.Id][unit - 1].Free = work.End;
            }
        }

        rota.Check();
    }

    private void CheckFirstUse(CheckedWork work, Service service, double free)
    {
        var isOwn = service.Id == work.Service.Id;
        if (double.IsInfinity(free))
        {
            sheet.Report("outage", work, $"{(isOwn ? "is on" : "needs")} {service.Id}, which is gone or has yet to join");
        }
        else if (CheckSheet.Before(work.Start, free) && free > sheet.Scenario.State.Now)
        {
            sheet.Report(
                isOwn ? "overlap" : "with",
                work,
                $"starts at {work.Start}, but {service.Id} is expected to be busy or down until {free}"
            );
        }
    }

    /// <summary>A helper that is kept for some work can still do work of no length, just as that starts.</summary>
    private double FreeFor(CheckedWork work, Service service, int unit)
    {
        var free = units[service.Id][unit - 1].Free;
        return service.Id == work.Service.Id ? free : freeBefore.GetValueOrDefault((service.Id, unit, work.Start), free);
    }

    /// <summary>The helpers of the work attend its set-up, and stay with it from then on.</summary>
    private void CheckSetup(CheckedWork work, Setup setup)
    {
        var wanted = CheckedSetups.InWords(sheet.Setups.WantedBy(work));
        var free = work.HeldUnits.Max(held => FreeFor(work, held.Service, held.Unit));

        // A unit that is not even free at the start has a finding of its own.
        if (!CheckSheet.Before(work.Start, free))
        {
            var (who, time) = (string.Join(" with ", work.Services.Select(service => service.Id)), setup.Time.Nominal);
            FormattableString cause = $"starts at {work.Start}, but {who} needs {time} from {free} to be set up for {wanted}";
            if (CheckSheet.Before(work.Hours.Between(free, work.Start), time))
                sheet.Report("setup", work, cause);
            else
                rota.Add(work, free, time);
        }

        if (setup.Forbidden)
            sheet.Report("limit", work, $"needs {work.Service.Id} changed to {wanted}, which is forbidden at that turn");
    }
}
