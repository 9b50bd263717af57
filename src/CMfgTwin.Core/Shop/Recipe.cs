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
        (Entries, ExitCount) = ([.. outbound[Link.Outside]], inbound[Link.Outside].Count());
        Steps =
        [
            .. layout.Steps.Select((laid, number) => new RecipeStep(laid.Step.Id, laid.Key, RecipeOption.AllOf(offers.OptionsOf(laid.Step), network), [.. inbound[number]], [.. outbound[number]])
            {
                Pass = repeated.Contains(laid.Step.Id) ? laid.Pass : null,
                Needs = laid.Needs,
                Family = network.FamilyOf(laid.Step.Family),
                Splits = laid.Step.Split,
                IsInspected = laid.Step.Rework ?? rework,
            }),
        ];
        Forks = [.. layout.Forks.Select((fork, number) => fork.Chances is null ? fork with { Usual = Enumerable.Range(0, fork.RouteCount).MinBy(route => LeastWork(new Branch(number, route))) } : fork)];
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
        if (!pins.Any() && Array.TrueForAll(Steps, step => step.Splits)) return this;
        var byStep = pins.ToLookup(pin => pin.Item.Step);
        return this with
        {
            Steps = Array.ConvertAll(Steps, step =>
            {
                bool IsBarred(RecipeOption option) => byStep[step.Id].Any(pin => (pin.Item.Pass ?? step.Pass) == step.Pass && pin.Item.Service is { } service && service != network.Services[option.Service].Id)
                    || (!step.Splits && option.Offer.NominalTicks(order.Quantity) > network.LongestStretchOf(option.Service));
                var (index, timed) = byStep[step.Id].FirstOrDefault(pin => pin.Item.Start is not null && (pin.Item.Pass ?? 1) == (step.Pass ?? 1));
                return step with
                {
                    Options = Array.ConvertAll(step.Options, option => option with { IsBarred = IsBarred(option) }),
                    Pin = timed?.Start is { } start ? new PinnedStart(index, Ticks.From(start)) : null,
                };
            }),
        };
    }

    private double LeastWork(Branch branch) => Steps.Where(step => step.Needs.Contains(branch)).Sum(step => step.Options.Min(option => option.Offer.Time.Nominal + option.Offer.FixedTime));
}

/// <summary>A step with the links that bring its parts and take them on. The key names its random draws.</summary>
internal sealed record RecipeStep(string Id, ulong Key, RecipeOption[] Options, int[] Inbound, int[] Outbound)
{
    /// <summary>Null unless the step is repeated.</summary>
    public int? Pass { get; init; }

    /// <summary>The routes that it lies on, from the outermost.</summary>
    public Branch[] Needs { get; init; } = [];

    public int Family { get; init; }

    public bool Splits { get; init; }

    public bool IsInspected { get; init; }

    public PinnedStart? Pin { get; init; }
}

/// <summary>A start in ticks, and the position of its pin in the scenario.</summary>
internal sealed record PinnedStart(int Position, double Start);

/// <summary>An option on one of its service's lanes. Its position is that among the options as they are written.</summary>
internal sealed record RecipeOption(int Service, int Lane, int Place, int Position, Offer Offer)
{
    /// <summary>Whether no plan may take it.</summary>
    public bool IsBarred { get; init; }

    public static RecipeOption[] AllOf(IReadOnlyList<Option> options, Network network)
    {
        var all = new List<RecipeOption>(options.Count);
        for (var position = 0; position < options.Count; position++)
        {
            var service = network.ServiceNumbers[options[position].Service];
            for (var lane = network.FirstLane[service]; lane < network.FirstLane[service + 1]; lane++)
                all.Add(new RecipeOption(service, lane, network.PlaceOf[service], position, options[position].Offer));
        }

        return [.. all];
    }
}
