using System.Globalization;

namespace CMfgTwin.Core;

/// <summary>Operations matched with their orders, steps and offers, and the rules that plans and traces share.</summary>
internal sealed class CheckSheet
{
    // Other programs round their times.
    private const double Slack = 1e-6;

    private readonly Scenario scenario;
    private readonly Dictionary<string, Service> services;
    private readonly Dictionary<(string, string), Trip> routes;
    private readonly Dictionary<string, (double X, double Y)?> positions;
    private readonly Dictionary<string, Order> orders;
    private readonly Dictionary<string, Dictionary<string, (Step Step, IReadOnlyList<string> After)>> stepsByOrder = [];
    private readonly Dictionary<(string Order, string Step), CheckedWork> byStep = [];
    private readonly HashSet<(string Order, string Step)> listed = [];

    public CheckSheet(Scenario scenario, IEnumerable<Order> orders, IReadOnlyList<Operation> operations)
    {
        this.scenario = scenario;
        services = scenario.Services.ToDictionary(service => service.Id);
        routes = (scenario.Logistics?.Routes ?? []).ToDictionary(route => (route.From, route.To), route => route.Trip);
        positions = scenario.Providers.ToDictionary(provider => provider.Id, provider => provider.Position);
        this.orders = orders.ToDictionary(order => order.Id);
        foreach (var order in this.orders.Values)
        {
            var steps = order.Product is null ? order.Steps : scenario.Products.First(product => product.Id == order.Product).Steps;
            stepsByOrder[order.Id] = steps.Select((step, index) => (Step: step, After: step.After ?? (index == 0 ? [] : [steps[index - 1].Id]))).ToDictionary(entry => entry.Step.Id);
        }

        foreach (var (index, operation) in operations.Index()) Match(index, operation);
        IsComplete = Findings.Count == 0;
    }

    public List<Finding> Findings { get; } = [];

    public List<CheckedWork> Work { get; } = [];

    /// <summary>Whether each step that must be there is there once, on a service that can do it.</summary>
    public bool IsComplete { get; private set; }

    public static bool Before(double time, double other) => time < other - Slack - 1e-12 * Math.Abs(other);

    public static bool Same(double time, double other) => !Before(time, other) && !Before(other, time);

    public void Report(string rule, CheckedWork work, FormattableString what) => Report(rule, $"{work} {Text(what)}", work.Index);

    public void Report(string rule, FormattableString message, int? operation = null) =>
        Findings.Add(new Finding(rule, Text(message) is [.., not ('.' or '?')] and var text ? text + "." : Text(message), operation));

    public IEnumerable<CheckedWork> Predecessors(CheckedWork work) =>
        work.After.Select(step => byStep.GetValueOrDefault((work.Order.Id, step))).OfType<CheckedWork>();

    public Trip? TripBetween(string? from, string? to) => from is null || to is null || from == to ? null
        : routes.GetValueOrDefault((from, to)) ?? routes.GetValueOrDefault((to, from)) ?? StraightTrip(from, to) ?? scenario.Logistics?.Default;

    public Trip? TripFromOrigin(CheckedWork work) => work.After.Count == 0 ? TripBetween(scenario.Logistics?.Origin, work.Place) : null;

    public Trip? TripToDestination(CheckedWork work) => work.HasSuccessor ? null : TripBetween(work.Place, scenario.Logistics?.Destination);

    public bool IsDeclined(Order order) => order.DeclineCost is not null && !stepsByOrder[order.Id].Keys.Any(step => listed.Contains((order.Id, step)));

    public void RequireAllSteps(IEnumerable<Order> required)
    {
        foreach (var order in required.Where(order => !IsDeclined(order)))
        {
            foreach (var step in stepsByOrder[order.Id].Keys.Where(step => !listed.Contains((order.Id, step))))
            {
                Report("missing", $"{order.Id}/{step} is missing");
                IsComplete = false;
            }
        }
    }

