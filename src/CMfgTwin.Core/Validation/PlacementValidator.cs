namespace CMfgTwin.Core;

/// <summary>Checks that each step has somewhere to go, given shifts, batches, helpers and the services that are there.</summary>
internal sealed class PlacementValidator(Scenario scenario, OfferIndex offers, Faults faults, Func<Step, KeyPath> pathOf)
{
    private readonly StepWays stepWays = new(scenario, offers);

    public void Check()
    {
        foreach (var (index, order) in scenario.AllOrders.Index())
            CheckOrder(order, mustStartNow: index < scenario.Orders.Count);
        new PinValidator(scenario, stepWays, faults).Check();
    }

    /// <summary>An order of the first plan must start now, and so cannot count on a service that is absent.</summary>
    private void CheckOrder(Order order, bool mustStartNow)
    {
        if (!stepWays.AreLimited)
            return;

        // Of a loop, the first pass that is to come has the most pieces.
        var toCome = new StepLayout(scenario.StepsOf(order))
            .Steps.Where(laid => !stepWays.HasBegun(order.Id, laid.Step.Id, laid.Pass))
            .DistinctBy(laid => laid.Step.Id);
        foreach (var laid in toCome)
        {
            var ways = stepWays.Of(order, laid);
            if (!ways.Any(way => way.HasRoom && way.FitsShift && (way.Absent is null || !mustStartNow)))
                Reject(pathOf(laid.Step), $"{order.Id}/{laid.Step.Id}", [.. ways]);
        }
    }

    /// <summary>Says why none of the ways to do a step will do.</summary>
    private void Reject(KeyPath path, string name, List<StepWay> all)
    {
        var roomy = all.FindAll(way => way.HasRoom);
        var fitting = roomy.FindAll(way => way.FitsShift);
        if (roomy.Count == 0 && all.MaxBy(way => way.Service.Batch) is { Service: var largest, Room: var room })
        {
            var cause = FormattableString.Invariant($"the largest, on {largest.Id}, holds {largest.Batch}");
            const string Fix = "Divide the order into smaller ones, or check size and batch.";
            faults.Add(path["size"], $"{name} fits no batch: size × pieces is {Rounding.Tidy(room)}, and {cause}. {Fix}");
        }
        else if (fitting.Count == 0)
        {
            var shortest = Ticks.ToUnits(roomy.Min(way => way.Work));
            var shift = roomy.Exists(way => way.HasHelpers)
                ? "no shift that its services share with their helpers"
                : "no shift of its services";
            var cause = FormattableString.Invariant($"it takes at least {shortest}, and {shift} is that long");
            const string Fix = "Allow it to be split, or lengthen a shift.";
            faults.Add(path["split"], $"{name} must not be split, but never fits: {cause}. {Fix}");
        }
        else
        {
            const string Fix = "Give the step another option.";
            faults.Add(path, $"nobody can do {name} at the start: {fitting[0].Absent} is gone or has yet to join. {Fix}");
        }
    }
}
