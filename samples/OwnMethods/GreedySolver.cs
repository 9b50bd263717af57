using System.Diagnostics;
using CMfgTwin.Core;

namespace OwnMethods;

/// <summary>Builds many plans greedily. Each weighs an early end against cost in its own way, with some noise.</summary>
internal sealed class GreedySolver : ISolver
{
    public string Name => "greedy";

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        var (random, clock, most) = (new Random((int)seed), Stopwatch.StartNew(), budget.MaxEvaluations ?? (budget.TimeLimit is null ? 100 : long.MaxValue));
        IEnumerable<Plan> Plans()
        {
            for (var made = 0L; made == 0 || !(made >= most || clock.Elapsed >= budget.TimeLimit || cancellationToken.IsCancellationRequested); made++) yield return Build(problem, random);
        }

        return Front.Of(Plans());
    }

    private static Plan Build(Problem problem, Random random)
    {
        var (builder, timePerCost) = (new PlanBuilder(problem), 0.1 * random.NextDouble());
        while (!builder.IsComplete) builder.Place(builder.ListPlacements().OrderBy(way => way.Operation.End + timePerCost * way.Cost + 2 * random.NextDouble()).First());
        return builder.Build();
    }
}
