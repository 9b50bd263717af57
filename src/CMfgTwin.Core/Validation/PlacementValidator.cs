namespace CMfgTwin.Core;

/// <summary>Checks that each step has somewhere to go, given pins, shifts and the services that are there; and names a pin that cannot hold.</summary>
internal sealed class PlacementValidator(Scenario scenario, OfferIndex offers, Faults faults)
{
    private readonly Dictionary<string, Service> services = scenario.Services.ToDictionary(service => service.Id);
    private readonly Dictionary<string, double> longestStretch = [];
    private readonly ILookup<(string Order, string Step), int> begun = PastSteps
        .Number(scenario.State)
        .ToLookup(entry => (entry.Work.Order, entry.Work.Step), entry => entry.Pass);

    public void Check(Func<Step, KeyPath> pathOf)
    {
        bool IsGone(Service service) => scenario.State.GoneUnitsOf(service) >= service.Capacity;
        var absent = scenario
            .Disruptions.Joins.Select(join => join.Service)
            .Concat(services.Values.Where(IsGone).Select(service => service.Id))
            .ToHashSet();
        foreach (var (index, order) in scenario.AllOrders.Index().Where(_ => absent.Count + scenario.Calendars.Count > 0))
        {
            foreach (
                var laid in new StepLayout(scenario.StepsOf(order))
                    .Steps.Where(laid => !begun[(order.Id, laid.Step.Id)].Contains(laid.Pass))
                    .DistinctBy(laid => laid.Step.Id)
            )
            {
                // Of a loop, the first pass that is to come has the most pieces.
                var step = laid.Step;
                var options = offers.OptionsOf(step).Where(option => Fits(order, laid, option)).ToList();
                if (options.Count == 0)
                {
                    faults.Add(
                        pathOf(step)["split"],
                        $"{order.Id}/{step.Id} must not be split, but never fits: it takes at least {offers.OptionsOf(step).Min(option => TimeOf(order, laid, option))}, and no shift of its services is that long. Allow it to be split, or lengthen a shift."
                    );
                }
                else if (index < scenario.Orders.Count && options.TrueForAll(option => absent.Contains(option.Service)))
                {
                    faults.Add(
                        pathOf(step),
                        $"nobody can do {order.Id}/{step.Id} at the start: {options[0].Service} is gone or has yet to join. Give the step another option."
                    );
                }
            }
        }

        foreach (var (index, pin) in scenario.Pins.Index())
            CheckPin(index, pin, absent);
        if (faults.Found.Count == 0)
            PinRouteValidator.Check(scenario, faults);
    }

    private static double TimeOf(Order order, LaidStep laid, Option option) =>
        Ticks.ToUnits(option.Offer.NominalTicks(order.Quantity * laid.PiecesPerOrdered));

    private bool Fits(Order order, LaidStep laid, Option option) =>
        laid.Step.Split || Ticks.From(TimeOf(order, laid, option)) <= LongestStretchOf(option.Service);

    private double LongestStretchOf(string service)
    {
        if (!longestStretch.TryGetValue(service, out var ticks))
            ticks = longestStretch[service] = new WorkingTime(scenario, services[service]).LongestStretch;
        return ticks;
    }

    private void CheckPin(int index, Pin pin, HashSet<string> absent)
    {
        var path = KeyPath.Root["pins"].At(index);
        var name = $"{pin.Order}/{pin.Step}";
        if (scenario.Orders.FirstOrDefault(order => order.Id == pin.Order) is not { } order)
        {
            faults.Unknown(path["order"], "order", pin.Order, scenario.Orders.Select(other => other.Id));
            return;
        }

        var passes = new StepLayout(scenario.StepsOf(order)).Steps.FindAll(laid => laid.Step.Id == pin.Step);
        var earlier = scenario.Pins.Take(index).Where(other => (other.Order, other.Step) == (pin.Order, pin.Step)).ToList();
        if (passes.Count == 0)
        {
            faults.Unknown(path["step"], "step", pin.Step, Step.WorkIn(scenario.StepsOf(order)).Select(step => step.Id));
        }
        else if (pin.Pass < 1 || pin.Pass > passes.Count)
        {
            faults.Count(path["pass"], pin.Pass, passes.Count);
        }
        else if (pin is { Service: null, Start: null })
        {
            faults.Add(path, $"the pin holds nothing. Give it a service, a start or both.");
        }
        else if (begun[(pin.Order, pin.Step)].Contains(pin.Pass ?? 1))
        {
            faults.Add(path, $"{name} is finished or running already. Remove the pin, or name a later pass.");
        }
        else if (
            earlier.Exists(other =>
                (pin.Service is not null && other.Service is not null && (other.Pass ?? pin.Pass) == (pin.Pass ?? other.Pass))
                || (pin.Start is not null && other.Start is not null && (other.Pass ?? 1) == (pin.Pass ?? 1))
            )
        )
        {
            faults.Add(path, $"there is another pin on {name}. Remove one.");
        }
        else
        {
            CheckPlace(path, pin, order, passes.Find(laid => laid.Pass == pin.Pass) ?? passes[0], absent);
        }
    }

    private void CheckPlace(KeyPath path, Pin pin, Order order, LaidStep laid, HashSet<string> absent)
    {
        var step = laid.Step;
        var options = offers.OptionsOf(step).Where(option => (pin.Service ?? option.Service) == option.Service).ToList();
        bool IsOpenAt(Option option, double start)
        {
            var (service, work) = (services[option.Service], Ticks.From(TimeOf(order, laid, option)));
            var hours = new OpenHours(scenario, service);
            return work == 0 || hours.FirstFit(Ticks.From(start), step.Split ? 0 : work) == Ticks.From(start);
        }

        if (options.Count == 0)
        {
            faults.Add(
                path["service"],
                $"the pin cannot hold: \"{pin.Service}\" cannot do {step.Id}. {Suggestion.For(pin.Service ?? "", offers.OptionsOf(step).Select(option => option.Service).Distinct())}"
            );
        }
        else if (options.RemoveAll(option => absent.Contains(option.Service)) > 0 && options.Count == 0)
        {
            faults.Add(path["service"], $"the pin cannot hold: {pin.Service} is gone or has yet to join.");
        }
        else if (options.RemoveAll(option => !Fits(order, laid, option)) > 0 && options.Count == 0)
        {
            faults.Add(
                path["service"],
                $"the pin cannot hold: {step.Id} must not be split, and no shift of {pin.Service} is long enough."
            );
        }
        else if (pin.Start is not { } start)
        {
            return;
        }
        else if (start is not (>= 0 and <= Faults.LongestTime))
        {
            faults.Time(path["start"], start);
        }
        else if (start < Math.Max(order.Release, scenario.State.Now))
        {
            faults.Add(
                path["start"],
                $"the pin cannot hold: {order.Id} cannot start before {Math.Max(order.Release, scenario.State.Now)}."
            );
        }
        else if (!options.Exists(option => IsOpenAt(option, start)))
        {
            faults.Add(
                path["start"],
                $"the pin cannot hold: at {start} {options[0].Service} is closed{(step.Split ? "" : ", or closes too soon")}."
            );
        }
    }
}
