using System.Globalization;

namespace CMfgTwin.Core;

/// <summary>Matches operations with their orders, steps, options and units, and notes what keeps them from being one whole.</summary>
internal sealed class CheckSheet
{
    // Other programs round their times.
    private const double Slack = 1e-6;

    private readonly Dictionary<string, (Order Order, CheckedRoute Route)> orders = [];
    private readonly Dictionary<RouteStop, CheckedWork?> byStop = [];
    private readonly Dictionary<string, CheckedPieces> pieces = [];
    private readonly ILookup<string, Option> offers;
    private readonly Dictionary<string, double> lateReleases;
    private readonly Dictionary<(string Order, string Step, int Pass), PiecesDone> made;
    private Network? network;

    /// <summary>For a plan of the scenario's orders.</summary>
    public CheckSheet(Scenario scenario, IReadOnlyList<Operation> operations)
        : this(scenario, scenario.Orders, operations, mayLackSteps: null) { }

    /// <summary>For a trace, which holds the steps that were running, and in which some orders may lack steps.</summary>
    public CheckSheet(Scenario scenario, IEnumerable<Order> all, IReadOnlyList<Operation> operations, ISet<string>? mayLackSteps)
    {
        (Scenario, Roads) = (scenario, new CheckedRoads(scenario));
        (Crews, Setups) = (new CheckedCrews(scenario), new CheckedSetups(scenario));
        offers = scenario
            .Services.SelectMany(
                service => service.Offers,
                (service, offer) => (offer.Key, Option: new Option(service.Id, offer.Value))
            )
            .Where(entry => !entry.Option.Offer.IsSkill)
            .ToLookup(entry => entry.Key, entry => entry.Option);

        made = PastSteps.Progress(scenario.State).ToDictionary(entry => (entry.Order, entry.Step, entry.Pass));
        var stated = scenario.State.Any ? new StatedPast(scenario, Network) : null;
        PastOutages = stated?.Outages ?? [];
        lateReleases = stated?.LateReleases ?? [];
        PastSetups = stated?.Setups ?? [];
        var history = stated?.InTurn.Where(entry => entry.IsFinished || mayLackSteps is null).ToList() ?? [];
        var past = history.ToLookup(entry => entry.Order.Id, entry => (entry.Stated.Step, entry.Laid.Pass));
        var passes = NumberPasses(operations, past);
        var listed = operations.Index().ToLookup(entry => entry.Item.Order, entry => (entry.Item.Step, passes[entry.Index]));
        foreach (var order in all)
        {
            orders[order.Id] = (
                order,
                new CheckedRoute(
                    scenario.StepsOf(order),
                    past[order.Id].ToHashSet(),
                    listed[order.Id].ToHashSet(),
                    isPlan: mayLackSteps is null
                )
            );
        }

        history.ForEach(AddPast);
        foreach (var (index, operation) in operations.Index())
            Match(index, operation, passes[index]);
        foreach (
            var (order, route) in orders.Values.Where(entry =>
                !IsDeclined(entry.Order) && mayLackSteps?.Contains(entry.Order.Id) != true
            )
        )
        {
            foreach (var stop in route.Stops.Values.Where(stop => !byStop.ContainsKey(stop)))
                Report("missing", $"{order.Id}/{stop.Name} is missing");
        }

        CheckedBatches.Form(this);
        Turns = new CheckedTurns(this);
        IsComplete = Findings.Count == 0;
    }

    public Scenario Scenario { get; }

    public CheckedRoads Roads { get; }

    public CheckedCrews Crews { get; }

    public CheckedSetups Setups { get; }

    public CheckedTurns Turns { get; }

    public List<Finding> Findings { get; } = [];

    /// <summary>The work of the scenario's state: the finished steps as they ended, and then the running ones.</summary>
    public List<CheckedWork> Past { get; } = [];

    public List<PastDowntime> PastOutages { get; }

    public List<PastOperation> PastSetups { get; }

    public List<CheckedWork> Listed { get; } = [];

    /// <summary>Whether each step that must be there is there once, on a service that can do it.</summary>
    public bool IsComplete { get; }

    /// <summary>Only for reading the scenario's state.</summary>
    private Network Network => network ??= new Network(Scenario);

