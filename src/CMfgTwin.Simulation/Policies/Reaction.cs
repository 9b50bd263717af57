namespace CMfgTwin.Simulation;

/// <summary>What the shop does about its news, in the twin and in the live service alike.</summary>
internal static class Reaction
{
    /// <summary>A plan to adopt, or null to go on as before. Stranded work must have been cleared.</summary>
    /// <exception cref="OperationCanceledException">A cancelled solver returns a lesser plan, which must not reach any result.</exception>
    public static Plan? Of(Policy policy, ShopState state, Triggers news, long seed, CancellationToken cancellationToken)
    {
        var situation = new Situation(state, news, seed, cancellationToken);
        var plan = (news & policy.Heeds) != 0 ? policy.React(situation) : null;
        cancellationToken.ThrowIfCancellationRequested();
        if (plan is not null && (plan.Problem.State != state || plan.Problem.Now != state.Now || !plan.Problem.IsReplan))
        {
            throw new InvalidOperationException(
                $"The policy {policy.Name} returned a plan that was not made for the situation's problem."
            );
        }

        return plan ?? (LacksSteps(state, news) ? situation.Kept : null);
    }

    /// <summary>Whether the news has left the plan in force without an option for some step.</summary>
    public static bool LacksSteps(ShopState state, Triggers news)
    {
        var mayLack =
            (news & (Triggers.UrgentOrder | Triggers.ExtraWork)) != 0
            || ((news & Triggers.ServiceDown) != 0 && state.IsAnyUnitGone);
        return mayLack && Stranding.LeavesWorkUnplanned(state);
    }
}
