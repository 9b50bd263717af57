namespace CMfgTwin.Studies;

/// <summary>What a plan asks of each service, as its own or as a helper. It tells which are worth trying to relieve.</summary>
internal sealed class Workload
{
    private readonly Plan plan;
    private readonly ILookup<string, Visit> visits;

    public Workload(Plan plan)
    {
        this.plan = plan;
        var (problem, options) = (plan.Problem, plan.Solution.OptionsInForce());
        var high = new Timetable(problem, problem.At(Level.High));
        high.Compute(options, plan.Solution.Sequence);
        IEnumerable<Visit> VisitsOf(int step)
        {
            var terms = problem.TermsOf(step, options[step]);
            var ready = plan.Times.ReadyTime(step, options[step], options);
            var visit = new Visit(IdOf(terms.Service), problem.Steps[step].Order.Order.Id, ready, high.End[step])
            {
                Work = problem.Nominal.Duration[options[step]],
            };
            string[] helpers = [.. terms.Helpers.Select(helper => IdOf(helper.Service)).Distinct()];
            return [visit with { Helpers = helpers }, .. helpers.Select(helper => visit with { Service = helper })];
        }

        visits = plan.StepsTaken.SelectMany(VisitsOf).Concat(VisitsUnderWay()).ToLookup(visit => visit.Service);
    }

    public IEnumerable<Visit> At(Service service) => visits[service.Id];

    /// <summary>The ids of an order, of those that are made for it, and of all that these come after.</summary>
    public HashSet<string> FamilyOf(string order)
    {
        // Each order stands behind those that it waits for.
        HashSet<string> family = [order];
        foreach (var member in plan.Problem.Model.Orders.AsEnumerable().Reverse().Where(member => family.Contains(member.Id)))
            family.UnionWith(member.Terms.After.Concat(member.Shares.Select(share => share.MadeBy).OfType<string>()));
        return family;
    }

    /// <summary>
    /// All services, the likeliest bottleneck first. A service stands as high as the better of two ranks:
    /// by its load, that of the orders to arrive included, and by how much sooner orders end if it works twice as fast.
    /// </summary>
    /// <param name="family">The orders to be helped, whose services come first. Null for the whole shop.</param>
    public List<Service> Suspects(IReadOnlySet<string>? family = null)
    {
        var (network, streams) = (plan.Problem.Model.Network, plan.Problem.Model.Streams);
        var end = streams.Select(stream => stream.End).Concat([plan.Problem.Now, plan.Nominal.Totals.Makespan]).Max();
        bool Counts(string order) => family?.Contains(order) ?? true;
        double LoadOf(Service service)
        {
            var number = network.ServiceNumbers[service.Id];
            var work = At(service).Sum(visit => visit.Work) + streams.Sum(stream => stream.ExpectedWorkOf(number));
            return work / Math.Max(1, service.Capacity * network.LaneOf(number).OpenBetween(plan.Problem.Now, end));
        }

        Dictionary<string, int> RanksBy(Func<Service, double> measure) =>
            network.Services.OrderByDescending(measure).Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);

        var figures = new Figures(plan.Problem, plan.Problem.State, Level.High);
        var bySpeed = RanksBy(service => -CompletionsIfFaster(network.ServiceNumbers[service.Id], figures, Counts));
        var byLoad = RanksBy(LoadOf);
        if (plan.Problem.Orders.Length == 0)
            bySpeed = byLoad;
        return
        [
            .. network
                .Services.OrderByDescending(service => family is not null && At(service).Any(visit => Counts(visit.Order)))
                .ThenBy(service => Math.Min(bySpeed[service.Id], byLoad[service.Id])),
        ];
    }

    /// <summary>
    /// The weighted sum of some orders' completions, as far as they lie beyond their dates. Times are at their high ends,
    /// since at nominal ones a good plan has many paths that are all but critical.
    /// </summary>
    /// <param name="service">That is to work twice as fast.</param>
    /// <param name="figures">Its durations are changed, and put back.</param>
    /// <param name="counts">Tells by an order's id whether it counts.</param>
    private double CompletionsIfFaster(int service, Figures figures, Func<string, bool> counts)
    {
        var (problem, options) = (plan.Problem, plan.Solution.OptionsInForce());
        foreach (var step in plan.StepsTaken.Where(step => problem.TermsOf(step, options[step]).Holds(service)))
            figures.Duration[options[step]] = Math.Ceiling(figures.Duration[options[step]] / 2);
        var times = new Timetable(problem, figures);
        times.Compute(options, plan.Solution.Sequence);
        problem.At(Level.High).Duration.CopyTo(figures.Duration, 0);

        var completions = new double[problem.Orders.Length];
        figures.FindCompletions(options, times.End, completions);
        return problem
            .Orders.Zip(completions, (state, completion) => (state.Order, Completion: completion))
            .Where(entry => counts(entry.Order.Id))
            .Sum(entry => entry.Order.Weighted(entry.Order.HasDue ? entry.Order.LatenessAt(entry.Completion) : entry.Completion));
    }

    private string IdOf(int service) => plan.Problem.Model.Network.Services[service].Id;

    private IEnumerable<Visit> VisitsUnderWay()
    {
        var now = plan.Problem.Now;
        var free = plan.Problem.At(Level.High).UnitFree;
        foreach (var unit in plan.Problem.State.Units)
        {
            if (unit.Step is not { } step || free[unit.Number] == Ticks.Never)
                continue;
            var helpers = step.Planned.Helpers.Select(helper => helper.Service).Where(helper => helper != unit.Lane.Service);
            yield return new Visit(IdOf(unit.Lane.Service), step.Order.Order.Id, now, free[unit.Number])
            {
                Work = unit.ExpectedWorkLeft(now),
                Helpers = [.. helpers.Select(IdOf)],
            };
        }
    }
}

/// <summary>A step that holds a service. Times are in ticks.</summary>
/// <param name="Service">Its id.</param>
/// <param name="Order">The id of the step's order.</param>
/// <param name="Ready">When its parts are there.</param>
/// <param name="LatestEnd">When it ends if all times are at their high ends.</param>
internal sealed record Visit(string Service, string Order, double Ready, double LatestEnd)
{
    public double Work { get; init; }

    /// <summary>The services that help this one with it.</summary>
    public IReadOnlyList<string> Helpers { get; init; } = [];
}
