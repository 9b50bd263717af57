namespace CMfgTwin.Core;

/// <summary>How a plan is studied, unless the caller says otherwise.</summary>
public sealed record StudySettings
{
    /// <summary>With a precision, the most that are run. Null for 1,000, or with a precision for a million.</summary>
    public long? Replications { get; init; }

    public long Seed { get; init; } = 1;

    /// <summary>Empty for the default: keep and reschedule, or keep alone where nothing can disrupt the plan.</summary>
    public IReadOnlyList<string> Policies { get; init; } = [];

    /// <summary>The solver's budget at each disruption, or null for the solver's own default.</summary>
    public long? ReplanEvaluations { get; init; }

    /// <summary>Where given, the study runs until the 95% half-width of the first objective's mean is within this share of it.</summary>
    public double? Precision { get; init; }

    /// <summary>The period of the policy periodic. By default a tenth of the first plan's length.</summary>
    public double? ReplanEvery { get; init; }

    /// <summary>How far an order's forecast may slip before the policy drift re-plans. By default a twentieth of the first plan's length.</summary>
    public double? Drift { get; init; }

    /// <summary>A re-plan leaves alone the steps that are expected to start within this time.</summary>
    public double FrozenHorizon { get; init; }

    /// <summary>What it costs to move a planned step to another service.</summary>
    public double ChangeCost { get; init; }
}
