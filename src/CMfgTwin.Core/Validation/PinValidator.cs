namespace CMfgTwin.Core;

/// <summary>Names a pin that cannot hold.</summary>
internal sealed class PinValidator(Scenario scenario, StepWays stepWays, Faults faults)
{
    public void Check()
    {
        foreach (var (index, pin) in scenario.Pins.Index())
            CheckPin(index, pin);
        if (faults.Found.Count == 0)
            PinRouteValidator.Check(scenario, faults);
    }

    private void CheckPin(int index, Pin pin)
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
        else if (stepWays.HasBegun(pin.Order, pin.Step, pin.Pass ?? 1))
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
            CheckPlace(path, pin, order, passes.Find(laid => laid.Pass == pin.Pass) ?? passes[0]);
        }
    }

    private void CheckPlace(KeyPath path, Pin pin, Order order, LaidStep laid)
    {
        void Reject(FormattableString cause) => faults.Add(path["service"], $"the pin cannot hold: {cause}");

        var (step, all) = (laid.Step, stepWays.Of(order, laid).ToList());
        var pinned = all.FindAll(way => (pin.Service ?? way.Service.Id) == way.Service.Id);
        var present = pinned.FindAll(way => way.Absent is null);
        var roomy = present.FindAll(way => way.HasRoom);
        var fitting = roomy.FindAll(way => way.FitsShift);
        if (pinned.Count == 0)
        {
            var able = all.Select(way => way.Service.Id).Distinct();
            Reject($"\"{pin.Service}\" cannot do {step.Id}. {Suggestion.For(pin.Service ?? "", able)}");
        }
        else if (present.Count == 0)
        {
            Reject($"{pinned[0].Absent} is gone or has yet to join.");
        }
        else if (roomy.Count == 0)
        {
            Reject($"{order.Id}/{step.Id} is larger than a batch of {present[0].Service.Id}.");
        }
        else if (fitting.Count == 0)
        {
            Reject($"{step.Id} must not be split, and no shift of {NameOf(roomy[0])} is long enough.");
        }
        else if (pin.Start is { } start)
        {
            CheckStart(path["start"], start, order, step, fitting);
        }
    }

    private void CheckStart(KeyPath path, double start, Order order, Step step, List<StepWay> ways)
    {
        var earliest = Math.Max(order.Release, scenario.State.Now);
        if (!(Math.Abs(start) <= Faults.LongestTime))
        {
            faults.Time(path, start);
        }
        else if (start < earliest)
        {
            faults.Add(path, $"the pin cannot hold: {order.Id} cannot start before {Dates.InWords(earliest, scenario)}.");
        }
        else if (start < step.Release)
        {
            faults.Add(path, $"the pin cannot hold: {order.Id}/{step.Id} has its release at {step.Release}.");
        }
        else if (!ways.Exists(way => way.CanStartAt(Ticks.From(start))))
        {
            var tooSoon = step.Split ? "" : ", or closes too soon";
            faults.Add(path, $"the pin cannot hold: at {start} {NameOf(ways[0])} is closed{tooSoon}.");
        }
    }

    private static string NameOf(StepWay way) => way.HasHelpers ? $"{way.Service.Id} with its helpers" : way.Service.Id;
}
