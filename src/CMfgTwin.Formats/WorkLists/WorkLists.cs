namespace CMfgTwin.Formats;

/// <summary>Makes the work lists of a plan. A person or a tool also has the steps and set-ups that it helps with.</summary>
internal sealed class WorkLists
{
    private readonly PlanOutlook outlook;
    private readonly ILookup<StepAddress, Supply> supplies;
    private readonly ILookup<(string, int?, int?), StepAddress> batches;
    private readonly ILookup<string, WorkEntry> entries;

    public WorkLists(PlanOutlook outlook)
    {
        var plan = outlook.Plan;
        this.outlook = outlook;
        supplies = plan.Supplies.ToLookup(StepAddress.Of);
        batches = outlook.Running.Concat(plan.Operations).Where(work => work.Batch is not null).ToLookup(BatchOf, StepAddress.Of);
        IEnumerable<WorkEntry> underWay =
        [
            .. outlook.Running.Select(RunningStep),
            .. outlook.SettingUp.Select(setup => Setup(setup, outlook.Changes.OfUnderWay(setup), WorkStatus.Running)),
        ];
        var lasting = plan.Setups.Where(setup => setup.End != setup.Start);
        IEnumerable<WorkEntry> ahead =
        [
            .. outlook.Stoppages.Select(stoppage => new StopEntry(stoppage)),
            .. lasting.Select(setup => Setup(setup, outlook.Changes.OfPlanned(setup), WorkStatus.Planned)),
            .. HelperColumns.WithoutIdleHelpers(plan.Operations, plan.Setups).Select(Step),
        ];

        // What takes no time goes before what begins at the same instant and lasts.
        entries = underWay
            .Concat(ahead.OrderBy(entry => (entry.Start, entry.End != entry.Start)))
            .SelectMany(ServicesOf, (entry, service) => (Service: service, Entry: entry))
            .ToLookup(line => line.Service, line => line.Entry);
    }

    /// <summary>One for each service, in the scenario's order, even if it is empty.</summary>
    public List<WorkList> In(WorkPeriod period) => [.. outlook.Scenario.Services.Select(service => ListOf(service, period))];

    private static (string, int?, int?) BatchOf(Operation work) => (work.Service, work.Unit, work.Batch);

    private static IEnumerable<string> ServicesOf(WorkEntry entry) =>
        entry is JobEntry job ? job.Operation.With.Select(held => held.Service).Prepend(job.Service).Distinct() : [entry.Service];

    private WorkList ListOf(Service service, WorkPeriod period)
    {
        var stretch = period.For(service);
        return new WorkList(service.Id, stretch, [.. entries[service.Id].Where(entry => Belongs(entry, service, stretch))]);
    }

    private bool Belongs(WorkEntry entry, Service service, Stretch period)
    {
        var from = Math.Max(entry.Start, period.From);
        var to = Math.Min(entry.End ?? double.PositiveInfinity, period.To);
        if (entry is JobEntry { Status: not WorkStatus.Planned } && period.From == outlook.Now)
            return true;
        if (entry.Start >= period.From)
            return entry.Start < period.To;
        if (entry is StopEntry || entry.End is null)
            return from < to;

        // Work that only pauses through the period, as over a weekend, is not to be done in it.
        var network = outlook.Plan.Problem.Model.Network;
        return from < to && network.LaneOf(network.ServiceNumbers[service.Id]).OpenBetween(Ticks.From(from), Ticks.From(to)) > 0;
    }

    private JobEntry Job(Operation operation)
    {
        var order = outlook.OrderOf(operation.Order);
        var (pieces, left) = outlook.PiecesOf(StepAddress.Of(operation));
        return new JobEntry(operation, order, outlook.CustomerOf(order)) { Pieces = pieces, PiecesLeft = left };
    }

    private JobEntry Setup(Operation setup, IReadOnlyList<SetupChange> changes, WorkStatus status) =>
        Job(setup) with
        {
            IsSetup = true,
            Changes = changes,
            Status = status,
        };

    private JobEntry Step(Operation operation)
    {
        var step = StepAddress.Of(operation);
        return Job(operation) with
        {
            From = [.. outlook.Flow.Before(step)],
            To = [.. outlook.Flow.After(step)],
            Wait = outlook.WaitAfter(step),
            BatchMates = [.. batches[BatchOf(operation)].Where(member => member != step)],
            Materials = [.. supplies[step]],
        };
    }

    private JobEntry RunningStep(Operation operation)
    {
        var state = outlook.StepAt(StepAddress.Of(operation));
        var job = Step(operation);

        // Only the batches of the plan have numbers.
        return job with
        {
            Operation = operation with { Batch = null },
            Status = state.Status == StepStatus.Paused ? WorkStatus.Paused : WorkStatus.Running,
        };
    }
}
