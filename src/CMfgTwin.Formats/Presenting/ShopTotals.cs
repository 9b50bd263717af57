namespace CMfgTwin.Formats;

/// <summary>What a scenario adds up to, for a planner to compare with the ERP's own totals. All times are nominal.</summary>
internal sealed class ShopTotals(Scenario scenario)
{
    private readonly Problem problem = Problem.From(scenario);
    private readonly Readout readout = new(scenario);

    private List<OpenStep> Steps => field ??= [.. problem.OpenSteps.Where(step => step.IsOnRoute)];

    public Table Totals()
    {
        var dues = scenario.Orders.Select(order => order.Due ?? order.Deadline).OfType<double>().ToList();
        var state = problem.Scenario.State;
        (string Name, double? Value, string? Shown)[] totals =
        [
            ("orders", scenario.Orders.Count, null),
            ("pieces ordered", scenario.Orders.Sum(order => order.Quantity), null),
            ("orders with a due date", dues.Count, null),
            ("orders that are due already", dues.Count(due => due < state.Now), null),
            ("first due date", dues.Count > 0 ? dues.Min() : null, dues.Count > 0 ? readout.Due(dues.Min()) : null),
            ("last due date", dues.Count > 0 ? dues.Max() : null, dues.Count > 0 ? readout.Due(dues.Max()) : null),
            ("steps that are finished", state.Finished.Count, null),
            ("steps that are running", state.Running.Count, null),
            ("steps to plan", Steps.Count, null),
            ("their pieces", problem.Steps.Where((_, step) => problem.OpenSteps[step].IsOnRoute).Sum(step => step.Pieces), null),
            (
                $"their work on the fastest services ({readout.TimeUnit})",
                Steps.Sum(step => step.Options.Min(option => option.Time)),
                null
            ),
            (
                $"their work on the slowest services ({readout.TimeUnit})",
                Steps.Sum(step => step.Options.Max(option => option.Time)),
                null
            ),
        ];
        var rows = totals
            .Where(total => total.Value is not null)
            .Select(total =>
                new object?[] { total.Name, Rounding.Tidy(total.Value ?? 0), total.Shown ?? Readout.Number(total.Value) }
            );
        return new Table("totals", "Totals", ["total", "value", "shown"], [.. rows]);
    }

    /// <summary>For each service, the steps that need it, and those that it is one choice for.</summary>
    public Table Work()
    {
        var shares = (
            from step in Steps
            let services = step.Options.GroupBy(option => option.Service, option => option.Time).ToList()
            from times in services
            select (Service: times.Key, IsOnly: services.Count == 1, Time: times.Min())
        ).ToLookup(share => (share.Service, share.IsOnly), share => share.Time);
        object?[] RowOf(Service service)
        {
            var (own, shared) = (shares[(service.Id, true)], shares[(service.Id, false)]);
            var hours = service.Calendars.Count == 0 ? "always" : string.Join(", ", service.Calendars);
            return
            [
                service.Id,
                hours,
                service.Capacity,
                own.Count(),
                Rounding.Tidy(own.Sum()),
                shared.Count(),
                Rounding.Tidy(shared.Sum()),
            ];
        }

        string[] columns = ["service", "open", "units", "own_steps", "own_work", "shared_steps", "shared_work"];
        return new Table("work", $"Work for each service ({readout.TimeUnit})", columns, [.. scenario.Services.Select(RowOf)])
        {
            Note =
                "Only that service can do its own steps. Shared ones count for each that can. Changeovers are not in it.",
        };
    }
}
