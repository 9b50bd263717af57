using CMfgTwin.Solvers;

namespace CMfgTwin.Formats;

/// <summary>What the earlier results said of an order, on today's clock. Null stands for what they did not say.</summary>
internal sealed record EarlierOrder(string Id)
{
    public double? Planned { get; init; }

    public double? Due { get; init; }

    /// <summary>The chance, where those were results of a study.</summary>
    public double? OnTime { get; init; }

    /// <summary>By the percentages of <see cref="OrderResult.PromiseLevels"/>. Empty without a study.</summary>
    public IReadOnlyDictionary<int, double?> Promises { get; init; } = new Dictionary<int, double?>();
}

/// <summary>How the chosen plan differs from the earlier one that it was made from. Orders are given by their ids.</summary>
internal sealed record PlanChanges(IReadOnlyList<MovedStep> Moved)
{
    /// <inheritdoc cref="Revision.SharedSteps"/>
    public int SharedSteps { get; init; }

    /// <summary>Those that the earlier plan lacked, of orders that it had.</summary>
    public int AddedSteps { get; init; }

    public IReadOnlyList<string> NewOrders { get; init; } = [];

    public IReadOnlyList<string> FinishedOrders { get; init; } = [];

    /// <summary>The scenario no longer has them, or they can no longer be done.</summary>
    public IReadOnlyList<string> GoneOrders { get; init; } = [];

    /// <summary>They were planned, and are now turned down.</summary>
    public IReadOnlyList<string> DeclinedOrders { get; init; } = [];

    /// <summary>Each has lost a planned step that is neither done nor under way.</summary>
    public IReadOnlyList<string> ReroutedOrders { get; init; } = [];

    /// <summary>The orders that both plans have, and that are still open.</summary>
    public IReadOnlyList<EarlierOrder> Orders { get; init; } = [];

    /// <summary>Whether no step of the earlier plan is open, under way or done, so that it may be another shop's.</summary>
    public bool SharesNothing => SharedSteps == 0 && FinishedOrders.Count == 0 && Orders.Count == ReroutedOrders.Count;

    public static PlanChanges Of(Revision revision, EarlierResults earlier)
    {
        var (plan, known) = (revision.Plan, revision.Earlier.ByOrder);
        var states = plan.Problem.State.Orders.ToDictionary(order => order.Order.Id);
        var (today, completions) = (plan.Operations.ToLookup(operation => operation.Order), plan.Completions());

        // A plan has no row for an order whose last steps are running. Where nothing else tells, such an order is not new.
        var underWay = plan.Problem.Orders.Select(order => order.Order.Id).Where(id => !today[id].Any());
        string[] ids = [.. known.Select(order => order.Key).Union(earlier.OpenOrders ?? underWay.Where(completions.ContainsKey))];
        string[] finished = [.. ids.Where(id => states.GetValueOrDefault(id)?.IsComplete == true)];
        string[] open = [.. ids.Where(completions.ContainsKey).Except(finished)];

        bool HasLostStep(string id)
        {
            var begun = states[id].Steps.Where(step => step.Status == StepStatus.Done || step.IsUnderWay);
            var steps = begun.Select(step => step.Step.Id).Concat(today[id].Select(operation => operation.Step));
            return known[id].Select(operation => operation.Step).Except(steps).Any();
        }

        EarlierOrder Before(string id)
        {
            var stated = earlier.Orders.GetValueOrDefault(id) ?? new EarlierOrder(id);
            if (earlier.HasStaleEnds)
                return stated with { Planned = null };

            // A plan lists its steps alone. The wait and the trip after the last of them are taken to be as they are today.
            var onward = completions[id] - today[id].Max(operation => operation.End) ?? 0;
            return stated with { Planned = stated.Planned ?? Tidy(revision.Earlier.LastEndOf(id) + onward) };
        }

        return new PlanChanges(revision.Moved)
        {
            SharedSteps = revision.SharedSteps,
            AddedSteps = ids.Sum(id => today[id].Count()) - revision.SharedSteps,
            NewOrders = [.. plan.Problem.Orders.Select(order => order.Order.Id).Where(completions.ContainsKey).Except(ids)],
            FinishedOrders = finished,
            GoneOrders = [.. ids.Except(completions.Keys).Except(plan.Declined)],
            DeclinedOrders = [.. ids.Intersect(plan.Declined)],
            ReroutedOrders = [.. open.Where(HasLostStep)],
            Orders = [.. open.Select(Before)],
        };
    }

    private static double? Tidy(double? time) => time is { } known ? Rounding.Tidy(known) : null;
}
