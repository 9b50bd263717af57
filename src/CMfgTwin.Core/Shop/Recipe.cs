namespace CMfgTwin.Core;

/// <summary>The steps of a product or an order, each after its predecessors, with their options looked up.</summary>
internal sealed record Recipe
{
    public Recipe(IReadOnlyList<Step> steps, Scenario scenario, OfferIndex offers, Network network)
    {
        var layout = new StepLayout(steps);
        Links = [.. layout.Links.Select(link => link with { Handover = Handover.Of(link, layout, scenario.WaitBetween) })];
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
                        Family = network.Families.OfFamily(laid.Step.Family),
                        Splits = laid.Step.Split,
                        IsInspected = laid.Step.Rework ?? scenario.Rework,
                        PiecesPerOrdered = laid.PiecesPerOrdered,
                        Release = Ticks.From(laid.Step.Release),
                        Size = laid.Step.Size,
                        FamilyName = laid.Step.Family,
                    }
            ),
        ];
        Forks = [.. layout.Forks];
        Traits = FindTraits(layout);
        HasTwinLinks = Forks.Length > 0 && Links.DistinctBy(link => (link.From, link.To)).Count() < Links.Length;
    }

    public Traits Traits { get; }

    public RecipeStep[] Steps { get; private init; }

    public Link[] Links { get; private init; }

    public Fork[] Forks { get; private init; }

    public bool HasPins { get; private init; }

    /// <summary>Whether two links join the same steps, by different routes.</summary>
    public bool HasTwinLinks { get; }

    /// <summary>The links that bring material from the origin.</summary>
    public int[] Entries { get; }

    /// <summary>How many links lead to the destination.</summary>
    public int ExitCount { get; }

    /// <summary>For a shop with attributes, where what a step is set up for may depend on its order.</summary>
    /// <param name="order">That follows it.</param>
    /// <param name="stated">The steps that it was made from.</param>
    /// <param name="families">Of the shop.</param>
    public Recipe WithAttributesOf(Order order, IEnumerable<Step> stated, FamilyNumbers families)
    {
        var numbers = Step.WorkIn(stated).ToDictionary(step => step.Id, step => families.Of(order, step));
        return this with { Steps = Array.ConvertAll(Steps, step => step with { Family = numbers[step.Id] }) };
    }

    public Recipe WithSteps(Converter<RecipeStep, RecipeStep> change) => this with { Steps = Array.ConvertAll(Steps, change) };

    /// <summary>For an order with half-done steps. Those have had their start, so no longest wait holds before them.</summary>
    public Recipe WithPiecesDone(IEnumerable<PiecesDone> made)
    {
        var done = made.ToDictionary(entry => (entry.Step, entry.Pass), entry => entry.Pieces);
        var changed = WithSteps(step => step with { Done = done.GetValueOrDefault((step.Id, step.Pass ?? 1)) });
        Link Freed(Link link) =>
            link.Handover.MaxWait < Ticks.Never && changed.Steps[link.To].Done > 0
                ? link with { Handover = link.Handover with { MaxWait = Ticks.Never } }
                : link;
        return changed with { Links = Array.ConvertAll(Links, Freed) };
    }

    /// <summary>
    /// As one order may follow it: with its usual routes and its pins, and without the options that fit no shift or batch.
    /// </summary>
    public Recipe For(Order order, IEnumerable<(int Index, Pin Item)> pins, Network network)
    {
        if (!pins.Any() && !Traits.HasFlag(Traits.Batches) && Array.TrueForAll(Steps, step => step.Splits))
        {
            var plannerPicks = Array.Exists(Forks, fork => fork.Chances is null);
            return plannerPicks ? this with { Forks = UsualForks(order.Quantity, pinned: []) } : this;
        }

        var byStep = pins.ToLookup(pin => pin.Item.Step);
        var steps = Array.ConvertAll(Steps, step =>
        {
            var own = byStep[step.Id].Where(pin => pin.Item.Binds(step.Pass ?? 1)).ToList();
            var pieces = step.PiecesFor(order.Quantity);
            bool IsBarred(RecipeOption option) =>
                own.Exists(pin => pin.Item.Service is { } service && service != network.Services[option.Service].Id)
                || (!step.Splits && option.Offer.NominalTicks(pieces) > option.LongestStretch)
                || (option.WorkLane.HasBatches && !option.WorkLane.HasRoomFor(step.RoomFor(order.Quantity)));
            var (index, timed) = own.Find(pin => pin.Item.Start is not null && (pin.Item.Pass ?? 1) == (step.Pass ?? 1));
            return step with
            {
                Options = Array.ConvertAll(step.Options, option => option with { IsBarred = IsBarred(option) }),
                IsPinned = own.Count > 0,
                Pin = timed?.Start is { } start ? new PinnedStart(index, Ticks.From(start)) : null,
            };
        });
        var forks = UsualForks(order.Quantity, steps.Where(step => step.IsPinned));
        return this with { Steps = steps, Forks = forks, HasPins = pins.Any() };
    }

    /// <summary>
    /// In the scenario's unit: the sum of the steps' mean times, each under its quickest option and by the chance of its route.
    /// </summary>
    public double ExpectedWork(double quantity) =>
        Steps.Sum(step => ChanceOf(step) * step.Options.Min(option => option.Offer.MeanTime(step.PiecesFor(quantity))));

    /// <summary>That an order does the step. Where the planner picks, the usual route counts.</summary>
    public double ChanceOf(RecipeStep step)
    {
        var chance = 1.0;
        foreach (var route in step.Needs)
        {
            var fork = Forks[route.Choice];
            chance *= fork.Chances?[route.Number] ?? (route.Number == fork.Usual ? 1 : 0);
        }

        return chance;
    }

    private Traits FindTraits(StepLayout layout)
    {
        var traits = Traits.None;
        foreach (var link in Links)
            traits |= link.Handover.Traits;
        foreach (var option in Steps.SelectMany(step => step.Options))
            traits |= option.Traits;
        if (Array.Exists(Steps, step => step.Release > 0))
            traits |= Traits.Releases;
        if (layout.Steps.Exists(laid => laid.Step.Uses.Count > 0))
            traits |= Traits.Supplies;
        return traits;
    }

    /// <summary>Where the planner picks, the usual route is that of a pinned step, or else that with the least work.</summary>
    private Fork[] UsualForks(double quantity, IEnumerable<RecipeStep> pinned)
    {
        var work = new Dictionary<Branch, double>();
        foreach (var step in Steps)
        {
            var pieces = step.PiecesFor(quantity);
            foreach (var route in step.Needs)
                work[route] = work.GetValueOrDefault(route) + step.Options.Min(option => option.Offer.NominalTicks(pieces));
        }

        foreach (var route in pinned.SelectMany(step => step.Needs))
            work[route] = double.NegativeInfinity;
        int LeastWorkAt(int fork) =>
            Enumerable.Range(0, Forks[fork].RouteCount).MinBy(route => work.GetValueOrDefault(new Branch(fork, route)));
        return [.. Forks.Select((fork, number) => fork.Chances is null ? fork with { Usual = LeastWorkAt(number) } : fork)];
    }
}
