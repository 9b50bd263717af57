namespace CMfgTwin.Formats;

/// <summary>In words, what a planner should know of a plan that rests on modes.</summary>
internal static class ModeNote
{
    public const string Lead = "The plan rests on modes.";

    /// <summary>The sentences that follow the lead.</summary>
    public static string Of(ModeDoubt doubt, Scenario scenario)
    {
        var readout = new Readout(scenario);
        List<string> changes = [];
        if (doubt.Shift is var (objective, onModes, onMeans))
        {
            var name = objective.Name();
            var figures = $"{readout.Amount(name, onMeans)} in place of {readout.Amount(name, onModes)}";
            changes.Add($"its {Readout.Words(name)} is {figures}");
        }

        if (doubt.NewlyLate > 0)
            changes.Add($"it makes {Readout.Count(doubt.NewlyLate, "more order")} late");
        if (doubt.MissesLimit)
            changes.Add("it breaks a limit or a rule");

        var retimed =
            changes.Count > 0 ? $"With each estimate at its mean, not its most likely value, {Answer.Join(changes)}. " : "";
        var better = doubt.Better is { } plan ? Comparison(plan, readout) : "";
        return $"{retimed}{better}To plan on means, add --robust mean, or put plan_on: mean in the scenario.";
    }

    private static string Comparison(PlanOnMeans better, Readout readout)
    {
        var name = better.Kpi.Name();
        var move = better.Move is var (step, from)
            ? $", which has {step.Order}/{Readout.StepOf(step)} on {step.Service} and not on {from},"
            : ",";
        var outcome =
            better.Order is null ? $"the mean {Readout.Words(name)} is {readout.Amount(name, better.Value)}"
            : better.Value == 1 ? $"{better.Order} is always on time"
            : $"{better.Order} is on time in {Readout.Percent(better.Value)}";
        return $"With a plan on means{move} {outcome}, against {readout.Amount(name, better.ValueOnModes)} with this one "
            + $"({Readout.Count(better.Futures, "future")} without disruptions). ";
    }
}
