namespace CMfgTwin.Simulation;

internal sealed class RepairPolicy() : Policy("repair")
{
    protected internal override Triggers Heeds => Triggers.ServiceDown;

    protected internal override Plan? React(Situation situation)
    {
        var kept = situation.Kept;
        var repaired = new Plan(situation.Problem, PlanRepair.Complete(situation.Problem, movesWaitingWork: true));
        if (repaired.Fitness.Changes == kept.Fitness.Changes)
            return null;
        var order = repaired.Fitness.CompareTier(kept.Fitness);
        return order < 0 || (order == 0 && situation.Problem.Scenario.Preference.Choose(new Front([kept, repaired])) == repaired)
            ? repaired
            : null;
    }
}
