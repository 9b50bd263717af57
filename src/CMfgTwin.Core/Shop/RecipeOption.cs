namespace CMfgTwin.Core;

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
