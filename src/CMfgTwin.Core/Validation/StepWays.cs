namespace CMfgTwin.Core;

/// <summary>The ways to do a step, with what stands against each. The services and their helpers must be in order.</summary>
internal sealed class StepWays(Scenario scenario, OfferIndex offers)
{
    private readonly Dictionary<string, Service> services = scenario.Services.ToDictionary(service => service.Id);
    private readonly Dictionary<string, int> unitsThere = scenario.Services.ToDictionary(
        service => service.Id,
        service => UnitsThereOf(service, scenario)
    );
    private readonly ILookup<(string Order, string Step), int> begun = PastSteps
        .Number(scenario.State)
        .ToLookup(entry => (entry.Work.Order, entry.Work.Step), entry => entry.Pass);
    private readonly ILookup<(string Order, string Step, int Pass), double> done = PastSteps
        .Progress(scenario.State)
        .ToLookup(made => (made.Order, made.Step, made.Pass), made => made.Pieces);
    private readonly SharedHours hours = new(scenario);
    private readonly Dictionary<string, Crew[]> alone = [];
    private bool? areLimited;

    /// <summary>Whether anything can stand against a way, in this shop.</summary>
    public bool AreLimited => areLimited ??= scenario.Calendars.Count > 0 || scenario.Services.Any(IsLimited);

    private Network Network => field ??= new Network(scenario);

    public bool HasBegun(string order, string step, int pass) => begun[(order, step)].Contains(pass);

    /// <summary>One for each option and each choice of its helpers.</summary>
    public IEnumerable<StepWay> Of(Order order, LaidStep laid)
    {
        var pieces = order.Quantity * laid.PiecesPerOrdered - done[(order.Id, laid.Step.Id, laid.Pass)].Sum();
        return
            from option in offers.OptionsOf(laid.Step)
            let work = option.Offer.NominalTicks(pieces)
            from crew in CrewsOf(option)
            select new StepWay(services[option.Service], crew, work, laid.Step.Size * pieces, laid.Step.Split)
            {
                Absent = AbsentOf(option.Service, crew),
            };
    }

    private static int UnitsThereOf(Service service, Scenario scenario) =>
        scenario.Disruptions.Joins.Any(join => join.Service == service.Id)
            ? 0
            : service.Capacity - scenario.State.GoneUnitsOf(service);

    private bool IsLimited(Service service) => service.Batch is not null || unitsThere[service.Id] < service.Capacity;

    private Crew[] CrewsOf(Option option)
    {
        if (option.Offer.With.Count > 0)
            return Network.Crews.Of(Network.ServiceNumbers[option.Service], option.Offer.With);
        if (alone.TryGetValue(option.Service, out var known))
            return known;
        var (open, longest) = hours.Of(services[option.Service]);
        return alone[option.Service] = [new Crew([], open, open, longest)];
    }

    private string? AbsentOf(string service, Crew crew)
    {
        if (unitsThere[service] <= 0)
            return service;
        if (crew.Helpers.Length == 0)
            return null;
        var needed = crew.Helpers.CountBy(helper => Network.Services[helper.Service].Id);
        return needed.FirstOrDefault(entry => entry.Value > unitsThere[entry.Key]).Key;
    }
}

/// <summary>One way to do a step of an order.</summary>
/// <param name="Service">Who does it.</param>
/// <param name="Crew">Who helps, and when all are open.</param>
/// <param name="Work">Nominal, in ticks.</param>
/// <param name="Room">What it would take in a batch.</param>
/// <param name="Splits">Whether it may pause.</param>
internal sealed record StepWay(Service Service, Crew Crew, double Work, double Room, bool Splits)
{
    /// <summary>The id of a service that it needs, and that is gone or has yet to join.</summary>
    public string? Absent { get; init; }

    public bool HasHelpers => Array.Exists(Crew.Helpers, helper => !helper.IsForSetup);

    public bool HasRoom => Service.Batch is not { } batch || !Rounding.Exceeds(Room, batch);

    public bool FitsShift => Splits || Work <= Crew.LongestStretch;

    public bool CanStartAt(double start) =>
        Work == 0 || Crew.WorkHours is not { } open || open.FirstFit(start, Splits ? 0 : Work) == start;
}