    public static bool Before(double time, double other) => time < other - Slack - 1e-12 * Math.Min(Math.Abs(other), 1e15);

    public static bool Same(double time, double other) => !Before(time, other) && !Before(other, time);

    public void Report(string rule, CheckedWork work, FormattableString what) => Report(rule, $"{work} {Text(what)}", work.Index);

    public void Report(string rule, FormattableString message, int? operation = null)
    {
        var text = Text(message);
        Findings.Add(new Finding(rule, text is [.., not ('.' or '?')] ? text + "." : text) { OperationIndex = operation });
    }

    /// <summary>When an order's material sets out.</summary>
    public double ReleaseOf(Order order) =>
        lateReleases.TryGetValue(order.Id, out var came) ? Ticks.ToUnits(came) : order.Release;

    /// <summary>Of the scenario, and in a trace also those that arrived.</summary>
    public Order? OrderNamed(string id) => orders.TryGetValue(id, out var entry) ? entry.Order : null;

    /// <summary>The past and the listed work of an order.</summary>
    public IEnumerable<CheckedWork> WorkOf(Order order) =>
        orders[order.Id].Route.Stops.Values.Select(byStop.GetValueOrDefault).OfType<CheckedWork>();

    /// <summary>The units that some work of the scenario's state holds beside its own.</summary>
    public HeldUnit[] HelpersOf(PastOperation past) =>
        [
            .. past.HelpersUnder(past.Option)
                .Select(
                    (helper, index) =>
                        index < past.HelperUnits.Length
                            ? HeldUnit.Of(Network, helper.Service, past.HelperUnits[index])
                            : new HeldUnit(Network.Services[helper.Service].Id)
                ),
        ];

    public IEnumerable<CheckedWork> Predecessors(CheckedWork work) =>
        work.Stop.After.OfType<RouteStop>().Select(byStop.GetValueOrDefault).OfType<CheckedWork>();

    public IEnumerable<CheckedLink> LinksInto(CheckedWork work) =>
        Predecessors(work).Select(maker => new CheckedLink(this, maker, work));

    public IEnumerable<RouteStop> MissingBefore(CheckedWork work) =>
        work.Stop.After.OfType<RouteStop>().Where(stop => !byStop.ContainsKey(stop));

    public IEnumerable<Option> OptionsOf(Step step) => step.Needs is { } kind ? offers[kind] : step.Options;

    public bool IsDeclined(Order order) =>
        order.DeclineCost is not null && !orders[order.Id].Route.Stops.Values.Any(byStop.ContainsKey);

    private static string Text(FormattableString text) =>
        string.Format(
            CultureInfo.InvariantCulture,
            text.Format,
            [.. text.GetArguments().Select(argument => argument is double number ? Math.Round(number, 7) : argument)]
        );

    /// <summary>Passes that are not stated go by their starts. Another program may count them from 0.</summary>
    private static int[] NumberPasses(IReadOnlyList<Operation> operations, ILookup<string, (string Step, int Pass)> past)
    {
        var passes = new int[operations.Count];
        var shift = operations.Any(operation => operation.Pass == 0) ? 1 : 0;
        foreach (var step in operations.Index().GroupBy(entry => (entry.Item.Order, entry.Item.Step)))
        {
            var done = past[step.Key.Order].Count(entry => entry.Step == step.Key.Step);
            foreach (var (index, operation) in step.OrderBy(entry => entry.Item.Start))
                passes[index] = operation.Pass + shift ?? ++done;
        }

        return passes;
    }

    private void AddPast(PastOperation past)
    {
        var (order, route) = orders[past.Order.Id];
        var work = past.Stated;
        if (route.Stops.GetValueOrDefault((work.Step, past.Laid.Pass)) is not { } stop)
            return;
        var operation = new Operation(work.Order, work.Step, work.Service, Ticks.ToUnits(past.Start))
        {
            End = Ticks.ToUnits(past.End),
            Unit = past.Unit + 1,
            Option = past.Option.Position,
            With = HelpersOf(past),
        };
        if (WorkFor(-1, order, stop, operation) is not { } match)
            return;
        match.PastLength = match.StatedLength;
        Past.Add(byStop[stop] = match with { IsFinished = past.IsFinished, IsAssumed = work.IsAssumed });
    }

