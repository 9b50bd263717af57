namespace CMfgTwin.Studies;

/// <summary>
/// Makes a scenario of what was learnt: services, calendars, waits, products and new orders, around the orders that it is given.
/// </summary>
internal sealed class FittedScenario
{
    /// <summary>The orders that are in the shop unseen arrive within so many units of time from now.</summary>
    public const double Moment = 0.01;

    /// <summary>Fewer unseen orders than this are left out.</summary>
    private const double FewestUnseen = 0.05;

    /// <summary>
    /// New orders keep coming for as long as this share of the orders have taken, so that the open ones meet them.
    /// </summary>
    private const double MostLeadTimes = 0.9;

    private readonly LearntShop shop;
    private readonly ShopHistory history;
    private readonly bool hasStart;

    /// <param name="shop">What was learnt.</param>
    /// <param name="goesOn">Whether it goes on from the history's end. If not, it has dates only where a calendar does.</param>
    public FittedScenario(LearntShop shop, bool goesOn)
    {
        this.shop = shop;
        history = shop.History;
        var needsDates = goesOn || history.Hours.Calendars.Any(calendar => calendar.Closed.Count + calendar.Extra.Count > 0);
        hasStart = needsDates && history.Log.Clock.HasDates;
        Time = new ScenarioTime(hasStart ? history.Now : 0, history.Settings.Units.Seconds);
        Now = goesOn ? Time.Of(history.Now) : 0;
        Services = new FittedServices(shop);
        Products = new FittedProducts(shop);
    }

    public ScenarioTime Time { get; }

    public double Now { get; }

    public FittedServices Services { get; }

    public FittedProducts Products { get; }

    /// <summary>With all products, and the log's latest orders as a sample.</summary>
    public Scenario WithSample(string name, int count)
    {
        foreach (var product in history.Orders.Select(order => order.Product).Distinct())
            Products.IdsOf(product);
        var latest = history.Orders.OrderBy(order => order.Began).TakeLast(count);
        return With(
            name,
            [.. latest.Select(order => new Order(order.Id) { Product = Products.IdOf(order), Quantity = order.Quantity })],
            []
        );
    }

    /// <param name="name">The scenario's.</param>
    /// <param name="orders">Those that it lists.</param>
    /// <param name="unseen">Earlier orders, each with how many like it have come and have no row yet.</param>
    public Scenario With(string name, List<Order> orders, List<(OrderHistory Like, double Count)> unseen)
    {
        var arrivals = Arrivals(orders, unseen);
        var wait = shop.Waits.Between;
        var hasWaits = wait.Maximum > 0 || shop.Waits.Own.Count > 0;
        return new Scenario
        {
            Name = name,
            Units = history.Settings.Units,
            Start = hasStart ? history.Log.Clock.DateOf(history.Now) : null,
            TimeZone = hasStart ? history.Log.Clock.TimeZone : null,
            Calendars = [.. history.Hours.Calendars.Select(InScenarioTime)],
            Services = Services.Services(),
            Products = [.. Products.Made],
            Orders = orders,
            WaitBetween = wait.Maximum > 0 ? wait : null,
            Disruptions = new Disruptions { Arrivals = arrivals, Outages = Services.Outages() },

            // A plan's sequence would make every order behind a waiting one wait too, which the shop did not.
            Study = new StudySettings { Policies = hasWaits || arrivals.Count > 0 ? [StandingShop.PolicyName] : [] },
        };
    }

    private ShiftCalendar InScenarioTime(ShiftCalendar calendar) =>
        calendar with
        {
            Extra = [.. calendar.Extra.Select(extra => extra with { From = Time.Of(extra.From), To = Time.Of(extra.To) })],
        };

    private List<ArrivalStream> Arrivals(List<Order> orders, List<(OrderHistory Like, double Count)> unseen)
    {
        double[] leadTimes =
        [
            .. history
                .Orders.Where(order => !order.IsAbandoned)
                .Select(order => (order.Finished ?? history.Now) - order.Began)
                .Order(),
        ];
        var horizon = leadTimes[(int)(MostLeadTimes * leadTimes.Length)] / Time.SecondsPerUnit;

        // The orders of a stream are named new#1, new#2 and so on.
        var taken = orders.Select(order => order.Id.Split('#')[0]).ToHashSet();
        var streams = new List<ArrivalStream>();
        void Add(string name, Timing timing, FittedArrivals lots, IEnumerable<(OrderHistory Like, double Count)> mix)
        {
            var id = FreeName.Of(name, taken);
            taken.Add(id);
            streams.Add(new ArrivalStream(id, timing) { Products = MixOf(mix), Quantity = lots.Quantity });
        }

        foreach (var stream in shop.Arrivals)
        {
            var until = Now + FittedEstimate.Short(Math.Max(horizon, shop.Arrivals.Min(any => any.Every.Nominal)));
            Add("new", new Timing { Every = stream.Every, Until = until }, stream, stream.Orders.Select(order => (order, 1.0)));
        }

        foreach (var stream in shop.Arrivals)
        {
            var mix = unseen.FindAll(order => stream.Orders.Contains(order.Like));
            var count = mix.Sum(order => order.Count);
            if (count >= FewestUnseen)
            {
                Add(
                    "unseen",
                    new Timing { Every = Estimate.Exponential(FittedEstimate.Short(Moment / count)), Until = Now + Moment },
                    stream,
                    mix
                );
            }
        }

        return streams;
    }

    private Dictionary<string, double> MixOf(IEnumerable<(OrderHistory Like, double Count)> orders)
    {
        var mix = new Dictionary<string, double>();
        foreach (var product in orders.GroupBy(order => order.Like.Product, order => order.Count))
        {
            foreach (var (id, share) in Products.IdsOf(product.Key))
                mix[id] = FittedEstimate.Short(product.Sum() * share);
        }

        return mix;
    }
}
