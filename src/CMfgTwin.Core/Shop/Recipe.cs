namespace CMfgTwin.Core;

/// <summary>The steps of a product or an order, each after its predecessors, with their options looked up.</summary>
internal sealed class Recipe
{
    public Recipe(IReadOnlyList<Step> steps, OfferIndex offers, Network network)
    {
        var graph = new StepGraph(steps);
        var numberOf = new int[steps.Count];
        foreach (var (number, position) in graph.Sorted.Index()) numberOf[position] = number;

        var links = new List<Link>();
        foreach (var position in graph.Sorted)
        {
            var (number, key) = (numberOf[position], Hashing.Of(steps[position].Id));
            if (graph.Predecessors[position].Length == 0) links.Add(new Link(Link.Outside, number, Hashing.Combine(0, key)));
            links.AddRange(graph.Predecessors[position].Select(from => new Link(numberOf[from], number, Hashing.Combine(Hashing.Of(steps[from].Id), key))));
            if (graph.Successors[position].Count == 0) links.Add(new Link(number, Link.Outside, Hashing.Combine(key, 0)));
        }

        Links = [.. links];
        var inbound = Enumerable.Range(0, Links.Length).ToLookup(link => Links[link].To);
        var outbound = Enumerable.Range(0, Links.Length).ToLookup(link => Links[link].From);
        (Entries, ExitCount) = ([.. outbound[Link.Outside]], inbound[Link.Outside].Count());
        Steps =
        [
            .. graph.Sorted.Select((position, number) => new RecipeStep(
                steps[position].Id,
                Hashing.Of(steps[position].Id),
                [.. offers.OptionsOf(steps[position]).Select(option => RecipeOption.From(option, network))],
                [.. inbound[number]],
                [.. outbound[number]])),
        ];
    }

    public RecipeStep[] Steps { get; }

    public Link[] Links { get; }

    /// <summary>The links that bring material from the origin.</summary>
    public int[] Entries { get; }

    /// <summary>How many parts must reach the destination.</summary>
    public int ExitCount { get; }
}

/// <summary>A step with the links that bring its parts and take them on. The key names its random draws.</summary>
internal sealed record RecipeStep(string Id, ulong Key, RecipeOption[] Options, int[] Inbound, int[] Outbound);

internal sealed record RecipeOption(int Service, int Place, Offer Offer)
{
    public static RecipeOption From(Option option, Network network)
    {
        var service = network.ServiceNumbers[option.Service];
        return new RecipeOption(service, network.PlaceOf[service], option.Offer);
    }
}

/// <summary>The way of one part: from a step or the origin, to a step or the destination.</summary>
internal readonly record struct Link(int From, int To, ulong Key)
{
    public const int Outside = -1;
}
