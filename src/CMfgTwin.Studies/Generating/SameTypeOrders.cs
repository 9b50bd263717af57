using CMfgTwin.Solvers;
using static CMfgTwin.Studies.Generator;

namespace CMfgTwin.Studies;

/// <summary>Orders of one product, as in the NSGA-III paper: the first half of its steps run in parallel, and the rest in sequence.</summary>
internal static class SameTypeOrders
{
    /// <summary>Of seven candidates, how many the paper's scarce sets keep.</summary>
    private static readonly int[] ScarceOfSeven = [4, 6, 7, 5, 4];

    public static Scenario Create(CaseSize size, bool isScarce, RandomStream random)
    {
        var (orders, steps) = (size.Orders ?? 5, size.Steps ?? 6);
        var ample = size.Services ?? (int)Math.Ceiling(orders * 7 / 5.0);
        RequireRoom((double)orders * steps * ample);
        var parallel = steps / 2;
        return new Scenario
        {
            Units = new Units { Money = "CNY" },
            Services =
            [
                .. Enumerable
                    .Range(0, steps)
                    .SelectMany(step =>
                        Many(ample, service => new Service(Id(Id("R", step) + "-", service))
                            {
                                Offers = new Dictionary<string, Offer> { [Id("work", step)] = Terms(random) },
                            })
                            .Take(isScarce ? Math.Max(1, ample * ScarceOfSeven[step % ScarceOfSeven.Length] / 7) : ample)
                    ),
            ],
            Products = [new Product("product", Many(steps, step => new Step(Id("s", step))
                    {
                        Needs = Id("work", step),
                        After =
                            step < parallel ? []
                            : step == parallel ? Many(parallel, earlier => Id("s", earlier))
                            : null,
                    }))],
            Orders = Many(orders, order => new Order(Id("T", order)) { Product = "product" }),
            Objectives = [Objective.Cost, Objective.FlowTime, Objective.Quality, Objective.Reliability],
        };
    }

    private static Offer Terms(RandomStream random) =>
        new(Math.Round(random.Between(4, 12), 1))
        {
            Cost = Math.Round(random.Between(600, 1000)),
            Quality = Math.Round(random.Between(0.82, 0.99), 2),
            Reliability = Math.Round(random.Between(0.65, 0.95), 2),
        };
}
