namespace CMfgTwin.Core;

/// <summary>
/// An option on one of its service's lanes, with one choice of its helpers.
/// Its position is that among the options as they are written.
/// </summary>
internal sealed record RecipeOption(int Service, int Lane, int Place, int Position, Offer Offer)
{
    /// <summary>Whether no plan may take it.</summary>
    public bool IsBarred { get; init; }

    public Helper[] Helpers { get; private init; } = [];

    /// <summary>Its lane, with the hours in which the helpers of its work are open too.</summary>
    public required Lane WorkLane { get; init; }

    /// <summary>The same for its set-up, which all helpers attend.</summary>
    public required Lane SetupLane { get; init; }

    /// <summary>In ticks: the most that is worked without a break.</summary>
    public double LongestStretch { get; private init; }

    public bool HasSetupHelpers => Array.Exists(Helpers, helper => helper.IsForSetup);

    public Traits Traits =>
        (Helpers.Length > 0 ? Traits.Helpers : Traits.None)
        | (HasSetupHelpers ? Traits.SetupHelpers : Traits.None)
        | (Helpers.Length > 0 && WorkLane.Setups is not null ? Traits.AttendedSetups : Traits.None)
        | (WorkLane.HasBatches ? Traits.Batches : Traits.None);

    /// <summary>Whether a service does it, or helps with it.</summary>
    public bool Holds(int service)
    {
        foreach (var helper in Helpers)
        {
            if (helper.Service == service)
                return true;
        }

        return Service == service;
    }

    public static RecipeOption[] AllOf(IReadOnlyList<Option> options, Network network)
    {
        var all = new List<RecipeOption>(options.Count);
        for (var position = 0; position < options.Count; position++)
        {
            var (service, offer) = (network.ServiceNumbers[options[position].Service], options[position].Offer);
            for (var lane = network.FirstLane[service]; lane < network.FirstLane[service + 1]; lane++)
            {
                var alone = new RecipeOption(service, lane, network.PlaceOf[service], position, offer)
                {
                    WorkLane = network.Lanes[lane],
                    SetupLane = network.Lanes[lane],
                    LongestStretch = network.LongestStretchOf(service),
                };
                if (offer.With.Count == 0)
                    all.Add(alone);
                else
                    all.AddRange(network.Crews.Of(service, offer.With).Select(alone.With));
            }
        }

        return [.. all];
    }

    private RecipeOption With(Crew crew) =>
        this with
        {
            Helpers = crew.Helpers,
            WorkLane = WorkLane.During(crew.WorkHours),
            SetupLane = SetupLane.During(crew.SetupHours),
            LongestStretch = crew.LongestStretch,
        };
}
