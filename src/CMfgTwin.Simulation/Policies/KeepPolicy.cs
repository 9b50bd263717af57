namespace CMfgTwin.Simulation;

internal sealed class KeepPolicy : Policy
{
    public const string Word = "keep";

    public override string Name => Word;

    internal override bool Replans => false;

    internal override Plan? React(ShopState state, Upset upset, CancellationToken cancellationToken)
    {
        if (!upset.OrderArrived) return null;
        var problem = new Problem(state);
        return new Plan(problem, PlanRepair.Complete(problem));
    }
}
