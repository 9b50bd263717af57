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
        PastOperation Read(PastWork work, bool isFinished, bool isSetup, int pass, int position)
        {
            var number = numbers[(work.Order, work.Step, pass)];
            var laid = layouts[work.Order].Steps[number];
            var options = OptionsOn(work.Service, offers.OptionsOf(laid.Step), network);
            Helper[] HelpersOf(RecipeOption option) => isSetup ? option.Helpers : option.WorkHelpers();
            var named = Array.FindAll(options, option => HelpersOf(option).Include(work.With, network));
            var operation = new PastOperation
            {
                Stated = work,
                Turn = position,
                IsFinished = isFinished,
                IsSetup = isSetup,
                Order = orders[work.Order],
                StepNumber = number,
                Laid = laid,
                Candidates = named.Length > 0 ? named : options,
                Option = named.FirstOrDefault() ?? options[0],
            };
            if (named.Length == 0)
            {
                var cause = NamedHelpers.Mismatch(work.With, options.Select(HelpersOf), operation.Name, network);
                Conflicts.Add(new PastConflict(operation, "with", $"{cause}"));
            }

            return operation;
        }

        // Any pass of a step has its family. A set-up holds its unit like running work, even when it is done.
        Operations = entries.ConvertAll(entry => Read(entry.Work, entry.IsFinished, isSetup: false, entry.Pass, entry.Position));
        Setups = [.. scenario.State.SettingUp.Select(work => Read(work, isFinished: false, isSetup: true, work.Pass ?? 1, 0))];
        foreach (var onService in Operations.Where(work => work.Lane.HasBatches).GroupBy(work => work.Stated.Service))
            PastBatch.Form(onService, network, Conflicts);
        var now = Ticks.From(scenario.State.Now);
        foreach (var work in Operations.Where(work => work.Candidates.Length > 1))
        {
            var lastInstant = Ticks.Later(Math.Min(0, Ticks.From(work.Order.Release)), (work.StatedEnd ?? now) - 1);
            work.Option = PastCrews.ByLikelihood(work, work.StatedStart ?? lastInstant).First();
        }

        var times = new PastTimes(Operations, network, now, scenario.WaitBetween);
        var setAside = scenario.State.SetAside.ToLookup(work => work.Order);
        foreach (var steps in Operations.GroupBy(operation => operation.Order.Id))
        {
            var inOrder = steps.OrderBy(operation => operation.StepNumber).ToList();
            Conflicts.AddRange(times.FillIn(inOrder, setAside[steps.Key], layouts[steps.Key]));
        }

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
        FillInUnits(scenario, network, now);
    }

    /// <summary>What cannot be, and shows only now that all entries are read together. A valid scenario has none.</summary>
    public List<PastConflict> Conflicts { get; } = [];

    /// <summary>As they are listed: the finished ones, and then the running ones.</summary>
    public List<PastOperation> Operations { get; }

    /// <summary>Each under the step that it is for.</summary>
    public List<PastOperation> Setups { get; }

    /// <summary>For the orders that have begun although their material was likely to be late: when it came, in ticks.</summary>
    public Dictionary<string, double> LateReleases { get; }

    /// <summary>From the earliest.</summary>
    public List<PastDowntime> Outages { get; private set; } = [];

    /// <summary>The finished ones as they ended, and then the running ones. Each comes after those that it waits for.</summary>
    public IEnumerable<PastOperation> InTurn =>
        Operations.OrderBy(work => (!work.IsFinished, work.End, work.Start, work.Turn, work.StepNumber));

    /// <summary>The same, with those that start and end together in a batch as one entry.</summary>
    public IEnumerable<PastOperation[]> InBatches =>
        InTurn.GroupBy(work => (SharerOf(work), work.Start, work.End), (_, together) => together.ToArray());

    /// <summary>Finished steps of no length keep their own turns, since they may wait for one another.</summary>
    private static object SharerOf(PastOperation work) =>
        work.Batch is { } batch && (work.Start < work.End || !work.IsFinished) ? batch : work;

    /// <summary>Those on the service's first lane.</summary>
    private static RecipeOption[] OptionsOn(string id, IReadOnlyList<Option> options, Network network)
    {
        var lane = network.FirstLane[network.ServiceNumbers[id]];
        return Array.FindAll(RecipeOption.AllOf(options, network), option => option.Lane == lane);
    }

    private void FillInUnits(Scenario scenario, Network network, double now)
    {
        var all = Operations.Concat(Setups).ToList();
        var byService = all.Where(work => work.OpensUnit).ToLookup(work => work.Stated.Service);
        var down = scenario.State.Down.Where(outage => !outage.IsOverBy(scenario.State.Now)).ToLookup(outage => outage.Service);
        foreach (var service in scenario.Services.Where(service => byService.Contains(service.Id) || down.Contains(service.Id)))
            Outages.AddRange(new PastUnits(service, network, now).FillIn([.. byService[service.Id]], down[service.Id]));
        Outages = [.. Outages.OrderBy(outage => outage.Since)];
        foreach (var work in all)
            work.Unit = work.Batch?.Members[0].Unit ?? work.Unit;

        var absent = scenario.Disruptions.Joins.Select(join => join.Service);
        if (new PastCrews(network, all.FindAll(work => !work.IsFinished), Outages, absent).FillIn() is { } conflict)
            Conflicts.Add(conflict);
    }
}

/// <summary>An outage of the state, with its start in ticks and the units that it takes, from 0.</summary>
internal sealed record PastDowntime(PastOutage Stated, double Since, int[] Units);
