namespace CMfgTwin.Studies;

/// <summary>What an <see cref="Advisor"/> found.</summary>
public sealed class Advice
{
    internal Advice(Standing standing) => Standing = standing;

    /// <summary>The best first. There are none for an order that is done, or on time in every future.</summary>
    public IReadOnlyList<Remedy> Remedies { get; internal init; } = [];

    /// <summary>False if it was cancelled. The remedies then rest on the futures that were finished, if any.</summary>
    public bool IsComplete { get; internal init; } = true;

    internal Standing Standing { get; }

    /// <summary>The futures in which each remedy was judged.</summary>
    internal long Replications { get; init; }

    /// <summary>The new plans that each remedy was judged with.</summary>
    internal int Searches { get; init; }

    /// <summary>What a new plan gains without any remedy. No remedy's gain includes it.</summary>
    internal Difference? GainOfSearch { get; init; }

    /// <summary>A typical one of those new plans, if they gain.</summary>
    internal Plan? PlanOfSearch { get; init; }

    /// <summary>Those that were tried briefly, and did worse there than the remedies.</summary>
    internal IReadOnlyList<Change> ScreenedOut { get; init; } = [];

    /// <summary>Where no remedy gains alone: services that do if they are doubled together.</summary>
    internal Relief? Together { get; init; }
}

/// <summary>How things stand if the plan stays as it is.</summary>
/// <param name="Plan">The one that an advice starts from.</param>
/// <param name="Yardstick">What remedies are to lower.</param>
/// <param name="Policy">The name of the one that the futures follow.</param>
internal sealed record Standing(Plan Plan, GainYardstick Yardstick, string Policy)
{
    public long Replications { get; init; }

    /// <summary>Of the yardstick.</summary>
    public double? Mean { get; init; }

    /// <summary>Of the order that was asked about.</summary>
    public OrderOutlook? Outlook { get; init; }

    /// <summary>Whether that order was complete before now; or, for the whole shop, all of them.</summary>
    public bool IsDone { get; init; }

    /// <summary>Whether all futures are alike, so that a share of them would be no chance.</summary>
    public bool IsCertain { get; } = !RareEvents.IsRandom(Plan.Problem.Model.Stated);

    public bool NeedsNoRemedy => IsDone || Outlook?.OnTime == 1;

    /// <summary>As it is stated, without any remedy.</summary>
    public Scenario Scenario => Plan.Problem.Model.Stated;
}

/// <summary>How an order fares in some futures. Times are in the scenario's unit.</summary>
/// <param name="Completion">The mean over the futures in which it is completed.</param>
/// <param name="Median">The date that it meets in half of the futures. Unlike the mean, it never lies in closed hours.</param>
/// <param name="Promise">The date that it meets with <see cref="SureChance"/>, if there is one.</param>
/// <param name="OnTime">Its chance of meeting its date, if it has one.</param>
/// <param name="Finishes">Its chance of being completed at all.</param>
internal sealed record OrderOutlook(double? Completion, double? Median, double? Promise, double? OnTime, double Finishes)
{
    /// <summary>One of the chances for which a study gives a date.</summary>
    public const double SureChance = 0.95;
}
