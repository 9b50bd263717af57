using System.Runtime.ExceptionServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Gives arms the same treatment: the same searches from one plan, and the same futures. Threads change nothing.
/// </summary>
internal sealed class RemedyTrial(Replanner replanner, Policy policy, long seed, int threads)
{
    /// <summary>The futures that check a new plan lie so far beyond those that then judge it.</summary>
    private const long OffsetOfCheck = 1L << 49;

    private readonly Dictionary<string, (int Index, Order Item)> listed = replanner
        .Plan.Problem.Model.Stated.Orders.Index()
        .ToDictionary(entry => entry.Item.Id);

    /// <summary>The arms with their rounds. When cancelled, they have the rounds that all of them had finished.</summary>
    /// <exception cref="InputException">The shop without any change breaks a rule in some future.</exception>
    public Arm[] Run(IReadOnlyList<Arm> arms, Stage stage, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        var starts = arms.Select(arm => new Lazy<Plan>(() => replanner.StartFor(arm.Change))).ToArray();
        var rounds = new Round?[stage.Rounds * arms.Count];
        var isBroken = new bool[arms.Count];
        var (next, done, gate) = (-1, 0, new Lock());
        void Work(int thread)
        {
            var player = new Player(new TwinRunner(), cancellationToken);
            for (int task; (task = Interlocked.Increment(ref next)) < rounds.Length;)
            {
                cancellationToken.ThrowIfCancellationRequested();
                var (round, arm) = Math.DivRem(task, arms.Count);
                try
                {
                    rounds[task] = Play(arms[arm], starts[arm].Value, stage, round, player);
                }
                catch (InputException) when (arms[arm].Change is not null)
                {
                    isBroken[arm] = true;
                }

                lock (gate)
                    progress?.Report((double)++done / rounds.Length);
            }
        }

        OnThreads(Math.Min(threads, rounds.Length), Work, cancellationToken);
        bool IsWhole(Round?[] round) => round.Index().All(entry => entry.Item is not null || isBroken[entry.Index]);
        var whole = rounds.Chunk(arms.Count).TakeWhile(IsWhole).ToList();
        Round[] RoundsOf(int arm) => isBroken[arm] ? [] : [.. whole.Select(round => round[arm]).OfType<Round>()];
        return [.. arms.Select((arm, index) => arm with { Rounds = RoundsOf(index) })];
    }

    /// <summary>The caller's cancellation ends the work quietly. Any other failure is passed on as it is.</summary>
    private static void OnThreads(int count, Action<int> work, CancellationToken cancellationToken)
    {
        try
        {
            Parallel.For(0, count, work);
        }
        catch (AggregateException all)
        {
            bool IsFailure(Exception one) => one is not OperationCanceledException || !cancellationToken.IsCancellationRequested;
            if (all.InnerExceptions.FirstOrDefault(IsFailure) is { } failure)
                ExceptionDispatchInfo.Throw(failure);
        }
    }

    private Round Play(Arm arm, Plan start, Stage stage, int round, Player player)
    {
        var first = stage.FirstOf(round);
        var count = stage.FirstOf(round + 1) - first;
        var searchSeed = Hashing.Combine(Hashing.Combine((ulong)seed, (ulong)first), arm.SearchNumber);
        var found = arm.Searches ? replanner.Improve(start, stage.Evaluations, searchSeed, player.Token) : start;
        if (stage.IsRough)
        {
            var search = (FutureOutcome.Of(start, listed), FutureOutcome.Of(found, listed));
            return Meet(start, policy, first, count, player) with { Search = search };
        }

        // A higher weight is meant to cost the shop something, so its plan is not checked.
        var isChecked = found != start && arm.Change?.Kind != RemedyKind.Weight;
        if (isChecked && stage.Check is { } check && IsBrittle(found, start, check, first + OffsetOfCheck, player))
            found = start;
        return Meet(found, policy, first, count, player);
    }

    /// <summary>
    /// Whether a plan that looks no worse than the start clearly does worse. A search may build on hours that just suffice
    /// at nominal times, such as a Saturday. Nobody who had studied that plan would follow it.
    /// </summary>
    private bool IsBrittle(Plan found, Plan start, (Kpi Kpi, int Futures) check, long first, Player player)
    {
        if (Rounding.Exceeds(FutureOutcome.Of(found, listed)[check.Kpi], FutureOutcome.Of(start, listed)[check.Kpi]))
            return false;
        Arm Tried(Plan plan) => new(null) { Rounds = [Meet(plan, Policy.Keep, first, check.Futures, player)] };
        return Tried(found).Less(Tried(start), outcome => outcome[check.Kpi]).CiLow > 0;
    }

    private Round Meet(Plan plan, Policy followed, long first, long count, Player player)
    {
        var outcomes = new FutureOutcome[count];
        for (var index = 0; index < count; index++)
        {
            player.Token.ThrowIfCancellationRequested();
            var (state, sheet) = player.Twin.Run(plan, followed, seed, first + index, [], player.Token);
            outcomes[index] = FutureOutcome.Of(state, sheet, listed);
        }

        return new Round(plan, outcomes);
    }

    /// <summary>What one thread plays its rounds with.</summary>
    private sealed record Player(TwinRunner Twin, CancellationToken Token);
}
