namespace CMfgTwin.Formats;

/// <summary>What a command found, in the few sentences that a planner needs.</summary>
internal sealed class Answer(Planning planning, StudyResult? study)
{
    public const string NoMargin =
        "All futures are alike, so these dates have no margin. Give the times a low and a high end, or try --spread 0.2.";

    private const int ItemsNamed = 3;
    private const int FuturesForPromises = 100;

    private readonly Readout readout = new(planning.Scenario);

    public static string? OfRobustness(Planning planning)
    {
        if (planning.Robust is not { } check)
            return null;
        if (check.Replications == 0)
            return "No time was left to try it in fresh futures, so it may be no better than a nominal plan. Raise --time-limit.";
        var name = check.Kpi.Name();
        var readout = new Readout(planning.Scenario);
        var what = check.Measure switch
        {
            RiskMeasure.P90 when !check.Kpi.MoreIsBetter() => $"the {Readout.Words(name)} that holds nine times in ten",
            RiskMeasure.Cvar95 => $"the mean {Readout.Words(name)} of the worst twentieth",
            _ => check.Kpi == Kpi.OnTime ? "the share of orders on time" : $"the mean {Readout.Words(name)}",
        };
        var caveat = check.Replications < RobustPlanner.FewestFutures ? " So few futures tell little. Raise --time-limit." : "";
        return $"In {Readout.Count(check.Replications, "fresh future")}, {what} is {readout.Amount(name, check.Value)}; "
            + $"with the plan that nominal values would pick, {readout.Amount(name, check.NominalValue)}.{caveat}";
    }

    public IEnumerable<(string Lead, string Text)> Sentences(IEnumerable<Example>? examples = null)
    {
        if (!planning.Chosen.IsFeasible)
            yield return ("No plan meets the limits.", Misses());
        if (OfRobustness(planning) is { } robustness)
            yield return ("Planned for risk.", robustness);
        var rest = study is { Leader: { Replications: > 0 } best } ? OfStudy(study, best) : OfPlan(examples ?? []);
        foreach (var sentence in rest)
            yield return sentence;
    }

    private IEnumerable<(string Lead, string Text)> OfPlan(IEnumerable<Example> examples)
    {
        var values = planning.Chosen.Objectives.Select(entry =>
            $"{Readout.Words(entry.Key.Name())} {readout.Amount(entry.Key.Name(), entry.Value.Nominal)}"
        );
        yield return ("The plan.", $"It has {string.Join(", ", values)}.");
        if (planning.NoteOnModes is { } note)
            yield return (ModeNote.Lead, note);
        foreach (var example in examples)
            yield return ("What happened.", Happened(example));
    }

    private IEnumerable<(string Lead, string Text)> OfStudy(StudyResult result, PolicyResult best)
    {
        var opening =
            result.Results.Count > 1 ? $"{(result.HasSeveralPlans ? "With" : "Under")} {result.NameOf(best)}, all" : "All";
        yield return ("What to promise.", Promise(best, opening));
        if (CorrectionNotes.Account(result, planning.Scenario) is { } account)
            yield return ("Corrected dates.", account);
        if (PolicyCondition.Of(best.Policy, planning.Scenario) is { } condition)
            yield return ("On one condition.", condition + (planning.Scenario.IsOpenShop ? "" : WithFirstPlan(result)));
        if (IsCertain(best))
        {
            yield return ("Nothing varies.", NoMargin);
        }
        else if (!result.WasInterrupted && best.Replications < FuturesForPromises)
        {
            var option = result.HasReachedTimeLimit ? "--study-limit" : "--replications";
            yield return (
                "Few futures.",
                $"A date that is 99% sure takes at least {FuturesForPromises}. Raise {option} before you promise one."
            );
        }

        yield return ("What is at risk.", Risk(best));

        var choice = result.HasSeveralPlans ? "Which plan and policy pay." : "Which policy pays.";
        if (result.Ranking is { } ranking)
            yield return (choice, new ComparisonSentence(planning, result, ranking).Text());
        if (Causes(best, result) is { } causes)
            yield return ("Why.", causes);
        if (planning.NoteOnModes is { } note)
            yield return (ModeNote.Lead, note);

        var futures = Readout.Count(best.Replications, "future");
        if (result.Cutoff is { } cutoff)
            yield return ("How sure.", Sureness(cutoff, result.Precision));
        else if (!result.IsComplete)
            yield return ("Interrupted.", $"These figures rest on the {futures} that were finished.");
        else if (result.Precision is { } precision)
            yield return ("How sure.", $"After {futures} {Sureness(precision)}");
    }

