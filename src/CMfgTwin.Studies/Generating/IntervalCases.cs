using CMfgTwin.Solvers;
using static CMfgTwin.Studies.Generator;

namespace CMfgTwin.Studies;

/// <summary>The RINSGA-II paper's cases, from its tables 3 and 4. Case 8_5 is group 8 with five urgent orders.</summary>
internal static class IntervalCases
{
    // The paper gives no scale for its logistics. These make a trip about 5 h and 260 CNY.
    private const double SideOfRegion = 500;
    private const double Speed = 50;
    private const double CostPerDistance = 1;

    private const double LateCost = 20;

    private static readonly (
        int Orders,
        int Steps,
        int Providers,
        int Services,
        int Kinds,
        int ThreeArriveAt,
        int FiveArriveAt
    )[] Groups =
    [
        (5, 4, 6, 3, 6, 10, 15),
        (10, 4, 8, 4, 6, 16, 18),
        (15, 6, 13, 5, 9, 16, 20),
        (20, 6, 15, 6, 9, 22, 25),
        (25, 8, 20, 7, 12, 24, 28),
        (30, 8, 23, 8, 12, 26, 30),
        (35, 10, 30, 9, 15, 28, 35),
        (40, 10, 32, 10, 15, 32, 40),
    ];

    public static string[] Names { get; } =
    [
        .. Enumerable
            .Range(1, Groups.Length)
            .SelectMany(group => new[] { 0, 3, 5 }.Select(urgent => FormattableString.Invariant($"{group}_{urgent}"))),
    ];

    public static Scenario Create(int groupNumber, int urgentOrders, CaseSize size, RandomStream random)
    {
        var group = Groups[groupNumber - 1];
        var steps = size.Steps ?? group.Steps;
        var providers = size.Providers ?? group.Providers;
        var urgent = size.UrgentOrders ?? urgentOrders;
        var kinds = size.Kinds ?? Math.Max(group.Kinds, size.Services ?? 0);
        var each = Math.Min(size.Services ?? group.Services, kinds);
        RequireRoom(((double)(size.Orders ?? group.Orders) + urgent) * steps * providers * each / kinds);
        var (least, most) = size.Fluctuation ?? (0.05, 0.2);
        var services = DealKinds(providers, each, kinds, random)
            .SelectMany(
                (offered, provider) =>
                    offered.Select(kind =>
                        (Kind: kind, Service: new Service(Id(Id("P", provider) + "-S", kind)) { Provider = Id("P", provider) })
                    )
            )
            .ToList();
        var candidates = services
            .GroupBy(entry => entry.Kind, (_, entries) => entries.Select(entry => entry.Service.Id).ToArray())
            .ToList();
        var places = Many(providers, provider => new Provider(Id("P", provider))
        {
            Position = (Math.Round(random.Between(0, SideOfRegion)), Math.Round(random.Between(0, SideOfRegion))),
        });

        Estimate Around(double mode, int digits) =>
            Estimate.Triangular(
                Math.Round(mode * (1 - random.Between(least, most)), digits),
                mode,
                Math.Round(mode * (1 + random.Between(least, most)), digits)
            );
        Offer Terms() =>
            new(Around(Math.Round(random.Between(10, 40), 1), 1)) { Cost = Around(Math.Round(random.Between(2000, 4000)), 0) };
        Order Task(string id) =>
            new(id)
            {
                Steps = Many(steps, step => new Step(Id("s", step))
                {
                    Options = [.. random.Pick(candidates).Select(service => new Option(service, Terms()))],
                }),
                Deadline = Math.Round(steps * random.Between(35, 40)),
                Budget = Math.Round(steps * random.Between(3000, 4000)),
                LateCost = LateCost,
            };

        var arrival = new Timing { At = urgent > 3 ? group.FiveArriveAt : group.ThreeArriveAt };
        UrgentOrder Urgent(Order order) => new(order with { Deadline = null }, arrival) { DueIn = order.Deadline ?? 0 };
        return new Scenario
        {
            Units = new Units { Money = "CNY" },
            Services = [.. services.Select(entry => entry.Service)],
            Providers = providers > 1 ? places : [],
            Logistics = providers > 1 ? new Logistics { Speed = Speed, CostPerDistance = CostPerDistance } : null,
            Orders = Many(size.Orders ?? group.Orders, order => Task(Id("T", order))),
            Disruptions = new Disruptions { UrgentOrders = Many(urgent, order => Urgent(Task(Id("U", order)))) },
            Objectives =
                urgent > 0 ? [Objective.Makespan, Objective.Cost, Objective.Changes] : [Objective.Makespan, Objective.Cost],
        };
    }
}
