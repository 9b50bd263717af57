using CMfgTwin.Solvers;
using static CMfgTwin.Studies.Generator;

namespace CMfgTwin.Studies;

/// <summary>Providers × services with transport between them, as in the rescheduling paper, whose one printed instance gives the ranges.</summary>
internal static class ProviderNetworks
{
    public static Scenario Create(CaseSize size, RandomStream random)
    {
        var orders = size.Orders ?? 8;
        var providers = size.Providers ?? 3;
        var each = size.Services ?? 3;
        var kinds = size.Kinds ?? 6;
        RequireRoom(
            (double)providers * providers
                + ((double)orders + (size.UrgentOrders ?? 0)) * (size.Steps ?? 4) * providers * each * 2 / kinds
        );
        var services = DealKinds(providers * each, 2, kinds, random)
            .Select(
                (offered, index) =>
                    new Service(Id(Id("P", index / each) + "-S", index % each))
                    {
                        Provider = Id("P", index / each),
                        Offers = offered.ToDictionary(kind => Id("type", kind), _ => new Offer(3 + random.Below(5))),
                    }
            )
            .ToList();
        var offered = services.SelectMany(service => service.Offers.Keys).Distinct().ToList();
        Route[] routes =
        [
            .. Enumerable
                .Range(0, providers)
                .SelectMany(to => Many(to, from => new Route(Id("P", from), Id("P", to), new Trip(1 + random.Below(3))))),
        ];

        Order Task(string id) =>
            new(id)
            {
                Steps = Many(size.Steps ?? 3 + random.Below(2), step => new Step(Id("s", step)) { Needs = random.Pick(offered) }),
            };
        var tasks = Many(orders, order => Task(Id("T", order)));
        Timing Sometime() => new() { At = 1 + random.Below(3 * (size.Steps ?? 4)) };

        // A service that leaves for good must not be the last to offer something.
        var (staying, outages) = (services.ToList(), new List<Outage>());
        foreach (var service in services.OrderBy(_ => random.Share()).Take(size.Outages ?? 0))
        {
            var canLeave =
                service.Offers.Keys.All(kind => staying.Count(other => other.Offers.ContainsKey(kind)) > 1)
                && staying.Remove(service);
            outages.Add(
                new Outage(service.Id, Sometime())
                {
                    Duration = canLeave ? null : Estimate.Certain(10),
                    Interrupted = Interruption.Finish,
                }
            );
        }

        return new Scenario
        {
            Services = services,
            Logistics = new Logistics { Routes = routes },
            Orders = tasks,
            Disruptions = new Disruptions
            {
                UrgentOrders = Many(size.UrgentOrders ?? 0, order => new UrgentOrder(Task(Id("U", order)), Sometime())),
                Outages = outages,
            },
        };
    }
}