    private string Misses()
    {
        var misses = planning.Chosen.Breaches.Take(ItemsNamed).Select(breach => $"{breach.Key} by {Readout.Number(breach.By)}");
        return $"The closest misses {string.Join("; ", misses)}.";
    }

    private bool IsCertain(PolicyResult best)
    {
        var statistics = best.Kpis.Values.Concat(best.Orders.Select(order => order.Completion));
        return best.Replications > 1 && !planning.Scenario.Disruptions.Any && statistics.All(each => each.Min == each.Max);
    }

    private string Reached(double? precision)
    {
        var objective = Readout.Words(planning.Chosen.Problem.Objectives[0].Name());
        return precision is null
            ? "there is no interval yet"
            : $"the mean {objective} is known to ±{Readout.Number(100 * precision)}%";
    }

    private string Sureness(Cutoff cutoff, PrecisionResult? precision)
    {
        var futures = Readout.Count(cutoff.Replications, "future");
        var wanted = precision is null ? Readout.Count(cutoff.Wanted, "future") : $"±{Readout.Number(100 * precision.Wanted)}%";
        return $"The study limit ended it after {futures}, and {Reached(cutoff.Precision)}. The aim was {wanted}.";
    }

    private string Sureness(PrecisionResult precision)
    {
        var reached = Reached(precision.Reached);
        if (precision.MayHideRareEvent)
            return $"{reached}, unless a rare event came too seldom. That is the cap, and too few futures to rule that out.";
        return precision.IsMet
            ? $"{reached}."
            : $"{reached}. That is the cap, and the precision of ±{Readout.Number(100 * precision.Wanted)}% was not reached.";
    }

    public static string Join(IEnumerable<string> names, int most = ItemsNamed)
    {
        var all = names.ToList();
        List<string> items = all.Count > most + 1 ? [.. all.Take(most), Readout.Count(all.Count - most, "other")] : all;
        return items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
    }

    private static string Risk(PolicyResult best)
    {
        var done = best.Orders.Where(order => order.IsDone).Select(order => order.Id).ToList();
        return done.Count == 0
            ? Risk(best, "order")
            : $"{Risk(best, "open order")} {Join(done)} {(done.Count == 1 ? "is" : "are")} done.";
    }

    private static string Risk(PolicyResult best, string noun)
    {
        var open = OrderRisk.OfOpen(best.Orders);
        var dated = open.Where(risk => risk.OnTime is not null).OrderBy(risk => risk.OnTime?.Mean).ToList();
        var atRisk = dated.FindAll(risk => risk.OnTime?.Mean < OrderRisk.Safe);
        var limits = best.WithinLimits is { } within
            ? $" All limits are met in {Readout.Percent(within.Mean)} of the futures.{ExceededWaits(best)}"
            : "";
        if (dated.Count == 0)
            return $"No {noun} has a due date, so none can be late." + limits;
        if (dated[0].OnTime?.Mean == 1)
            return $"Nothing: every {noun} is on time in all of the futures." + limits;
        if (atRisk.Count == 0)
            return $"Little: every {noun} is on time in at least {Readout.Percent(dated[0].OnTime?.Mean)} of the futures.{limits}";

        var named = Join(atRisk.Take(ItemsNamed).Select(risk => $"{risk.Name} ({Readout.Percent(risk.OnTime?.Mean)})"));
        var worst = atRisk[0].Order is { LeadTime: { Total: > 0 } lead } order
            ? $" The lead time of {order.Id} is {Shares(lead.Parts)}.{LongestHoldup(lead)}"
            : "";
        return $"{atRisk.Count} of {Readout.Count(dated.Count, noun)} {(atRisk.Count == 1 ? "has" : "have")} less than a {Readout.Percent(OrderRisk.Safe)} chance of being on time, "
            + $"{(atRisk.Count > ItemsNamed ? "above all" : "namely")} {named}.{worst}{limits}";
    }

    private static string ExceededWaits(PolicyResult best)
    {
        if (best.Kpis.GetValueOrDefault(Kpi.WaitsExceeded)?.Mean is not (> 0 and var mean))
            return "";
        var (futures, parts) = mean >= 1 ? ("an average future", mean) : ("100 futures", 100 * mean);
        var count = Readout.Number(Readout.TwoDigits(parts));
        return $" In {futures}, {count} {(count == "1" ? "part waits" : "parts wait")} longer than max_wait allows.";
    }

    private static string LongestHoldup(LeadTime lead) =>
        lead.Holdups is [var longest, ..]
            ? $" For {Readout.Percent(longest.Time / lead.Total)} of it, it waits for {Readout.Words(longest)}."
            : "";

