namespace CMfgTwin.Studies;

/// <summary>Brings forward what orders wait for: receipts, purchases, their releases, and material that may come late.</summary>
internal sealed class MaterialChanges(Plan plan)
{
    /// <summary>The shares of its wait that a supply keeps: half, or none.</summary>
    private static readonly double[] SharesLeft = [0.5, 0];

    private readonly Scenario scenario = plan.Problem.Model.Stated;
    private readonly ILookup<string, Supply> supplies = plan.Supplies.ToLookup(supply => supply.Order);

    /// <summary>Gives the scenario in which a supply comes at some instant, and the value of its key there.</summary>
    private delegate (Scenario Scenario, string Value) Advance(Scenario scenario, double to);

    private double Now => scenario.State.Now;

    /// <summary>Each supply of the order alone, and all of them together, since a step waits for the last.</summary>
    /// <param name="order">The order that is to be helped.</param>
    /// <param name="family">The ids of that order, and of those that it waits for.</param>
    public IEnumerable<Change> Of(Order order, IReadOnlySet<string> family)
    {
        var deliveries = family.Order(StringComparer.Ordinal).SelectMany(id => supplies[id]).SelectMany(DeliveryOf);
        var starts = scenario.Orders.Where(member => family.Contains(member.Id)).SelectMany(StartsOf);
        var awaited = deliveries.Concat(starts).DistinctBy(source => source.Supply.Key).ToList();
        var groups = awaited.Select(source => new List<Source> { source }).ToList();
        if (awaited.Count > 1)
            groups.Insert(0, awaited);
        return groups.SelectMany(_ => SharesLeft, (sources, share) => Bring(sources, share, order));
    }

    private static Scenario Replace(Scenario scenario, string id, Func<Material, Material> change) =>
        scenario with
        {
            Materials = [.. scenario.Materials.Select(material => material.Id == id ? change(material) : material)],
        };

    private Change Bring(List<Source> sources, double shareLeft, Order order)
    {
        var (changed, settings, earlier) = (scenario, new List<string>(), new List<EarlierSupply>());
        foreach (var (soonest, advance) in sources)
        {
            var partly = Math.Min(soonest.From, SettingText.RoundedUp(scenario, Now + shareLeft * (soonest.From - Now)));
            var supply = shareLeft == 0 || soonest.IsDelay ? soonest : soonest with { To = partly };
            (changed, var value) = advance(changed, supply.To);
            settings.Add($"{supply.Key}={value}");
            earlier.Add(supply);
        }

        var touched = earlier is [{ Order: { } own }] ? own : order.Id;
        return new Change(RemedyKind.Material, changed, settings) { Order = touched, Supplies = earlier };
    }

    private IEnumerable<Source> DeliveryOf(Supply supply)
    {
        if (supply.At is not { } at || at <= Now)
            yield break;
        EarlierSupply Under(string key) =>
            new($"{SettingText.Item("materials", supply.Material)}.{key}", at, Now) { Material = supply.Material };

        if (supply.Receipt - 1 is { } position)
        {
            yield return new Source(Under($"receipts[{SettingText.Number(position)}].at"), (before, to) =>
            {
                Receipt Moved(Receipt receipt, int index) => index == position ? receipt with { At = to } : receipt;
                var after = Replace(before, supply.Material, one => one with { Receipts = [.. one.Receipts.Select(Moved)] });
                return (after, SettingText.Instant(scenario, to));
            });
        }
        else if (supply.Source == SupplySource.Purchase)
        {
            yield return new Source(Under("lead_time"), (before, to) =>
            {
                var leadTime = Rounding.Tidy(to - Now);
                return (Replace(before, supply.Material, one => one with { LeadTime = leadTime }), SettingText.Number(leadTime));
            });
        }
    }

    private IEnumerable<Source> StartsOf(Order order)
    {
        if (order.Release > Now)
        {
            var release = new EarlierSupply($"{OrderChanges.KeyOf(order)}.release", order.Release, Now) { Order = order.Id };
            yield return new Source(release, (before, to) =>
                (OrderChanges.Replace(before, order with { Release = to }), SettingText.Instant(scenario, to))
            );
        }

        foreach (var (position, late) in scenario.Disruptions.LateMaterial.Index().Where(entry => entry.Item.Order == order.Id))
        {
            var key = $"disruptions.late_material[{SettingText.Number(position)}].chance";
            var delay = new EarlierSupply(key, order.Release + late.Delay.Nominal, order.Release) { Order = order.Id };
            LateMaterial Punctual(LateMaterial each, int index) => index == position ? each with { Chance = 0 } : each;
            yield return new Source(delay with { IsDelay = true }, (before, _) =>
            {
                LateMaterial[] all = [.. before.Disruptions.LateMaterial.Select(Punctual)];
                return (before with { Disruptions = before.Disruptions with { LateMaterial = all } }, "0");
            });
        }
    }

    /// <summary>Something that is awaited, as soon as it could come, and how to make it come sooner.</summary>
    private sealed record Source(EarlierSupply Supply, Advance Advance);
}
