namespace CMfgTwin.Core;

/// <summary>How a valid scenario's state is read: when and on which unit each step ran, and which units are down.</summary>
internal sealed class StatedPast
{
    public StatedPast(Scenario scenario, Network network)
    {
        var offers = new OfferIndex(scenario.Services);
        var orders = scenario.Orders.ToDictionary(order => order.Id);
        var entries = PastSteps.Number(scenario.State).ToList();
        var layouts = entries
            .Select(entry => entry.Work)
            .Concat(scenario.State.SettingUp)
            .Select(work => work.Order)
            .Distinct()
            .ToDictionary(id => id, id => new StepLayout(scenario.StepsOf(orders[id])));
        var numbers = layouts
            .SelectMany(layout => layout.Value.Steps.Select((laid, number) => (layout.Key, laid, number)))
            .ToDictionary(entry => (entry.Key, entry.laid.Step.Id, entry.laid.Pass), entry => entry.number);
        PastOperation Read(PastWork work, bool isFinished, int pass, int position)
        {
            var number = numbers[(work.Order, work.Step, pass)];
            var laid = layouts[work.Order].Steps[number];
            return new PastOperation
            {
                Stated = work,
                Turn = position,
                IsFinished = isFinished,
                Order = orders[work.Order],
                StepNumber = number,
                Laid = laid,
                Offer = offers.OptionsOf(laid.Step).First(option => option.Service == work.Service).Offer,
                Lane = network.LaneOf(network.ServiceNumbers[work.Service]),
            };
        }

        // Any pass of a step has its family. A set-up holds its unit like running work, even when it is done.
        Operations = entries.ConvertAll(entry => Read(entry.Work, entry.IsFinished, entry.Pass, entry.Position));
        Setups = [.. scenario.State.SettingUp.Select(work => Read(work, isFinished: false, work.Pass ?? 1, position: 0))];
        var now = Ticks.From(scenario.State.Now);
        var times = new PastTimes(Operations, network, now);
        foreach (var steps in Operations.GroupBy(operation => operation.Order.Id))
            times.FillIn([.. steps.OrderBy(operation => operation.StepNumber)], layouts[steps.Key]);

        foreach (var setup in Setups)
            (setup.Start, setup.End) = (setup.StatedStart ?? Ticks.From(setup.Stated.End ?? scenario.State.Now), now);

        var firstStarts = Operations
            .GroupBy(done => done.Order.Id)
            .ToDictionary(steps => steps.Key, steps => steps.Min(done => done.Start));
        LateReleases = scenario
            .Disruptions.LateMaterial.Where(late => late.Chance >= 0.5 && firstStarts.ContainsKey(late.Order))
            .ToDictionary(
                late => late.Order,
                late => Math.Min(firstStarts[late.Order], Ticks.From(orders[late.Order].Release) + Ticks.From(late.Delay.Nominal))
            );

        var byService = Operations.Concat(Setups).ToLookup(operation => operation.Stated.Service);
        var down = scenario.State.Down.ToLookup(outage => outage.Service);
        foreach (var service in scenario.Services.Where(service => byService.Contains(service.Id) || down.Contains(service.Id)))
            Outages.AddRange(new PastUnits(service, network, now).FillIn([.. byService[service.Id]], down[service.Id]));
        Outages = [.. Outages.OrderBy(outage => outage.Since)];
    }

    /// <summary>As they are listed: the finished ones, and then the running ones.</summary>
    public List<PastOperation> Operations { get; }

    /// <summary>Each under the step that it is for.</summary>
    public List<PastOperation> Setups { get; }

    /// <summary>For the orders that have begun although their material was likely to be late: when it came, in ticks.</summary>
    public Dictionary<string, double> LateReleases { get; }

    /// <summary>From the earliest.</summary>
    public List<PastDowntime> Outages { get; } = [];

    /// <summary>The finished ones as they ended, and then the running ones. Each comes after those that it waits for.</summary>
    public IEnumerable<PastOperation> InTurn =>
        Operations.OrderBy(work => (!work.IsFinished, work.End, work.Start, work.Turn, work.StepNumber));
}

/// <summary>An outage of the state, with its start in ticks and the units that it takes, from 0.</summary>
internal sealed record PastDowntime(PastOutage Stated, double Since, int[] Units);
