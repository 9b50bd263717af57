namespace CMfgTwin.Reports;

/// <summary>One unit's part in an operation.</summary>
/// <param name="Operation">What is done.</param>
/// <param name="Service">In whose row it lies.</param>
/// <param name="Unit">Null for all of the service's.</param>
internal sealed record OperationBar(Operation Operation, string Service, int? Unit)
{
    /// <summary>The further lines of its tooltip.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool IsHelp { get; init; }

    public bool IsUnderWay { get; init; }

    /// <summary>Whether the earlier plan had it on another service, or at another turn.</summary>
    public bool IsMoved { get; init; }

    /// <summary>The steps whose parts it needs.</summary>
    public IReadOnlyList<StepAddress> After { get; init; } = [];

    /// <summary>Its place among the members of its batch, from 0.</summary>
    public int Member { get; init; }

    public int Members { get; init; } = 1;
}

/// <summary>Makes the bars of operations: one in the row of the service that does each, and one for each helper.</summary>
internal sealed class OperationBars(Scenario scenario)
{
    private const int MostMembersNamed = 8;

    private readonly Readout readout = new(scenario);
    private readonly Dictionary<(string Order, string Step), Step> withWaits = (
        from order in scenario.AllOrders
        from step in Step.WorkIn(scenario.StepsOf(order))
        where step is not { Wait: null, MaxWait: null, Overlap: null }
        select ((order.Id, step.Id), step)
    ).ToDictionary();

    public IEnumerable<OperationBar> OfWork(IReadOnlyList<Operation> operations)
    {
        var batches = operations.Where(operation => operation.Batch is not null).ToLookup(BatchOf);
        foreach (var operation in operations)
        {
            List<Operation> members = operation.Batch is null ? [operation] : [.. batches[BatchOf(operation)]];
            yield return new OperationBar(operation, operation.Service, operation.Unit)
            {
                Notes = [.. NotesOnHelpers(operation), .. NotesOnBatch(members), .. NotesOnWaits(operation)],
                Member = members.IndexOf(operation),
                Members = members.Count,
            };
            foreach (var bar in HelpWith(operation))
                yield return bar;
        }
    }

    public IEnumerable<OperationBar> OfSetups(IEnumerable<Operation> setups) =>
        setups.SelectMany(setup =>
            HelpWith(setup).Prepend(new OperationBar(setup, setup.Service, setup.Unit) { Notes = [.. NotesOnHelpers(setup)] })
        );

    /// <summary>The nominal waits that steps state themselves, each from its operation's end.</summary>
    public IEnumerable<OperationBar> OfWaits(IEnumerable<Operation> operations) =>
        from operation in operations
        let wait = StepOf(operation)?.Wait?.Nominal
        where wait > 0
        let waiting = operation with { Start = operation.End ?? operation.Start, End = operation.End + wait }
        select new OperationBar(waiting, operation.Service, operation.Unit);

    private static (string, int?, int?, double) BatchOf(Operation work) => (work.Service, work.Unit, work.Batch, work.Start);

    private static IEnumerable<string> NotesOnBatch(List<Operation> members)
    {
        if (members.Count > 1)
            yield return $"one batch: {Answer.Join(members.Select(member => member.Order), MostMembersNamed)}";
    }

    private static IEnumerable<OperationBar> HelpWith(Operation operation) =>
        operation.With.Select(held => new OperationBar(operation, held.Service, held.Unit)
        {
            IsHelp = true,
            Notes = [$"helping {Readout.UnitName(operation.Service, operation.Unit)}"],
        });

    private IEnumerable<string> NotesOnHelpers(Operation operation)
    {
        if (operation.With.Count > 0)
            yield return $"with {Answer.Join(operation.With.Select(readout.NameOf), MostMembersNamed)}";
    }

    private IEnumerable<string> NotesOnWaits(Operation operation)
    {
        if (StepOf(operation) is not { } step)
            yield break;
        if (step.Overlap is { } share)
            yield return $"the next step may start after {Readout.Percent(share)} of it";
        if (step.Wait is { } wait)
            yield return $"its parts then wait {(wait.IsCertain ? "" : "about ")}{Length(wait.Nominal)}";
        if (step.MaxWait is { } most)
            yield return $"the next step must start within {Length(most)}";
    }

    private string Length(double time) => $"{Readout.Number(time)} {readout.TimeUnit}";

    /// <summary>Null unless it has waits or overlap. The orders of a stream, such as rush#2, have their stream's steps.</summary>
    private Step? StepOf(Operation operation)
    {
        var name = operation.Order.Split('#')[0];
        var isOfStream = scenario.Disruptions.UrgentOrders.Any(urgent => urgent.Order.Id == name);
        return withWaits.GetValueOrDefault((isOfStream ? name : operation.Order, operation.Step));
    }
}
