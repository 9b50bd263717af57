namespace CMfgTwin.Formats;

/// <summary>What an advice found, in the few sentences that a planner needs.</summary>
internal sealed class AdviceAnswer(Advice advice)
{
    private readonly Scenario scenario = advice.Standing.Scenario;
    private readonly Readout readout = new(advice.Standing.Scenario);
    private readonly GainYardstick yardstick = advice.Standing.Yardstick;
    private readonly string measure = RemedyWords.MeasureOf(advice.Standing.Yardstick);

    public IEnumerable<(string Lead, string Text)> Sentences()
    {
        if (advice.Standing.Replications > 0)
            yield return ("As things stand.", yardstick.Order is { } order ? StandingOf(order) : StandingOfShop());
        if (advice.Standing is { IsCertain: true, IsDone: false })
            yield return ("No time varies.", Answer.NoMargin);
        if (!advice.Standing.NeedsNoRemedy && (advice.IsComplete || advice.Remedies.Count > 0))
        {
            foreach (var sentence in Findings())
                yield return sentence;
        }

        if (!advice.IsComplete)
        {
            var futures = Readout.Count(advice.Replications, "future");
            var text = advice.Remedies.Count > 0 ? $"These figures rest on {futures}." : "No remedy had been judged yet.";
            yield return ("Interrupted.", text);
        }
    }

    private IEnumerable<(string Lead, string Text)> Findings()
    {
        yield return ("What helps most.", Best());
        if (advice.Remedies.FirstOrDefault(remedy => remedy.Kind == RemedyKind.DueDate) is { } date)
        {
            var words = new RemedyWords(advice, date);
            yield return ("Or move the date.", $"{words.Takes} {words.Effect}");
        }

        if (advice.GainOfSearch is { CiLow: > 0 } search)
        {
            var gain = RemedyWords.WithInterval(readout, measure, search);
            var where = $"Such a plan is in {ResultFiles.PlanOfRemedy(0)}. The remedies' gains come on top.";
            yield return ("A new plan alone.", $"More search, without any remedy, gains {gain}. {where}");
        }

        if (yardstick.Order is not null && !OrderChanges.WeightsCount(scenario))
        {
            yield return (
                "No weight was tried.",
                "No objective counts one. To plan for due dates, add --set 'objectives=[tardiness, makespan]'."
            );
        }

        if (advice.Searches > 0)
            yield return ("How sure.", Sureness());
    }

    private string StandingOf(Order order)
    {
        if (advice.Standing.IsDone)
            return $"{order.Id} is done, so there is nothing to remedy.";
        if (advice.Standing.Plan.Declined.Contains(order.Id))
            return $"The plan declines {order.Id}.";
        if (advice.Standing.Outlook is not { Median: not null } outlook)
            return $"{order.Id} is completed in {Readout.Percent(advice.Standing.Outlook?.Finishes)} of the futures.";
        var completion = $"It is {RemedyWords.Complete(advice.Standing)} at {readout.Moment(outlook.Median)}.";
        if (!GainYardstick.HasDate(order))
            return $"{order.Id} has no date, so remedies are judged by how much sooner it is complete. {completion}";
        var due = $"{order.Id} is due at {readout.DueMoment(order.Due ?? order.Deadline)}";
        if (advice.Standing.IsCertain)
            return $"{due} and {(outlook.OnTime == 1 ? "on time, so it needs no remedy" : "late")}. {completion}";
        return outlook.OnTime == 1
            ? $"{due} and on time in all of the futures, so it needs no remedy. {completion}"
            : $"{due} and on time in {Readout.Percent(outlook.OnTime)} of the futures. {completion}";
    }

    private string StandingOfShop()
    {
        if (advice.Standing.IsDone)
            return "No order is open, so there is nothing to remedy.";
        if (advice.Standing.Mean is not { } value)
            return "In every future some order can never finish.";
        var mean = $"On average {RemedyWords.Subject(yardstick)} is {readout.Amount(measure, value)}.";
        var first = scenario.Objectives[0];
        if (first.ToKpi() == yardstick.Kpi)
            return mean;
        if (first is not (Objective.Tardiness or Objective.LateOrders))
            return $"{mean} Remedies are judged by that, since they do not bear on the {Readout.Words(first.Name())}.";
        var reason = scenario.AllOrders.Any(GainYardstick.HasDate) ? "no order is late in any future" : "no order has a date";
        return $"{mean} Remedies are judged by that, since {reason}.";
    }

    private string Best()
    {
        if (advice.Remedies is [{ Helps: true } best, ..])
        {
            var words = new RemedyWords(advice, best);
            return $"{words.Title}. {words.Effect} {words.Losers} A plan for it is in {ResultFiles.PlanOfRemedy(1)}.";
        }

        const string None = "No single remedy gains by more than chance.";
        if (advice.Together is not { } several)
            return None;
        var doubling = CapacityChanges.Doubling(scenario, [.. scenario.Services.Where(one => several.Services.Contains(one.Id))]);
        return $"{None} But doubling {Answer.Join(several.Services, several.Services.Count)} together gains about "
            + $"{readout.Amount(measure, Readout.TwoDigits(several.Gain))}: {RemedyWords.OptionsFor(doubling.Settings)}";
    }

    private string Sureness()
    {
        var plans = Readout.Count(advice.Searches, "new plan");
        var futures = Readout.Count(advice.Replications, "future");
        var count = advice.ScreenedOut.Count;
        var others = count == 0 ? "" : $" {Readout.Count(count, "other")} did worse in a first, short trial.";
        if (advice.Standing.IsCertain)
        {
            return $"Each remedy was judged with {plans} under {advice.Standing.Policy}, and so was the shop without any. "
                + $"The 95% intervals cover only the luck of the plans. A remedy's own price is not counted.{others}";
        }

        return $"Each remedy was judged with {plans} in {futures} under {advice.Standing.Policy}, "
            + "and so was the shop without any. The 95% intervals cover the luck of both plans and futures. "
            + $"A remedy's own price is not counted.{others}";
    }
}
