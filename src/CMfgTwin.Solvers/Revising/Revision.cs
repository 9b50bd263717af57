namespace CMfgTwin.Solvers;

/// <summary>A plan that was made from an earlier one, and how it differs from that.</summary>
public sealed class Revision
{
    internal Revision(EarlierPlan earlier, Plan plan, IReadOnlyList<MovedStep> moved) =>
        (Earlier, Plan, Moved) = (earlier, plan, moved);

    public Plan Plan { get; }

    /// <summary>
    /// The fewest steps that explain the change, by their new starts: those on another service, and those without which
    /// each service has its old order. Steps that are new, done or only shifted in time are not among them.
    /// </summary>
    public IReadOnlyList<MovedStep> Moved { get; }

    /// <summary>How many of the plan's steps the earlier plan had too.</summary>
    public int SharedSteps { get; internal init; }

    /// <summary>How many plans were measured.</summary>
    public long Evaluations { get; internal init; }

    internal EarlierPlan Earlier { get; }
}

/// <summary>A step that has changed its service, or its turn among the others.</summary>
/// <param name="Before">As the earlier plan had it, on today's clock.</param>
/// <param name="After">As it is planned now.</param>
/// <param name="Reason">In plain words, which may change: why it had to move, or what that gains and for whom.</param>
public sealed record MovedStep(Operation Before, Operation After, string Reason)
{
    /// <summary>Whether it could not stay, or a limit would have been missed.</summary>
    public bool IsForced { get; init; }
}
