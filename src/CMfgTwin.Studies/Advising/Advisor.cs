namespace CMfgTwin.Studies;

/// <summary>
/// Tries remedies for a late order or for the whole shop, each with new plans and all in the same futures.
/// The result does not depend on the number of threads.
/// </summary>
public sealed class Advisor
{
    /// <summary>New plans start from this one.</summary>
    /// <exception cref="InputException">The scenario is not valid, or the plan does not fit it.</exception>
    public Advisor(Scenario scenario, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        Plan = plan.For(scenario);
        Seed = scenario.Study.Seed;
        Policy = Study.PoliciesOf(scenario, new Solvers.MemeticSolver())[0];
    }

    /// <summary>The id of the order that is to be helped, or null for the whole shop.</summary>
    /// <exception cref="InputException">The scenario lists no such order.</exception>
    public string? Order
    {
        get;
        init => field = value is null ? null : Listed(Plan.Problem.Model.Stated, value, nameof(Order));
    }

    /// <summary>
    /// The hours in which services could work overtime. By default the next closed days or evenings that matter.
    /// </summary>
    public IReadOnlyList<Stretch> Overtime { get; init; } = [];

    /// <summary>How the shop reacts in the futures. By default the scenario's first policy.</summary>
    public Policy Policy { get; init; }

    /// <summary>The futures in which each remedy is judged. By default up to 1,000, and fewer where they are slow.</summary>
    public long? Replications
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value ?? 1, 1, nameof(Replications));
            field = value;
        }
    }

    /// <summary>Of the searches and the futures. By default the scenario's.</summary>
    public long Seed { get; init; }

    public int Threads
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(Threads));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Hears of the share that is done.</summary>
    public IProgress<double>? Progress { get; init; }

    internal Plan Plan { get; }

    /// <summary>Whole days on which services could work their usual hours.</summary>
    internal IReadOnlyList<Stretch> OvertimeDays { get; init; } = [];

    /// <summary>The front that the plan was picked from. Its ranges scale the objectives.</summary>
    internal Front? Front { get; init; }

    /// <summary>Of the usual work.</summary>
    internal double ShareOfEffort { get; init; } = 1;

    /// <summary>When cancelled it does not throw, but returns what is finished.</summary>
    /// <exception cref="InputException">The plan breaks a rule of the scenario in some future.</exception>
    public Task<Advice> RunAsync(CancellationToken cancellationToken = default) =>
        Task.Run(() => new AdviceRun(this, cancellationToken).Result(), CancellationToken.None);

    /// <summary>The id, if the scenario lists such an order.</summary>
    /// <param name="scenario">As it is stated.</param>
    /// <param name="id">As the user gave it.</param>
    /// <param name="place">What an error blames.</param>
    internal static string Listed(Scenario scenario, string id, string place)
    {
        if (scenario.Orders.Any(order => order.Id == id))
            return id;
        var disruptions = scenario.Disruptions;
        if (disruptions.SourceOf(id) is not null || disruptions.UrgentOrders.Any(urgent => urgent.Order.Id == id))
            throw new InputException(place, $"\"{id}\" is an urgent order that has yet to come. Name one of the order book.");
        if (disruptions.StreamOf(id) is not null || disruptions.Arrivals.Any(stream => stream.Id == id))
            throw new InputException(place, $"\"{id}\" has yet to arrive. Name one of the order book.");
        if (Allotment.Expand(scenario).Orders.FirstOrDefault(order => order.Id == id) is { MadeFor: { } user })
            throw new InputException(place, $"\"{id}\" is made for {user}. Name the customer's order that it goes into.");
        throw new InputException(place, $"no order \"{id}\". {Suggestion.For(id, scenario.Orders.Select(order => order.Id))}");
    }
}
