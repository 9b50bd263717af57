namespace CMfgTwin.Formats;

/// <summary>The plans that a command works with, the chosen one first, and how they came about.</summary>
internal sealed record Planning(Scenario Scenario, IReadOnlyList<RankedPlan> Plans, Front Front)
{
    /// <summary>Null where the plan came from a file.</summary>
    public string? Solver { get; init; }

    /// <summary>False where the clock or an interrupt ended the search.</summary>
    public bool IsRepeatable { get; init; } = true;

    /// <summary>Null unless the plans were made for a measure of risk.</summary>
    public RobustCheck? Robust { get; init; }

    /// <summary>Null unless the chosen plan rests on modes, and the means differ enough to matter.</summary>
    public string? NoteOnModes { get; init; }

    /// <summary>Null unless the chosen plan was made from an earlier one.</summary>
    public PlanChanges? Changes { get; init; }

    public IReadOnlyDictionary<Objective, double> Weights => Scenario.Preference.WeightsFor(Front);

    public Plan Chosen => Plans[0].Plan;

    /// <summary>A front in the order of its scenario's preference.</summary>
    public static Planning Ranked(Front front)
    {
        var scenario = front.Plans[0].Problem.Scenario;
        return new Planning(scenario, scenario.Preference.Rank(front), front);
    }

    /// <summary>Plans from elsewhere, in the order given.</summary>
    public static Planning Of(IReadOnlyList<Plan> plans)
    {
        var scenario = plans[0].Problem.Scenario;
        var front = new Front(plans.Distinct());
        var ranked = scenario.Preference.Rank(front).ToDictionary(entry => entry.Plan);
        return new Planning(scenario, [.. plans.Select(plan => ranked[plan])], front);
    }
}
