namespace CMfgTwin.Core;

/// <summary>Checks that what a scenario states as finished, running or down could have come about.</summary>
internal sealed class StateValidator(Scenario scenario, OfferIndex offers, Faults faults)
{
    private const string FixForGoneUnit =
        "Give the outage an until or a duration. Or give the step its pieces done, so that the rest is planned elsewhere.";

    private static readonly KeyPath Root = KeyPath.Root["state"];

    private readonly double now = scenario.State.Now;
    private readonly PastTimeValidator times = new(scenario, faults);
    private readonly Dictionary<string, Service> services = scenario.Services.ToDictionary(service => service.Id);

    public void Check()
    {
        if (!scenario.State.Any)
            return;
        var orders = scenario.Orders.ToDictionary(order => order.Id);
        var entries = PastSteps
            .Number(scenario.State)
            .Select(entry => new StateEntry(
                entry.Work.ListedAt ?? Root[entry.IsFinished ? "finished" : "running"].At(entry.Position),
                entry.Work,
                entry.IsFinished,
                entry.Pass
            ))
            .ToList();
        foreach (var group in entries.GroupBy(entry => entry.Work.Order))
        {
            if (orders.TryGetValue(group.Key, out var order))
                CheckOrder(order, [.. group]);
            else
                faults.Unknown(group.First().Path["order"], "order", group.Key, orders.Keys);
        }

        foreach (var work in scenario.State.SetAside)
            CheckSetAside(new StateEntry(work.ListedAt ?? Root["running"], work, IsFinished: false, work.Pass ?? 1), orders);

        var path = Root["setting_up"];
        var setups = scenario
            .State.SettingUp.Select((work, index) => new StateEntry(path.At(index), work, IsFinished: false, work.Pass ?? 1))
            .ToList();
        foreach (var setup in setups)
            CheckSetup(setup, orders);
        foreach (var (index, outage) in scenario.State.Down.Index())
            CheckOutage(Root["down"].At(index), outage);

        List<StateEntry> all = [.. entries, .. setups];
        CheckUnits(all.Where(entry => !HasBatches(entry.Work.Service)));
        if (faults.Found.Count == 0)
            CheckAwaitedOrders(entries, orders);
        if (faults.Found.Count == 0 && all.Count > 0 && MayShareUnits(all))
            CheckTogether(all);
    }

    private bool HasBatches(string service) => services.GetValueOrDefault(service)?.Batch is not null;

    private bool MayShareUnits(List<StateEntry> entries) =>
        entries.Exists(entry => entry.Work.With.Count > 0 || HasBatches(entry.Work.Service))
        || scenario.AllWork.SelectMany(offers.OptionsOf).Any(option => option.Offer.With.Count > 0);

    /// <summary>Batches and helpers tie entries to one another, so the state is read as a whole.</summary>
    private void CheckTogether(List<StateEntry> entries)
    {
        var past = new StatedPast(scenario, new Network(scenario));
        var entryOf = past.Operations.Concat(past.Setups).Zip(entries).ToDictionary();
        foreach (var conflict in past.Conflicts)
            faults.Add(entryOf[conflict.Operation].Path[conflict.Key], conflict.Message);
        CheckUnits(entryOf.Where(pair => pair.Key is { Lane.HasBatches: true, OpensUnit: true }).Select(pair => pair.Value));
    }

    /// <summary>Each of the entries that is under way takes a unit of its own.</summary>
    private void CheckUnits(IEnumerable<StateEntry> entries)
    {
        var underWay = entries.Where(entry => !entry.IsFinished && services.ContainsKey(entry.Work.Service));
        foreach (var running in underWay.GroupBy(entry => services[entry.Work.Service]))
            CheckRunning(running.Key, [.. running]);
    }

    /// <summary>An order that has begun shows that those which it comes after were complete by then.</summary>
    private void CheckAwaitedOrders(List<StateEntry> entries, Dictionary<string, Order> orders)
    {
        var byOrder = entries.ToLookup(entry => entry.Work.Order);
        foreach (var begun in byOrder)
        {
            var (path, start) = begun.Select(entry => (entry.Path, Start: StartOf(entry))).MinBy(entry => entry.Start);
            foreach (var id in orders[begun.Key].After.Where(orders.ContainsKey))
            {
                var awaits = $"{begun.Key} comes after {id}";
                var end = byOrder[id].Max(entry => entry.Work.End ?? entry.Work.Start);
                if (UnfinishedStepOf(orders[id], byOrder[id]) is { } step)
                    faults.Add(path["order"], $"{awaits}, whose step {step} is not finished. List that under state.finished.");
                else if (end is { } last && start < last)
                    faults.Add(path["start"], $"{awaits}, but starts at {Instant(start)}, and that runs until {Instant(last)}.");
            }
        }
    }

