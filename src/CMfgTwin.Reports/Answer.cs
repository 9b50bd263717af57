namespace CMfgTwin.Reports;

/// <summary>What a run found, in the few sentences that a planner needs.</summary>
internal sealed class Answer(Findings findings)
{
    private const int OrdersNamed = 3;

    /// <summary>An order that is on time less often than this is at risk.</summary>
    private const double Safe = 0.9;

    private readonly Readout readout = new(findings.Planning.Scenario);
    private readonly Plan plan = findings.Planning.Chosen;
    private readonly List<PolicyResult> results = [.. findings.Study?.Results.Where(result => result.Replications > 0) ?? []];

    /// <summary>The policy that leaves the fewest futures unfinished, and then does best in the first objective.</summary>
    public PolicyResult? Best => results.OrderBy(result => result.Kpis[Kpi.Unfinished].Mean).ThenBy(result => First.Sign() * result.Kpis.GetValueOrDefault(First.ToKpi())?.Mean).FirstOrDefault();

    private Objective First => plan.Problem.Objectives[0];

    public IEnumerable<(string Lead, string Text)> Sentences()
    {
        if (!plan.IsFeasible)
            yield return ("No plan meets the limits.", "The closest misses " + string.Join("; ", plan.Breaches.Take(OrdersNamed).Select(breach => $"{breach.Key} by {Readout.Number(breach.By)}")) + ".");
        if (Best is not { } best)
        {
            yield return ("The plan.", $"It has {string.Join(", ", plan.Objectives.Select(entry => $"{Readout.Words(entry.Key.Name())} {readout.Amount(entry.Key.Name(), entry.Value.Nominal)}"))}.");
            foreach (var example in findings.Examples) yield return ("What happened.", Happened(example));
            yield break;
        }

        yield return ("What to promise.", Promise(best));
        yield return ("What is at risk.", Risk(best));
        if (results.Count > 1) yield return ("Which policy pays.", Policies(best));
        if (findings.Study is { IsComplete: false }) yield return ("Interrupted.", $"These figures rest on the {Readout.Count(best.Replications, "future")} that were finished.");
    }

    private static string Join(IReadOnlyList<string> items) => items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";

    private string Happened(Example example)
    {
        var (trace, kpis) = (example.Replication.Trace, example.Replication.Kpis);
        var late = trace.Orders.Where(order => order is { Completion: null, Cancelled: false } || order.Completion > order.Due).Select(order => order.Id).ToList();
        return $"Under {example.Policy}, with {Readout.Count(trace.Outages.Count, "outage")} and {Readout.Count(trace.Orders.Count(order => order.Urgent), "urgent order")}, "
            + (kpis.GetValueOrDefault(Kpi.Makespan) is { } makespan ? $"all was done at {readout.Moment(makespan)}. " : "some orders could never finish. ")
            + (late.Count == 0 ? "No order was late." : $"Late: {Join([.. late.Take(2 * OrdersNamed), .. late.Count > 2 * OrdersNamed ? [Readout.Count(late.Count - 2 * OrdersNamed, "other")] : Array.Empty<string>()])}.");
    }

    private string Promise(PolicyResult best)
    {
        var (makespan, cost) = (best.Kpis[Kpi.Makespan], best.Kpis[Kpi.Cost]);
        if (makespan.N == 0) return "Nothing: in every future some order can never finish.";
        return $"{(results.Count > 1 ? $"Under {best.Policy}, all" : "All")} orders are done by {readout.Moment(makespan.P90)} in nine {(makespan.N < best.Replications ? "finished " : "")}futures out of ten; "
            + $"the plan says {readout.Moment(best.Planned[Kpi.Makespan])}."
            + (cost.Max > 0 ? $" Expect a cost of {readout.Amount("cost", cost.Mean)}, against {readout.Amount("cost", best.Planned[Kpi.Cost])} as planned." : "")
            + (makespan.N < best.Replications ? $" In {Readout.Percent(1 - (double)makespan.N / best.Replications)} of the futures some order can never finish." : "");
    }

    private static string Risk(PolicyResult best)
    {
        var dated = OrderRisk.Of(best.Orders).Where(risk => risk.OnTime is not null).OrderBy(risk => risk.OnTime?.Mean).ToList();
        var atRisk = dated.FindAll(risk => risk.OnTime?.Mean < Safe);
        return dated.Count == 0 ? "No order has a date, so none can be late."
            : atRisk.Count == 0 ? $"Little: every order is on time in at least {Readout.Percent(dated[0].OnTime?.Mean)} of the futures."
            : $"{atRisk.Count} of {Readout.Count(dated.Count, "order")} {(atRisk.Count == 1 ? "has" : "have")} less than a {Readout.Percent(Safe)} chance of being on time, "
                + $"{(atRisk.Count > OrdersNamed ? "above all " : "namely ")}{Join([.. atRisk.Take(OrdersNamed).Select(risk => $"{risk.Name} ({Readout.Percent(risk.OnTime?.Mean)})")])}.";
    }

    private string Policies(PolicyResult best)
    {
        var (kpi, name) = (First.ToKpi(), First.Name());
        var rival = results.Where(result => result != best).OrderBy(result => First.Sign() * result.Kpis.GetValueOrDefault(kpi)?.Mean ?? double.MaxValue).First();
        if (rival.Kpis[Kpi.Unfinished].Mean > best.Kpis[Kpi.Unfinished].Mean)
            return $"{best.Policy} does: under {rival.Policy}, orders stay unfinished in {Readout.Percent((double)rival.UnfinishedReplications / rival.Replications)} of the futures.";
        var (ours, theirs) = (best.Kpis[kpi], rival.Kpis[kpi]);
        return ours.CiHigh < theirs.CiLow || ours.CiLow > theirs.CiHigh
            ? $"{best.Policy} does: its mean {Readout.Words(name)} is {readout.Amount(name, ours.Mean)}, against {readout.Amount(name, theirs.Mean)} under {rival.Policy}."
            : $"These futures cannot tell {best.Policy} from {rival.Policy} in {Readout.Words(name)}.";
    }
}
