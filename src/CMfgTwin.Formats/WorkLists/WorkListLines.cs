namespace CMfgTwin.Formats;

/// <summary>A cell of a printed list: what is read at a glance, and what stands below it in small print.</summary>
internal sealed record ListCell(string Text, string Detail = "");

/// <summary>One column of a printed list. Its name tells the page how to set it.</summary>
internal sealed record ListColumn(string Name, string Heading, Func<WorkEntry, ListCell> CellOf);

/// <summary>Work lists as people read them, on paper and on the terminal.</summary>
internal sealed class WorkListLines(PlanOutlook outlook, WorkPeriod period)
{
    private static readonly ListCell Empty = new("");

    private readonly Readout readout = new(outlook.Scenario);

    public WorkListClock Clock { get; } = new(outlook, period);

    /// <summary>Those that some entry of the list fills.</summary>
    public List<ListColumn> ColumnsOf(WorkList list)
    {
        ListColumn[] all =
        [
            new("start", Clock.Label("start"), entry => new(Clock.Short(entry.Start))),
            new("end", Clock.Label("end"), entry => new(entry.End is { } end ? Clock.Short(end) : WorkListWords.NoEnd)),
            new("unit", "unit", entry => UnitOf(entry, list.Service)),
            new("order", "order", OfJob(job => new(job.Order.Id, job.Order.Terms.Product ?? ""))),
            new("work", "work", entry => WorkOf(entry, list.Service)),
            new("pieces", "pieces", OfStep(PiecesOf)),
            new("due", Clock.Label("due"), OfStep(DueOf)),
            new("from", "comes from", OfStep(job => new(WorkListWords.From(job)))),
            new("to", "goes to", OfStep(TargetOf)),
            new("notes", "notes", OfJob(job => new(string.Join("; ", NotesOn(job, list.Service))))),
        ];
        return [.. all.Where(column => list.Entries.Any(entry => column.CellOf(entry) != Empty))];
    }

    private static Func<WorkEntry, ListCell> OfJob(Func<JobEntry, ListCell> cellOf) =>
        entry => entry is JobEntry job ? cellOf(job) : Empty;

    private static Func<WorkEntry, ListCell> OfStep(Func<JobEntry, ListCell> cellOf) =>
        OfJob(job => job.IsSetup ? Empty : cellOf(job));

    private static ListCell PiecesOf(JobEntry job)
    {
        var pieces = WorkListWords.Amount(job.Pieces);
        if (job.PiecesLeft is { } left)
            return new($"{WorkListWords.Amount(left)} left", $"of {pieces}");
        var ordered = job.Order.Terms.Quantity;
        return new(pieces, job.Pieces > Rounding.Tidy(ordered) ? $"for {WorkListWords.Amount(ordered)} good" : "");
    }

    private static ListCell WorkOf(WorkEntry entry, string owner)
    {
        if (entry is not JobEntry job)
            return new(((StopEntry)entry).Stoppage.Kind.Name());

        // A bare number would be taken for a quantity.
        var step = (job.Operation.Step.All(char.IsAsciiDigit) ? "step " : "") + Readout.StepOf(job.Operation);
        string[] details =
        [
            WorkListWords.Status(job),
            job.Service == owner ? "" : $"at {Readout.UnitName(job.Service, job.Unit)}",
            job.IsSetup ? $"for {step}" : "",
        ];
        var work = job.IsSetup ? $"set-up {WorkListWords.Changes(job)}".TrimEnd() : step;
        return new(work, string.Join(", ", details.Where(detail => detail.Length > 0)));
    }

    /// <summary>On a helper's list it is the helper's own unit.</summary>
    private ListCell UnitOf(WorkEntry entry, string owner)
    {
        var held = entry is JobEntry job ? job.Operation.With.Where(helper => helper.Service == owner) : [];
        var units = held.Select(helper => helper.Unit).Prepend(entry.Service == owner ? entry.Unit : null).OfType<int>();
        var network = outlook.Plan.Problem.Model.Network;
        return network.Services[network.ServiceNumbers[owner]].Capacity > 1 ? new(string.Join(", ", units)) : Empty;
    }

    private ListCell DueOf(JobEntry job)
    {
        if (job.Customer.Due is not { } due)
            return Empty;
        return new(Clock.Due(due), job.Customer.LateBy is { } late ? $"{Readout.Number(late)} {readout.TimeUnit} late" : "");
    }

    private ListCell TargetOf(JobEntry job) =>
        new(WorkListWords.To(job), job.Wait is { } wait ? $"after a wait of {Readout.Number(wait)} {readout.TimeUnit}" : "");

    private IEnumerable<string> NotesOn(JobEntry job, string owner)
    {
        var helpers = job.Operation.With.Where(helper => helper.Service != owner).Select(readout.NameOf).ToList();
        if (helpers.Count > 0)
            yield return $"with {string.Join(", ", helpers)}";
        if (job.BatchMates.Count > 0)
            yield return $"in one batch with {WorkListWords.BatchMates(job)}";
        if (job.Materials.Count > 0)
            yield return $"needs {WorkListWords.Materials(job)}";
    }
}
