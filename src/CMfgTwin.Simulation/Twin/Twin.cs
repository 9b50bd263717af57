namespace CMfgTwin.Simulation;

/// <summary>Executes a plan in one future, and asks the policy what to do at each disruption.</summary>
internal sealed class Twin
{
    private readonly Clock clock = new();
    private readonly Policy policy;
    private readonly long seed;
    private readonly ITwinObserver[] observers;
    private readonly ShopFloor floor;
    private readonly Disruptor disruptor;

    public Twin(Plan plan, Policy policy, long seed, long replication, params ITwinObserver[] observers)
    {
        if (plan.Problem.IsReplan) throw new ArgumentException("A replication starts from a first plan.", nameof(plan));
        (this.policy, this.seed, this.observers) = (policy, seed, observers);
        var future = new Future(seed, replication);
        floor = new ShopFloor(plan, clock, future, observers);
        disruptor = new Disruptor(floor, clock, future);
    }

    public ShopState State => floor.State;

    public int Reschedules { get; private set; }

    public KpiSheet Run(CancellationToken cancellationToken)
    {
        while (true)
        {
            clock.FinishInstant();
            if (disruptor.TakeNews() is { } news && State.OpenOrderCount > 0) React(news, cancellationToken);
            floor.SendParts();
            floor.StartOperations();
            var isOver = State.OpenOrderCount == 0 && !disruptor.HasOrdersToCome;
            foreach (var observer in observers) observer.Settle(State, isOver ? null : clock.Next);
            if (isOver) return KpiSheet.Of(State, Reschedules);
            cancellationToken.ThrowIfCancellationRequested();
            clock.Advance();
        }
    }

    private void React(News news, CancellationToken cancellationToken)
    {
        if (news.MayStrandWork) floor.AbandonStranded(policy.Replans);
        if (policy.Replans) Reschedules++;
        var upset = new Upset(news.OrderArrived, (long)Hashing.Combine((ulong)seed, (ulong)Reschedules));
        if (policy.React(State, upset, cancellationToken) is { } plan) floor.Adopt(plan);
        // A cancelled solver returns a lesser plan, which must not reach any result.
        cancellationToken.ThrowIfCancellationRequested();
    }
}