    /// <summary>Checks releases, precedence with transport, and that no service does two things at once.</summary>
    public void CheckSequence(Func<Trip, double> tripTime)
    {
        double TimeOf(Trip? trip) => trip is null ? 0 : tripTime(trip);
        foreach (var work in Work)
        {
            var material = work.Order.Release + TimeOf(TripFromOrigin(work));
            if (Before(work.Start, material)) Report("release", work, $"starts at {work.Start}, before its order is released and its material is there at {material}");
            foreach (var step in work.After.Where(step => IsComplete && !listed.Contains((work.Order.Id, step))))
                Report("precedence", work, $"is done, but {step}, which it waits for, is not");
            foreach (var predecessor in Predecessors(work))
            {
                var arrival = predecessor.End + TimeOf(TripBetween(predecessor.Place, work.Place));
                if (Before(work.Start, predecessor.End)) Report("precedence", work, $"starts at {work.Start}, before {predecessor} ends at {predecessor.End}");
                else if (Before(work.Start, arrival)) Report("transport", work, $"starts at {work.Start}, before the part from {predecessor} reaches {work.Place} at {arrival}");
            }
        }

        foreach (var service in Work.GroupBy(work => work.Service.Id))
        {
            CheckedWork? busiest = null;
            foreach (var work in service.OrderBy(work => work.Start).ThenBy(work => work.End))
            {
                if (busiest is not null && Before(work.Start, busiest.End) && Before(busiest.Start, work.End))
                    Report("overlap", work, $"starts on {service.Key} at {work.Start} and overlaps {busiest}, which runs there from {busiest.Start} to {busiest.End}");
                if (busiest is null || work.End > busiest.End) busiest = work;
            }
        }
    }

    private static string Text(FormattableString text) => string.Format(
        CultureInfo.InvariantCulture, text.Format, [.. text.GetArguments().Select(argument => argument is double number ? Math.Round(number, 7) : argument)]);

    private Trip? StraightTrip(string from, string to)
    {
        if (scenario.Logistics is not { Speed: { } speed } logistics || positions.GetValueOrDefault(from) is not { } start || positions.GetValueOrDefault(to) is not { } end) return null;
        var distance = Math.Sqrt(Math.Pow(start.X - end.X, 2) + Math.Pow(start.Y - end.Y, 2));
        return new Trip(distance / speed) { Cost = distance * logistics.CostPerDistance };
    }

    private void Match(int index, Operation operation)
    {
        var name = $"{operation.Order}/{operation.Step}";
        if (!orders.TryGetValue(operation.Order, out var order))
            Report("unknown", $"no order \"{operation.Order}\". {Suggestion.For(operation.Order, orders.Keys)}", index);
        else if (!stepsByOrder[order.Id].TryGetValue(operation.Step, out var step))
            Report("unknown", $"order {order.Id} has no step \"{operation.Step}\". {Suggestion.For(operation.Step, stepsByOrder[order.Id].Keys)}", index);
        else if (!listed.Add((order.Id, operation.Step)))
            Report("duplicate", $"{name} stands more than once", index);
        else if (OfferFor(order, step.Step, operation) is not { } offer)
            Report("service", $"{name} cannot be done on \"{operation.Service}\"{(operation.Option is null ? "" : $" by option {operation.Option}")}. Its services are {string.Join(", ", OptionsOf(step.Step).Select(option => option.Service))}", index);
        else
            Add(new CheckedWork(index, order, step.Step.Id, step.After, services[operation.Service], offer, operation.Start, operation.End ?? operation.Start + offer.Time.Nominal * order.Quantity));
    }

    private void Add(CheckedWork work)
    {
        work.HasSuccessor = stepsByOrder[work.Order.Id].Values.Any(other => other.After.Contains(work.Step));
        Work.Add(byStep[(work.Order.Id, work.Step)] = work);
    }

    private IEnumerable<Option> OptionsOf(Step step) => step.Needs is not { } kind
        ? step.Options
        : scenario.Services.Where(service => service.Offers.ContainsKey(kind)).Select(service => new Option(service.Id, service.Offers[kind]));

    /// <summary>Of several options on one service: the one stated, else the one whose time fits best, else the quickest.</summary>
    private Offer? OfferFor(Order order, Step step, Operation operation) => OptionsOf(step)
        .Where((option, index) => option.Service == operation.Service && (operation.Option ?? index) == index)
        .MinBy(option => Math.Abs(option.Offer.Time.Nominal * order.Quantity - (operation.End - operation.Start ?? 0)))?.Offer;
}

internal sealed class CheckedWork(int index, Order order, string step, IEnumerable<string> after, Service service, Offer offer, double start, double end)
{
    public int Index => index;

    public Order Order => order;

    public string Step => step;

    public IReadOnlyList<string> After { get; } = [.. after.Distinct()];

    public bool HasSuccessor { get; set; }

    public Service Service => service;

    public string Place => service.Provider ?? service.Id;

    public Offer Offer => offer;

    public double Start => start;

    public double End => end;

    public double TimeAt(Level level) => offer.Time.At(level) * order.Quantity;

    public override string ToString() => $"{order.Id}/{step}";
}
