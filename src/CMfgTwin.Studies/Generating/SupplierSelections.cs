using CMfgTwin.Solvers;
using static CMfgTwin.Studies.Generator;

namespace CMfgTwin.Studies;

/// <summary>One order of parts that are bought in parallel, each from one of its own suppliers, in the ranges of the supplier paper's case.</summary>
internal static class SupplierSelections
{
    public static Scenario Create(CaseSize size, RandomStream random)
    {
        var (parts, suppliers) = (size.Steps ?? 40, size.Services ?? 15);
        RequireRoom((double)parts * suppliers);
        var steps = Many(parts, part => new Step(Id("part", part))
        {
            After = [],
            Options = OptionsFor(part, suppliers, usualCost: random.Between(600, 1400), random),
        });

        // The limits are those of each part's first supplier, with a little room, so that some plan meets them.
        var known = Array.ConvertAll(steps, step => step.Options[0].Offer);
        return new Scenario
        {
            Units = new Units { Money = "CNY" },
            Services = [.. steps.SelectMany(step => step.Options).Select(option => new Service(option.Service))],
            Orders = [new Order("order") { Steps = steps }],
            Objectives = [Objective.Makespan, Objective.Cost, Objective.Reliability, Objective.Flexibility],
            Limits = new Dictionary<Objective, double>
            {
                [Objective.Makespan] = known.Max(offer => offer.Time.Nominal),
                [Objective.Cost] = known.Sum(offer => offer.Cost.Nominal),
                [Objective.Reliability] = Math.Floor(100 * known.Average(offer => offer.Reliability)) / 100,
                [Objective.Flexibility] = Math.Floor(100 * known.Average(offer => offer.Flexibility)) / 100,
            },
        };
    }

    private static Option[] OptionsFor(int part, int suppliers, double usualCost, RandomStream random) =>
        Many(suppliers, supplier => new Option(
            Id(Id("MS", part) + "-", supplier),
            new Offer(40 + random.Below(60))
            {
                Cost = Math.Round(usualCost * random.Between(0.8, 1.2)),
                Reliability = (85 + random.Below(12)) / 100.0,
                Flexibility = (86 + random.Below(12)) / 100.0,
            }
        ));
}
