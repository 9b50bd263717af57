namespace CMfgTwin.Core;

/// <summary>Checks the helpers of what a trace holds beside its operations: set-ups, and attempts that came to nothing.</summary>
internal static class TracedHelpers
{
    public static void Check(CheckSheet sheet, Trace trace)
    {
        if (!sheet.Scenario.AllWork.SelectMany(sheet.OptionsOf).Any(option => option.Offer.With.Count > 0))
            return;
        foreach (var setup in trace.Setups.Where(setup => !CheckSheet.Before(setup.Start, sheet.Scenario.State.Now)))
            CheckSetup(sheet, trace, setup);

        var uses = trace
            .Operations.Select(operation => new Use(operation, "", IsListed: true))
            .Concat(trace.Setups.Select(setup => new Use(setup, "the set-up for ")))
            .Concat(trace.Rework.Concat(trace.LostWork).Select(attempt => new Use(attempt, "an attempt at ")))
            .OrderBy(use => (use.Work.Start, use.Work.End))
            .ToList();
        var helpers = uses.SelectMany(use => use.Work.With).Select(held => held.Service).ToHashSet();
        var held = uses.SelectMany(use => UnitsOf(sheet, use.Work), (use, unit) => (Use: use, Unit: unit))
            .Where(entry => helpers.Contains(entry.Unit.Service));
        foreach (var unit in held.GroupBy(entry => entry.Unit, entry => entry.Use))
            CheckOverlaps(sheet, unit.Key.Service, unit);
    }

    /// <summary>Those whose numbers are known.</summary>
    private static IEnumerable<HeldUnit> UnitsOf(CheckSheet sheet, Operation work)
    {
        bool HasOneUnit(string id) => sheet.Scenario.Services.Any(service => service.Id == id && service.Capacity == 1);
        return work
            .With.Append(new HeldUnit(work.Service) { Unit = work.Unit })
            .Select(held => held.Unit is null && HasOneUnit(held.Service) ? held with { Unit = 1 } : held)
            .Where(held => held.Unit is not null);
    }

    /// <summary>All that the option demands must attend, and be open and up when it starts.</summary>
    private static void CheckSetup(CheckSheet sheet, Trace trace, Operation setup)
    {
        var steps = sheet.OrderNamed(setup.Order) is { } order ? Step.WorkIn(sheet.Scenario.StepsOf(order)) : [];
        var options = steps.Where(step => step.Id == setup.Step).SelectMany(sheet.OptionsOf);
        var demands = options.Where(option => option.Service == setup.Service).Select(option => option.Offer.With).ToList();
        if (demands.Count == 0)
            return;
        var (name, service) = ($"the set-up for {setup.Order}/{setup.Step}", sheet.Crews.ServiceNamed(setup.Service));
        var attending = setup.With.Select(held => held.Service).ToList();
        if (!demands.Exists(with => sheet.Crews.Meet(attending, service, with)))
        {
            sheet.Report("with", $"{name} at {setup.Start} needs {CheckedCrews.InWords(demands[0])}, and no one else");
            return;
        }

        foreach (var helper in setup.With)
        {
            bool HoldsItUp(TracedOutage outage) =>
                (outage.Service, outage.Unit ?? helper.Unit) == (helper.Service, helper.Unit)
                && CheckSheet.Before(outage.Start, setup.Start)
                && CheckSheet.Before(setup.Start, outage.End ?? double.MaxValue);

            var opens = sheet.Crews.HoursOf(sheet.Crews.ServiceNamed(helper.Service)).FirstStart(setup.Start);
            if (CheckSheet.Before(setup.Start, Math.Min(opens, setup.End ?? opens)))
                sheet.Report("calendar", $"{name} starts at {setup.Start}, when {helper.Service} is closed");
            if (trace.Outages.Any(HoldsItUp))
                sheet.Report("outage", $"{name} starts at {setup.Start}, while {helper.Service} is down");
        }
    }

    /// <summary>Two listed operations that overlap have a finding already.</summary>
    private static void CheckOverlaps(CheckSheet sheet, string service, IEnumerable<Use> unit)
    {
        Use? busiest = null;
        foreach (var use in unit)
        {
            if (busiest is not null && !(busiest.IsListed && use.IsListed) && use.Overlaps(busiest))
                sheet.Report("with", $"{use} needs {service} at {use.Work.Start}, which {busiest} holds until {busiest.End}");
            if (busiest is null || use.End > busiest.End)
                busiest = use;
        }
    }

    private sealed record Use(Operation Work, string Kind, bool IsListed = false)
    {
        public double End => Work.End ?? Work.Start;

        public bool Overlaps(Use other) => CheckSheet.Before(Work.Start, other.End) && CheckSheet.Before(other.Work.Start, End);

        public override string ToString() => $"{Kind}{Work.Order}/{Work.Step}";
    }
}
