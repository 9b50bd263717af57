namespace CMfgTwin.Formats;

/// <summary>In words, which candidate is best, by how much, and what it costs in the other objectives.</summary>
internal sealed class ComparisonSentence(Planning planning, StudyResult study, Ranking ranking)
{
    private readonly Readout readout = new(planning.Scenario);
    private readonly PolicyResult leader = study.Leader;

    /// <summary>The scenario's, and the changes where the preference weighs them.</summary>
    private IEnumerable<Kpi> Objectives => planning.Chosen.Problem.Model.ReplanObjectives.Select(KpiFacts.ToKpi);

    public string Text()
    {
        var closest = ranking.Rivals.MinBy(rival =>
            (rival.IsBeaten, ResultOf(rival).Kpis[Kpi.Unfinished].Mean, Math.Abs(LeadOver(rival)?.Mean ?? double.MaxValue))
        );
        return closest is null ? "" : Judgement(closest) + TradeOff(ResultOf(closest));
    }

    private PolicyResult ResultOf(Rival rival) => study.Results[rival.ResultIndex];

    private Difference? LeadOver(Rival rival) => rival.Differences.GetValueOrDefault(ranking.Criterion);

    private string Judgement(Rival closest)
    {
        var (name, criterion) = (study.NameOf(leader, opensSentence: true), Readout.Words(ranking.Criterion));
        var other = ResultOf(closest);
        if (ranking.ReplicationsNeeded is { } needed)
        {
            var where = Names.Find<Kpi>(ranking.Criterion) is { } kpi && Means(kpi, other) is { } means ? $", with {means}" : "";
            return $"{name} leads in {criterion}{where}, but so few futures may have missed a rare event. "
                + $"Naming a best takes {Readout.Count(needed, "future")}.";
        }

        if (ranking.BestIndex is null)
        {
            var equals = ranking.Rivals.Where(rival => !rival.IsBeaten).Select(rival => study.NameOf(ResultOf(rival)));
            return $"These futures cannot tell {study.NameOf(leader)} from {Answer.Join(equals)} in {criterion}.";
        }

        if (other.Kpis[Kpi.Unfinished].Mean > leader.Kpis[Kpi.Unfinished].Mean)
        {
            var share = Readout.Percent((double)other.UnfinishedReplications / other.Replications);
            return $"{name} does: under {study.NameOf(other)}, orders stay unfinished in {share} of the futures.";
        }

        return Names.Find<Kpi>(ranking.Criterion) is { } decisive && Means(decisive, other) is { } figures
            ? $"{name} does: its mean {criterion} is {figures} under {study.NameOf(other)}. {Margin(LeadOver(closest))}"
            : $"{name} has the highest utility, and {study.NameOf(other)} comes next. {Margin(LeadOver(closest))}";
    }

    private string Margin(Difference? lead)
    {
        var doubt = Math.Max(lead?.CiHigh - lead?.Mean ?? 0, lead?.Mean - lead?.CiLow ?? 0);
        var amount = readout.Amount(ranking.Criterion, Math.Abs(lead?.Mean ?? 0));
        return $"In the same futures it is ahead by {amount} ± {Readout.Figure(ranking.Criterion, Readout.TwoDigits(doubt))}.";
    }

    /// <summary>Where the leader gains on its closest rival, and where any other does better than it.</summary>
    private string TradeOff(PolicyResult closest)
    {
        List<string> gains = [];
        List<string> losses = [];
        foreach (var kpi in Objectives.Where(kpi => kpi.Name() != ranking.Criterion))
        {
            double? LossOf(PolicyResult result) => (kpi.MoreIsBetter() ? -1 : 1) * result.Kpis.GetValueOrDefault(kpi)?.Mean;
            string Against(PolicyResult other) =>
                $"{Readout.Words(kpi.Name())} ({Means(kpi, other)} under {study.NameOf(other)})";

            // A candidate that leaves more orders unfinished has its means from easier futures.
            var comparable = study.Results.Where(result => result.Kpis[Kpi.Unfinished].Mean <= leader.Kpis[Kpi.Unfinished].Mean);
            if (comparable.MinBy(LossOf) is { } best && LossOf(best) < LossOf(leader))
                losses.Add(Against(best));
            else if (LossOf(leader) < LossOf(closest))
                gains.Add(Against(closest));
        }

        var gained = gains.Count > 0 ? $" It gains in {Answer.Join(gains, gains.Count)}." : "";
        return gained + (losses.Count > 0 ? $" It pays in {Answer.Join(losses, losses.Count)}." : "");
    }

    /// <summary>As in "10 h, against 9.5 h". Null where either has no mean.</summary>
    private string? Means(Kpi kpi, PolicyResult other) =>
        (leader.Kpis.GetValueOrDefault(kpi)?.Mean, other.Kpis.GetValueOrDefault(kpi)?.Mean) is ({ } ours, { } theirs)
            ? $"{readout.Amount(kpi.Name(), ours)}, against {readout.Amount(kpi.Name(), theirs)}"
            : null;
}
