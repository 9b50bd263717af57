namespace CMfgTwin.Core;

/// <summary>The steps of a product or an order, each after its predecessors, with their options looked up.</summary>
internal sealed record Recipe
{
    public Recipe(IReadOnlyList<Step> steps, bool rework, OfferIndex offers, Network network)
    {
        var layout = new StepLayout(steps);
        Links = [.. layout.Links];
        var inbound = Enumerable.Range(0, Links.Length).ToLookup(link => Links[link].To);
        var outbound = Enumerable.Range(0, Links.Length).ToLookup(link => Links[link].From);
        var repeated = layout.Steps.Where(laid => laid.Pass == 2).Select(laid => laid.Step.Id).ToHashSet();
        Entries = [.. outbound[Link.Outside]];
        ExitCount = inbound[Link.Outside].Count();
        Steps =
        [
            .. layout.Steps.Select(
                (laid, number) =>
                    new RecipeStep(
                        laid.Step.Id,
                        laid.Key,
                        RecipeOption.AllOf(offers.OptionsOf(laid.Step), network),
                        [.. inbound[number]],
                        [.. outbound[number]]
                    )
                    {
                        Pass = repeated.Contains(laid.Step.Id) ? laid.Pass : null,
                        Needs = laid.Needs,
                        Family = network.FamilyOf(laid.Step.Family),
                        Splits = laid.Step.Split,
                        IsInspected = laid.Step.Rework ?? rework,
                    }
            ),
        ];
        Forks =
        [
            .. layout.Forks.Select(
                (fork, number) =>
                    fork.Chances is null
                        ? fork with
                        {
                            Usual = Enumerable.Range(0, fork.RouteCount).MinBy(route => LeastWork(new Branch(number, route))),
                        }
                        : fork
            ),
        ];
    }

    public RecipeStep[] Steps { get; private init; }

    public Link[] Links { get; }

    public Fork[] Forks { get; private init; }

    public bool HasPins { get; private init; }

    /// <summary>The links that bring material from the origin.</summary>
    public int[] Entries { get; }

    /// <summary>How many links lead to the destination.</summary>
    public int ExitCount { get; }

    /// <summary>As one order may follow it: with its pins, and without the options under which it would not fit a shift.</summary>
    public Recipe For(Order order, IEnumerable<(int Index, Pin Item)> pins, Network network)
    {
        if (!pins.Any() && Array.TrueForAll(Steps, step => step.Splits))
            return this;
        var byStep = pins.ToLookup(pin => pin.Item.Step);
        var steps = Array.ConvertAll(Steps, step =>
        {
            var own = byStep[step.Id].Where(pin => pin.Item.Binds(step.Pass ?? 1)).ToList();
            bool IsBarred(RecipeOption option) =>
                own.Exists(pin => pin.Item.Service is { } service && service != network.Services[option.Service].Id)
                || (!step.Splits && option.Offer.NominalTicks(order.Quantity) > network.LongestStretchOf(option.Service));
            var (index, timed) = own.Find(pin => pin.Item.Start is not null && (pin.Item.Pass ?? 1) == (step.Pass ?? 1));
            return step with
            {
                Options = Array.ConvertAll(step.Options, option => option with { IsBarred = IsBarred(option) }),
                IsPinned = own.Count > 0,
                Pin = timed?.Start is { } start ? new PinnedStart(index, Ticks.From(start)) : null,
            };
        });
        return this with { Steps = steps, Forks = ForksThrough(steps.Where(step => step.IsPinned)), HasPins = pins.Any() };
    }

    /// <summary>Where the planner picks, the usual routes become those that some steps lie on.</summary>
    private Fork[] ForksThrough(IEnumerable<RecipeStep> steps)
    {
        var forks = Forks.ToArray();
        foreach (var route in steps.SelectMany(step => step.Needs).Where(route => forks[route.Choice].Chances is null))
            forks[route.Choice] = forks[route.Choice] with { Usual = route.Number };
        return forks;
    }

    private double LeastWork(Branch branch) =>
        Steps
            .Where(step => step.Needs.Contains(branch))
            .Sum(step => step.Options.Min(option => option.Offer.Time.Nominal + option.Offer.FixedTime));
}