    /// <summary>One that is running, or that all routes hold and that is not listed. Null if there is none.</summary>
    private string? UnfinishedStepOf(Order order, IEnumerable<StateEntry> entries)
    {
        var listed = entries.Select(entry => (entry.Work.Step, entry.Pass)).ToHashSet();
        var needed = new StepLayout(scenario.StepsOf(order)).Steps.Where(laid => laid.Needs.Length == 0);
        return entries.FirstOrDefault(entry => !entry.IsFinished)?.Work.Step
            ?? needed.FirstOrDefault(laid => !listed.Contains((laid.Step.Id, laid.Pass)))?.Step.Id;
    }

    private void CheckSetAside(StateEntry entry, Dictionary<string, Order> orders)
    {
        if (!orders.TryGetValue(entry.Work.Order, out var order))
        {
            faults.Unknown(entry.Path["order"], "order", entry.Work.Order, orders.Keys);
            return;
        }

        var steps = new StepLayout(scenario.StepsOf(order)).Steps;
        foreach (var laid in steps.Where(laid => laid.Step.Id == entry.Work.Step && laid.Pass == entry.Pass))
        {
            CheckPlaceAndTimes(entry, laid.Step);
            CheckDone(entry, order.Quantity * laid.PiecesPerOrdered);
        }
    }

    private void CheckSetup(StateEntry entry, Dictionary<string, Order> orders)
    {
        var (path, work) = (entry.Path, entry.Work);
        if (!orders.TryGetValue(work.Order, out var order))
        {
            faults.Unknown(path["order"], "order", work.Order, orders.Keys);
            return;
        }

        var passes = new StepLayout(scenario.StepsOf(order)).Steps.FindAll(laid => laid.Step.Id == work.Step);
        if (passes.Count == 0)
        {
            faults.Unknown(path["step"], "step", work.Step, Step.WorkIn(scenario.StepsOf(order)).Select(step => step.Id));
            return;
        }

        faults.Count(path["pass"], work.Pass, passes.Count);
        CheckPlaceAndTimes(entry, passes[0].Step);
        if (passes[0].Step.Family is null && !new AttributeIndex(scenario).AttributesOf(order, passes[0].Step).Any())
            faults.Add(path["step"], $"{work.Step} has no family, so nothing is set up for it. Remove the entry.");
        else if (services.GetValueOrDefault(work.Service) is { Setups.Count: 0 })
            faults.Add(path["service"], $"{work.Service} has no set-ups. List them under the service, or remove the entry.");
    }

    private void CheckOutage(KeyPath path, PastOutage outage)
    {
        if (!services.TryGetValue(outage.Service, out var service))
        {
            faults.Unknown(path["service"], "service", outage.Service, services.Keys);
            return;
        }

        faults.Count(path["units"], outage.Units, service.Capacity);
        faults.Count(path["unit"], outage.Unit, service.Capacity);
        if (outage is { Unit: not null, Units: > 1 })
            faults.Add(path["units"], $"\"unit\" names a single one. List an outage for each, or remove one of the keys.");
        times.CheckOutage(path, outage);
    }

    private void CheckOrder(Order order, List<StateEntry> entries)
    {
        var layout = new StepLayout(scenario.StepsOf(order));
        var numbers = layout.Steps.Index().ToDictionary(laid => (laid.Item.Step.Id, laid.Item.Pass), laid => laid.Index);
        var listed = new SortedDictionary<int, StateEntry>();
        foreach (var entry in entries)
        {
            var (path, work) = (entry.Path, entry.Work);
            if (!numbers.ContainsKey((work.Step, 1)))
                faults.Unknown(path["step"], "step", work.Step, numbers.Keys.Select(key => key.Id).Distinct());
            else if (!numbers.TryGetValue((work.Step, entry.Pass), out var number) || !listed.TryAdd(number, entry))
                faults.Add(path["step"], $"{order.Id}/{work.Step} is listed more often than it is done. Remove one.");
            else if (!work.IsAssumed)
                CheckWork(entry, order, layout.Steps[number]);
        }

        new PastRouteValidator(layout, listed, HasBatches, Instant, faults).Check();
    }

