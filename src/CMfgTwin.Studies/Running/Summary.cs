namespace CMfgTwin.Studies;

/// <summary>What some replications of one plan under one policy gave. Summaries merge, in the order of their replications.</summary>
internal sealed class Summary(ShopModel model, Kpi[] kpis)
{
    public const int FirstsKept = 1024;

    private readonly Dictionary<string, OrderSummary> arrivals = [];

    /// <summary>How often each was on the critical path: the ordinary orders' steps by their numbers, and services under the order -1.</summary>
    private readonly Dictionary<(int Order, int Item), long> critical = [];
    private long pathsTraced;

    public long Replications { get; set; }

    /// <summary>One for each of the study's KPIs.</summary>
    public Sample[] Samples { get; } = [.. kpis.Select(kpi => Sample.OfKpi(kpi, model.Scenario))];

    /// <summary>One for each of the scenario's ordinary orders.</summary>
    public OrderSummary[] Orders { get; } = [.. model.Orders.Select(order => NewOrder(model, order.Id, order, isUrgent: false))];

    /// <summary>For each service, in ticks, over the replications in which all orders finished.</summary>
    public double[] Busy { get; private set; } = new double[model.Network.Services.Length];

    public double[] Open { get; private set; } = new double[model.Network.Services.Length];

    /// <summary>The first objective of the first few replications, signed so that less is better, from which examples are picked.</summary>
    public List<double> Firsts { get; } = [];

    public Sample this[Kpi kpi] => Samples[Array.IndexOf(kpis, kpi)];

    /// <summary>What is made for an arriving order depends on the stock that it finds, and has no result of its own.</summary>
    public static bool Lists(ShopOrder order) => !(order.IsUnannounced && order.IsMade);

    /// <summary>The index is the order's position in the shop state.</summary>
    public OrderSummary Of(int index, ShopOrder order) =>
        index < Orders.Length ? Orders[index] : Arrival(order.Id, order.Terms.Id);

    public void AddCauses(ShopState state, CauseTracer tracer)
    {
        foreach (var (index, order) in state.Orders.Index())
        {
            if (order.IsComplete && Lists(order.Order))
                Of(index, order.Order).LeadTimes.Add(tracer.LeadTimeOf(order));
        }

        if (state.Orders.Any(order => order.IsUnfinished))
            return;
        pathsTraced++;
        var path = tracer.CriticalPath(state).SelectMany(CriticalKeysOf);
        foreach (var key in path.Where(key => key.Order < Orders.Length).Distinct())
            critical[key] = critical.GetValueOrDefault(key) + 1;
    }

    public void Merge(Summary other)
    {
        Replications = Replications + other.Replications;
        pathsTraced = pathsTraced + other.pathsTraced;
        Firsts.AddRange(other.Firsts);
        for (var service = 0; service < Busy.Length; service++)
        {
            Busy[service] = Busy[service] + other.Busy[service];
            Open[service] = Open[service] + other.Open[service];
        }
        for (var kpi = 0; kpi < Samples.Length; kpi++)
            Samples[kpi].Merge(other.Samples[kpi]);
        for (var order = 0; order < Orders.Length; order++)
            Orders[order].Merge(other.Orders[order]);
        foreach (var arrival in other.arrivals.Values)
            Arrival(arrival.Id, arrival.Pattern.Id).Merge(arrival);
        foreach (var (key, count) in other.critical)
            critical[key] = critical.GetValueOrDefault(key) + count;
    }

    public void Write(BinaryWriter writer)
    {
        foreach (
            var numbers in (double[][])
                [
                    Busy,
                    Open,
                    [.. Firsts],
                    [pathsTraced],
                    [.. critical.SelectMany(entry => new double[] { entry.Key.Order, entry.Key.Item, entry.Value })],
                ]
        )
        {
            writer.WriteNumbers(numbers);
        }

        foreach (var sample in Samples)
            sample.Write(writer);
        foreach (var order in Orders)
            order.Write(writer);
        writer.WriteList(arrivals.Values, order =>
        {
            writer.Write(order.Id);
            writer.Write(order.Pattern.Id);
            order.Write(writer);
        });
    }

    public void Read(BinaryReader reader)
    {
        Busy = reader.ReadNumbers(Busy.Length);
        Open = reader.ReadNumbers(Open.Length);
        Firsts.AddRange(reader.ReadNumbers());
        pathsTraced = (long)reader.ReadNumbers(1)[0];
        foreach (var entry in reader.ReadNumbers().Chunk(3).Where(entry => entry.Length == 3))
            critical[((int)entry[0], (int)entry[1])] = (long)entry[2];
        foreach (var sample in Samples)
            sample.Read(reader);
        foreach (var order in Orders)
            order.Read(reader);
        reader.ReadList(() =>
        {
            var order = Arrival(reader.ReadString(), reader.ReadString());
            order.Read(reader);
            return order;
        });
    }