    /// <summary>As in "60% queueing and 40% work".</summary>
    private static string Shares(IReadOnlyDictionary<LeadTimePart, double> times)
    {
        var parts = times.Where(part => part.Value > 0).OrderByDescending(part => part.Value).ToList();
        return Join(
            parts.Select(part => $"{Readout.Percent(part.Value / parts.Sum(each => each.Value))} {Readout.Words(part.Key)}"),
            parts.Count
        );
    }

    private string Happened(Example example)
    {
        var (trace, kpis) = (example.Replication.Trace, example.Replication.Kpis);
        var late = trace
            .Orders.Where(order => order is { Completion: null, IsCancelled: false } || order.Completion > order.Due)
            .Select(order => order.Id)
            .ToList();
        var overdue = (long)(kpis.GetValueOrDefault(Kpi.WaitsExceeded) ?? 0);
        return $"Under {example.Policy}, with {Readout.Count(trace.Outages.Count, "outage")} and {Readout.Count(trace.Orders.Count(order => order.IsUrgent), "urgent order")}, "
            + (
                kpis.GetValueOrDefault(Kpi.Makespan) is { } makespan
                    ? $"all was done at {readout.Moment(makespan)}. "
                    : "some orders could never finish. "
            )
            + (late.Count == 0 ? "No order was late." : $"Late: {Join(late, 2 * ItemsNamed)}.")
            + (overdue > 0 ? $" {Readout.Count(overdue, "part")} waited longer than max_wait allows." : "");
    }

    private string Promise(PolicyResult best, string opening)
    {
        var (makespan, cost) = (best.Kpis[Kpi.Makespan], best.Kpis[Kpi.Cost]);
        if (makespan.N == 0)
            return "Nothing: in every future some order can never finish.";
        var isOpen = planning.Scenario.IsOpenShop;
        List<string> sentences = [isOpen ? OpenShopPromise.Of(best, readout) : DateForAll(best, opening)];
        if (cost.Max > 0 && !isOpen)
        {
            var plannedCost = readout.Amount("cost", best.Planned[Kpi.Cost]);
            sentences.Add($"Expect a cost of {readout.Amount("cost", cost.Mean)}, against {plannedCost} as planned.");
        }

        if (best.UnfinishedReplications > 0)
        {
            var share = (double)best.UnfinishedReplications / best.Replications;
            sentences.Add($"In {Readout.Percent(share)} of the futures some order can never finish.");
        }

        return string.Join(' ', sentences);
    }

    private string DateForAll(PolicyResult best, string opening)
    {
        var makespan = best.Kpis[Kpi.Makespan];
        var isFixed = makespan.N > 1 && makespan.N == best.Replications && makespan.Min == makespan.Max;
        var (planned, share) = (readout.Moment(best.Planned[Kpi.Makespan]), isFixed ? "every future" : "nine futures out of ten");
        return best.Promises.GetValueOrDefault(90) is { } time
            ? $"{opening} orders are done by {readout.PromisedMoment(time)} in {share}; the plan says {planned}."
            : $"No date holds for all orders in nine futures out of ten; the plan says {planned}.";
    }

    private string WithFirstPlan(StudyResult result)
    {
        if (result.Focus.Find(other => other.Policy == Policy.Keep.Name) is not { } kept)
            return " Study that with --policy keep.";
        return kept.Promises.GetValueOrDefault(90) is { } time
            ? $" Under keep, all orders are done by {readout.PromisedMoment(time)} in nine futures out of ten."
            : " Under keep, no date holds for all orders in nine futures out of ten.";
    }

    private string? Causes(PolicyResult best, StudyResult result)
    {
        if (!best.MeanLeadTime.Values.Any(time => time > 0))
            return null;
        List<string> sentences = [$"An order's lead time is {Shares(best.MeanLeadTime)}."];
        if (best.Holdups is { Length: > 0 } holdups)
            sentences.Add($"Beside their services, orders wait most for {Join(holdups.Take(ItemsNamed).Select(Readout.Words))}.");
        if (best.TracedReplications < best.Replications)
            sentences.Add($"That rests on {Readout.Count(best.TracedReplications, "traced future")}.");
        if (result.Sources is [{ Difference.Mean: { } change } first, ..])
        {
            var name = first.Kpi.Name();
            var effect = $"{readout.Amount(name, Math.Abs(change))} {(change > 0 ? "more" : "less")}";
            sentences.Add($"Without {Readout.Source(first.Source)}, the mean {Readout.Words(name)} would be {effect}.");
        }

        if (result.Bottleneck is { } bottleneck)
            sentences.Add(new BottleneckWords(planning.Scenario, bottleneck).Sentence());
        return string.Join(' ', sentences);
    }
}