    private void CheckDone(StateEntry entry, double pieces)
    {
        var path = entry.Path["done"];
        if (entry.IsFinished || entry.Work.Done is not { } done)
            return;
        if (!double.IsFinite(done) || Rounding.Exceeds(pieces, done))
        {
            faults.Amount(path, done);
            return;
        }

        var cause = FormattableString.Invariant($"{entry.Work.Order}/{entry.Work.Step} has only {Rounding.Tidy(pieces)} pieces");
        const string Fix = "If it is over, list it under state.finished. If not, give the order its whole quantity.";
        faults.Add(path, $"{done} are done, but {cause}. {Fix}");
    }

    private void CheckWork(StateEntry entry, Order order, LaidStep laid)
    {
        var step = laid.Step;
        CheckPlaceAndTimes(entry, step);
        CheckDone(entry, order.Quantity * laid.PiecesPerOrdered);
        var start = StartOf(entry);
        if (start < step.EarliestStart && !(entry.Work.End < entry.Work.Start))
        {
            var (began, release) = (Instant(start), Instant(step.Release));
            faults.Add(entry.Path["start"], $"it starts at {began}, before the step {step.Id} is released at {release}.");
        }
    }

    private void CheckPlaceAndTimes(StateEntry entry, Step step)
    {
        var (path, work) = (entry.Path, entry.Work);
        if (offers.OptionsOf(step).All(option => option.Service != work.Service))
        {
            faults.Add(
                path["service"],
                $"\"{work.Service}\" cannot do {step.Id}. {Suggestion.For(work.Service, offers.OptionsOf(step).Select(option => option.Service).Distinct())}"
            );
        }
        else if (scenario.Disruptions.Joins.Any(join => join.Service == work.Service))
        {
            faults.Add(path["service"], $"{work.Service} has yet to join.");
        }
        else
        {
            faults.Count(path["unit"], work.Unit, services[work.Service].Capacity);
        }

        times.CheckPast(path["start"], work.Start);
        times.CheckPast(path["end"], work.End);
        if (work.End < work.Start)
            faults.Add(path["end"], $"it ends at {Instant(work.End.Value)}, before it starts at {Instant(work.Start.Value)}.");
    }

    private void CheckRunning(Service service, List<StateEntry> running)
    {
        var gone = scenario.State.GoneUnitsOf(service);
        var isOnGoneUnit = scenario.State.Down.Any(outage =>
            outage is { IsForGood: true, Unit: { } unit }
            && outage.Service == service.Id
            && running.Exists(entry => entry.Work.Unit == unit)
        );
        if (running.Count > service.Capacity)
        {
            var works = service.Batch is null ? "steps" : "batches or set-ups";
            var fix = service.Batch is null ? " Give each its pieces done, so that the rest is planned, or remove some." : "";
            faults.Add(
                running[service.Capacity].Path["service"],
                $"{running.Count} {works} run on {service.Id}, which has a capacity of {service.Capacity}.{fix}"
            );
        }
        else if (running.Count > service.Capacity - gone || isOnGoneUnit)
        {
            faults.Add(
                running[^1].Path["service"],
                $"{service.Id} is down for good, so this step would never end. {FixForGoneUnit}"
            );
        }
        else if (
            running
                .Where(entry => entry.Work.Unit is not null)
                .GroupBy(entry => entry.Work.Unit)
                .FirstOrDefault(unit => unit.Count() > 1) is
            { } shared
        )
        {
            faults.Add(shared.Last().Path["unit"], $"another step runs on unit {shared.Key} of {service.Id}.");
        }
    }

    private string Instant(double time) => Dates.InWords(time, scenario);

    private double StartOf(StateEntry entry) => entry.Work.Start ?? entry.Work.End ?? now;
}

/// <summary>A step or a set-up as a state lists it, with its place there.</summary>
internal sealed record StateEntry(KeyPath Path, PastWork Work, bool IsFinished, int Pass);
