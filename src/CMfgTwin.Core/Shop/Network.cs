namespace CMfgTwin.Core;

/// <summary>A scenario's services and places, numbered, with the trips between the places.</summary>
internal sealed class Network
{
    /// <summary>The place from and to which no trip is needed. Without logistics, everything is there.</summary>
    public const int Anywhere = 0;

    private readonly List<string> places = [""];
    private readonly Dictionary<string, int> placeNumbers = [];
    private readonly Dictionary<(int From, int To), Trip> routes = [];
    private readonly Trip? defaultTrip;
    private readonly TravelTable?[] tables = new TravelTable?[3];

    public Network(Scenario scenario)
    {
        Services = [.. scenario.Services];
        ServiceNumbers = Services.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        PlaceOf = new int[Services.Length];
        if (scenario.Logistics is not { } logistics) return;

        PlaceOf = [.. Services.Select(service => Number(service.Place))];
        (Origin, Destination, defaultTrip) = (Number(logistics.Origin), Number(logistics.Destination), logistics.Default);
        if (logistics.Speed is { } speed) AddStraightRoutes(scenario.Providers, speed, logistics.CostPerDistance);
        foreach (var route in logistics.Routes) routes[(Number(route.To), Number(route.From))] = route.Trip;
        foreach (var route in logistics.Routes) routes[(Number(route.From), Number(route.To))] = route.Trip;
    }

    public Service[] Services { get; }

    public Dictionary<string, int> ServiceNumbers { get; }

    public int[] PlaceOf { get; }

    public IReadOnlyList<string> Places => places;

    public int Origin { get; }

    public int Destination { get; }

    public bool HasTransport => places.Count > 2;

    public static bool NeedsTrip(int from, int to) => from != to && from != Anywhere && to != Anywhere;

    /// <summary>Null where no trip is needed, and where no route joins the places.</summary>
    public Trip? TripBetween(int from, int to) => NeedsTrip(from, to) ? routes.GetValueOrDefault((from, to)) ?? defaultTrip : null;

    /// <summary>
    /// The next place on a part's way. After a change of plan no route may join where it is to where it is wanted;
    /// it then goes back through its source, which has a route to every provider that can take it.
    /// </summary>
    public int NextStop(int from, int to, int source) => NeedsTrip(from, to) && TripBetween(from, to) is null ? source : to;

    public TravelTable TravelAt(Level level) => tables[(int)level] ??= new TravelTable(this, level);

    private void AddStraightRoutes(IEnumerable<Provider> providers, double speed, double costPerDistance)
    {
        var located = new List<(int Place, double X, double Y)>();
        foreach (var provider in providers)
        {
            if (provider.Position is not var (x, y) || !placeNumbers.TryGetValue(provider.Id, out var place)) continue;
            foreach (var other in located)
            {
                var distance = double.Hypot(x - other.X, y - other.Y);
                routes[(place, other.Place)] = routes[(other.Place, place)] = new Trip(distance / speed) { Cost = distance * costPerDistance };
            }

            located.Add((place, x, y));
        }
    }

    private int Number(string? place)
    {
        if (place is null) return Anywhere;
        if (placeNumbers.TryAdd(place, places.Count)) places.Add(place);
        return placeNumbers[place];
    }
}

/// <summary>The time in ticks and the price of the trip between any two places, at one level of the estimates.</summary>
internal sealed class TravelTable
{
    private readonly int placeCount;
    private readonly double[] times;
    private readonly double[] costs;

    public TravelTable(Network network, Level level)
    {
        placeCount = network.Places.Count;
        (times, costs) = (new double[placeCount * placeCount], new double[placeCount * placeCount]);
        for (var cell = 0; cell < times.Length; cell++)
        {
            if (network.TripBetween(cell / placeCount, cell % placeCount) is { } trip)
                (times[cell], costs[cell]) = (Ticks.From(trip.Time.At(level)), trip.Cost.At(level));
        }
    }

    public double Time(int from, int to) => times[from * placeCount + to];

    public double Cost(int from, int to) => costs[from * placeCount + to];
}