    private void Match(int index, Operation operation, int pass)
    {
        var name = $"{operation.Order}/{operation.Step}";
        if (!orders.TryGetValue(operation.Order, out var entry))
        {
            Report("unknown", $"no order \"{operation.Order}\". {Suggestion.For(operation.Order, orders.Keys)}", index);
        }
        else if (!entry.Route.Stops.TryGetValue((operation.Step, pass), out var stop))
        {
            ReportStray(index, operation, entry.Order, entry.Route);
        }
        else if (!byStop.TryAdd(stop, null))
        {
            Report(
                "duplicate",
                $"{name} {(byStop[stop]?.PastLength is null ? "stands more than once" : "is finished or running already, so no plan holds it")}",
                index
            );
        }
        else if (WorkFor(index, entry.Order, stop, operation) is not { } work)
        {
            Report(
                "service",
                $"{name} cannot be done on \"{operation.Service}\"{(operation.Option is null ? "" : $" by option {operation.Option}")}. Its services are {string.Join(", ", OptionsOf(stop.Step).Select(option => option.Service))}",
                index
            );
        }
        else if (Barriers.Before(work, Scenario) is { } barrier)
        {
            Report(barrier.Rule, work, barrier.Cause);
        }
        else
        {
            Listed.Add(byStop[stop] = work);
        }
    }

    private void ReportStray(int index, Operation operation, Order order, CheckedRoute route)
    {
        var ids = Step.WorkIn(Scenario.StepsOf(order)).Select(step => step.Id).ToList();
        var passes = route.Stops.Keys.Count(key => key.Step == operation.Step);
        if (!ids.Contains(operation.Step))
        {
            Report("unknown", $"order {order.Id} has no step \"{operation.Step}\". {Suggestion.For(operation.Step, ids)}", index);
        }
        else if (passes > 0)
        {
            Report(
                "duplicate",
                $"{order.Id}/{operation.Step} stands more than {(passes == 1 ? "once" : $"{passes} times")}, or in a pass that it does not have",
                index
            );
        }
        else
        {
            Report(
                "route",
                $"{order.Id}/{operation.Step} is not on the order's route. Take one route of each choice; where chance picks, the likeliest",
                index
            );
        }
    }

    private CheckedPieces PiecesOf(Order order) =>
        pieces.GetValueOrDefault(order.Id) ?? (pieces[order.Id] = new CheckedPieces(Scenario.StepsOf(order), order.Quantity));

    /// <summary>
    /// Of several options on one service: the one stated, else one that has these helpers and whose time fits best,
    /// else the quickest.
    /// </summary>
    private CheckedWork? WorkFor(int index, Order order, RouteStop stop, Operation operation)
    {
        var done = made.GetValueOrDefault((order.Id, stop.Step.Id, stop.Pass));
        CheckedWork Under(int position, Offer offer)
        {
            var service = Crews.ServiceNamed(operation.Service);
            var (helpers, setupCrews, fault) = Crews.Match(service, offer, operation);
            var hours = Crews.HoursOf(service, helpers.Select(helper => helper.Service));
            return new CheckedWork(index, order, stop, service, hours, position, offer, operation.Start)
            {
                Stated = operation,
                End = operation.End ?? operation.Start,
                Pieces = PiecesOf(order).Of(stop.Step, stop.Pass) - (done?.Pieces ?? 0),
                Made = done,
                Helpers = helpers,
                SetupCrews = setupCrews,
                CrewFault = fault,
            };
        }

        var work = OptionsOf(stop.Step)
            .Index()
            .Where(option => option.Item.Service == operation.Service && (operation.Option ?? option.Index) == option.Index)
            .Select(option => Under(option.Index, option.Item.Offer))
            .MinBy(candidate => (candidate.CrewFault is not null, Math.Abs(candidate.TimeAt(Level.Nominal) - candidate.Length)));
        work?.End = operation.End ?? work.EndAfter(work.Start, work.TimeAt(Level.Nominal));
        work?.Unit = operation.Unit ?? -1;
        return work;
    }
}
