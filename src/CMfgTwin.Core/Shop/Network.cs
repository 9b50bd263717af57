namespace CMfgTwin.Core;

/// <summary>A scenario's services, lanes, units and places, numbered, with the trips between the places.</summary>
internal sealed class Network
{
    /// <summary>The place from and to which no trip is needed. Without logistics, everything is there.</summary>
    public const int Anywhere = 0;

    private readonly List<string> places = [""];
    private readonly Dictionary<string, int> placeNumbers = [];
    private readonly Dictionary<(int From, int To), Trip> routes = [];
    private readonly double[] longestStretch;
    private readonly SharedHours sharedHours;
    private readonly Trip? defaultTrip;
    private readonly TravelTable?[] tables = new TravelTable?[3];

    public Network(Scenario scenario)
    {
        Services = [.. scenario.Services];
        ServiceNumbers = Services.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        PlaceOf = new int[Services.Length];
        FirstLane = new int[Services.Length + 1];
        longestStretch = new double[Services.Length];
        Families = new FamilyNumbers(scenario);
        HasSetups = Families.HasSetups;
        HasForbiddenSetups = HasSetups && scenario.HasForbiddenSetups;
        FamilyAtStart = Array.ConvertAll(Services, Families.Of);
        sharedHours = new SharedHours(scenario);
        Lanes = [.. ListLanes()];
        Crews = new Crews(this, sharedHours);
        UnitCount = Services.Sum(service => service.Capacity);
        if (scenario.Logistics is not { } logistics)
            return;

        PlaceOf = [.. Services.Select(service => Number(service.Place))];
        Origin = Number(logistics.Origin);
        Destination = Number(logistics.Destination);
        defaultTrip = logistics.Default;
        if (logistics.Speed is { } speed)
            AddStraightRoutes(scenario.Providers, speed, logistics.CostPerDistance);
        foreach (var route in logistics.Routes)
            routes[(Number(route.To), Number(route.From))] = route.Trip;
        foreach (var route in logistics.Routes)
            routes[(Number(route.From), Number(route.To))] = route.Trip;
    }

    public Service[] Services { get; }

    public Dictionary<string, int> ServiceNumbers { get; }

    public FamilyNumbers Families { get; }

    /// <summary>For each service, what its units are set up for.</summary>
    public int[] FamilyAtStart { get; }

    public Lane[] Lanes { get; }

    public Crews Crews { get; }

    /// <summary>For each service, and one more for the end.</summary>
    public int[] FirstLane { get; }

    public int UnitCount { get; }

    public int[] PlaceOf { get; }

    public IReadOnlyList<string> Places => places;

    public int Origin { get; }

    public int Destination { get; }

    public bool HasTransport => places.Count > 2;

    public bool HasPools => UnitCount > Lanes.Length;

    public bool HasSetups { get; }

    public bool HasForbiddenSetups { get; }

    public bool HasCalendars { get; private set; }

    /// <summary>Whether some work depends on dated hours alone. See <see cref="WorkingTime.OutlastedAt"/>.</summary>
    public bool HasHoursThatRunOut => sharedHours.RunOut;

    /// <summary>Whether each service does one step after another, round the clock and without set-ups.</summary>
    public bool IsPlain => !HasPools && !HasSetups && !HasCalendars;

    public static bool NeedsTrip(int from, int to) => from != to && from != Anywhere && to != Anywhere;

    /// <summary>Null where no trip is needed, and where no route joins the places.</summary>
    public Trip? TripBetween(int from, int to) =>
        NeedsTrip(from, to) ? routes.GetValueOrDefault((from, to)) ?? defaultTrip : null;

    /// <summary>
    /// The next place on a part's way. After a change of plan no route may join where it is to where it is wanted;
    /// it then goes back through its source, which has a route to every provider that can take it.
    /// </summary>
    public int NextStop(int from, int to, int source) => NeedsTrip(from, to) && TripBetween(from, to) is null ? source : to;

    public TravelTable TravelAt(Level level) => tables[(int)level] ??= new TravelTable(this, level);

    /// <summary>The numbers of the services that an outage takes down.</summary>
    public int[] ServicesHitBy(Outage outage) =>
        outage.Service is { } id
            ? [ServiceNumbers[id]]
            : [.. Enumerable.Range(0, Services.Length).Where(service => outage.Hits(Services[service]))];

    /// <summary>The first lane of a service. All of its lanes have the same hours and set-ups.</summary>
    public Lane LaneOf(int service) => Lanes[FirstLane[service]];

    /// <summary>In ticks: the most that a service works without a break.</summary>
    public double LongestStretchOf(int service) => longestStretch[service];

    private List<Lane> ListLanes()
    {
        var lanes = new List<Lane>();
        var units = 0;
        foreach (var (number, service) in Services.Index())
        {
            var (hours, stretch) = sharedHours.Of(service);
            var setups = Families.TableOf(service);
            for (var (unit, each) = (0, setups is null ? service.Capacity : 1); unit < service.Capacity; unit += each)
                lanes.Add(new Lane(number, units + unit, each, hours, setups) { Batch = service.Batch ?? 0 });
            units = units + service.Capacity;
            FirstLane[number + 1] = lanes.Count;
            HasCalendars = HasCalendars || hours is not null;
            longestStretch[number] = stretch;
        }

        return lanes;
    }

    private void AddStraightRoutes(IEnumerable<Provider> providers, double speed, double costPerDistance)
    {
        var located = new List<(int Place, double X, double Y)>();
        foreach (var provider in providers)
        {
            if (provider.Position is not var (x, y) || !placeNumbers.TryGetValue(provider.Id, out var place))
                continue;
            foreach (var other in located)
            {
                var distance = double.Hypot(x - other.X, y - other.Y);
                routes[(place, other.Place)] = routes[(other.Place, place)] = new Trip(distance / speed)
                {
                    Cost = distance * costPerDistance,
                };
            }

            located.Add((place, x, y));
        }
    }

    private int Number(string? place)
    {
        if (place is null)
            return Anywhere;
        if (placeNumbers.TryAdd(place, places.Count))
            places.Add(place);
        return placeNumbers[place];
    }
}
