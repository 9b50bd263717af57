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

    public Fork[] Forks { get; }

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
        return this with
        {
            Steps = Array.ConvertAll(Steps, step =>
            {
                bool IsBarred(RecipeOption option) =>
                    byStep[step.Id]
                        .Any(pin =>
                            (pin.Item.Pass ?? step.Pass) == step.Pass
                            && pin.Item.Service is { } service
                            && service != network.Services[option.Service].Id
                        )
                    || (!step.Splits && option.Offer.NominalTicks(order.Quantity) > network.LongestStretchOf(option.Service));
                var (index, timed) = byStep[step.Id]
                    .FirstOrDefault(pin => pin.Item.Start is not null && (pin.Item.Pass ?? 1) == (step.Pass ?? 1));
                return step with
                {
                    Options = Array.ConvertAll(step.Options, option => option with { IsBarred = IsBarred(option) }),
                    Pin = timed?.Start is { } start ? new PinnedStart(index, Ticks.From(start)) : null,
                };
            })
        };
    }

    private double LeastWork(Branch branch) =>
        Steps
            .Where(step => step.Needs.Contains(branch))
            .Sum(step => step.Options.Min(option => option.Offer.Time.Nominal + option.Offer.FixedTime));
}