    /// <inheritdoc cref="PolicyResult.Promises"/>
    public Dictionary<int, double?> Promises() =>
        this[Kpi.Makespan].SummariseAsPromises(Replications - this[Kpi.Makespan].Count).UpperQuantiles();

    public PolicyResult ToResult(StudyCandidate candidate) =>
        new(candidate.Policy.Name, Replications)
        {
            PlanIndex = candidate.Number,
            Kpis = kpis.Zip(Samples).ToDictionary(pair => pair.First, pair => pair.Second.SummariseAs(pair.First)),
            Promises = Promises(),
            Planned = KpiSheet.Of(candidate.Plan).ToDictionary(model.Scenario),
            Services = [.. ServiceResults(candidate.Plan)],
            CriticalSteps = [.. CriticalSteps()],
            TypicalReplication = ReplicationAt(0.5),
            BadReplication = ReplicationAt(0.95),
            Orders = [.. OrderResults(candidate.Plan)],
        };

    private IEnumerable<ServiceResult> ServiceResults(Plan plan)
    {
        var used = KpiSheet.UsedTimes(plan);
        foreach (var (number, service) in model.Network.Services.Index())
        {
            var planned = Share(used[number], model.OpenTime(number, plan.Nominal.Totals.Makespan)) ?? 0;
            var onPath = Share(critical.GetValueOrDefault((-1, number)), pathsTraced);
            yield return new ServiceResult(service.Id, planned, Share(Busy[number], Open[number])) { Critical = onPath };
        }
    }

    private IEnumerable<CriticalStep> CriticalSteps() =>
        from order in model.Orders.Index()
        from step in order.Item.Recipe.Steps.Index()
        let times = critical.GetValueOrDefault((order.Index, step.Index))
        where times > 0
        orderby times descending
        select new CriticalStep(order.Item.Id, step.Item.Id, step.Item.Pass, Share(times, pathsTraced) ?? 0);

    /// <summary>The scenario's orders, and then those that arrived, those of one stream by their numbers.</summary>
    private IEnumerable<OrderResult> OrderResults(Plan plan)
    {
        var completions = plan.Completions();
        foreach (var (order, atStart) in Orders.Zip(plan.Problem.State.Orders))
            yield return order.ToResult(order.Pattern.DueInUnits, completions.GetValueOrDefault(order.Id), atStart);

        var disruptions = model.Scenario.Disruptions;
        var sources = disruptions.OrderSources.Select(source => source.Id).ToList();
        var arrived = arrivals.Values.OrderBy(order => (sources.IndexOf(order.Pattern.Id), order.Id.Length));
        foreach (var order in arrived.ThenBy(order => order.Id, StringComparer.Ordinal))
        {
            double? due = disruptions.SourceOf(order.Id) is { Timing: { Every: null, At: { } arrival } } single
                ? Ticks.ToUnits(Ticks.From(arrival) + Ticks.From(single.DueIn))
                : null;
            yield return order.ToResult(due, planned: null, atStart: null);
        }
    }

    /// <summary>Its step, its service, and those that helped with it or with its set-up.</summary>
    private static IEnumerable<(int Order, int Item)> CriticalKeysOf(Attempt attempt)
    {
        yield return (attempt.Step.Order.Entry.Number, attempt.Step.Index);
        yield return (-1, attempt.Unit.Lane.Service);
        if (attempt.Notes is not { } notes)
            yield break;
        foreach (var helper in notes.Work.Helpers.Concat(notes.Setup?.Helpers ?? []))
            yield return (-1, helper.Unit.Lane.Service);
    }

    private static double? Share(double part, double whole) => whole > 0 ? Rounding.Tidy(part / whole) : null;

    private static OrderSummary NewOrder(ShopModel model, string id, ShopOrder pattern, bool isUrgent) =>
        new(id, pattern, isUrgent, model.Scenario.State.Now, model.Scenario.Units);

    private OrderSummary Arrival(string id, string source) =>
        arrivals.GetValueOrDefault(id) ?? (arrivals[id] = NewArrival(id, source));

    private OrderSummary NewArrival(string id, string source)
    {
        if (Array.Find(model.UrgentOrders, order => order.Id == source) is { } urgent)
            return NewOrder(model, id, urgent, isUrgent: true);
        return Array.Find(model.Streams, stream => stream.Stated.Id == source) is { } ordinary
            ? NewOrder(model, id, ordinary.Patterns[0], isUrgent: false)
            : throw new InvalidDataException("an order that arrived is not the scenario's.");
    }

    /// <summary>One without a value, in which orders stayed unfinished, is worse than any other.</summary>
    private int ReplicationAt(double share) =>
        Enumerable
            .Range(0, Firsts.Count)
            .OrderBy(number => double.IsNaN(Firsts[number]) ? double.MaxValue : Firsts[number])
            .ElementAtOrDefault((int)Math.Round(share * (Firsts.Count - 1)));
}
