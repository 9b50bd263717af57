using System.Diagnostics;
using CMfgTwin.Core;

namespace OwnMethods;

/// <summary>Simulated annealing over a sequence and a choice of options. The front is that of all the plans that it visits.</summary>
internal sealed class AnnealingSolver : ISolver
{
    private const long UsualEvaluations = 2000;
    private const double FirstTemperature = 0.02;

    public string Name => "annealing";

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        var decoder = new PlanDecoder(problem);
        var random = new Random((int)seed);
        var clock = Stopwatch.StartNew();
        var most = budget.MaxEvaluations ?? (budget.TimeLimit is null ? UsualEvaluations : long.MaxValue);
        double Spent() => Math.Max((double)decoder.Evaluations / most, clock.Elapsed / budget.TimeLimit ?? 0);

        IEnumerable<Plan> Walk()
        {
            var current = problem.PlanInForce ?? EarliestEnds(problem);
            yield return current;
            while (Spent() < 1 && !cancellationToken.IsCancellationRequested)
            {
                var neighbour = Neighbour(problem, decoder, current, random);
                yield return neighbour;
                var temperature = FirstTemperature * (1 - Spent());
                if (Rise(problem, current, neighbour) <= -temperature * Math.Log(random.NextDouble()))
                    current = neighbour;
            }
        }

        return Front.Of(Walk());
    }

    /// <summary>A greedy start: always the operation that would end first.</summary>
    private static Plan EarliestEnds(Problem problem)
    {
        var builder = new PlanBuilder(problem);
        while (!builder.IsComplete)
            builder.Place(builder.ListPlacements().OrderBy(way => way.Operation.End).First());
        return builder.Build();
    }

    /// <summary>Gives one step another option, or lets two steps change places.</summary>
    private static Plan Neighbour(Problem problem, PlanDecoder decoder, Plan plan, Random random)
    {
        var sequence = decoder.SequenceOf(plan);
        var options = decoder.OptionsOf(plan);
        var first = random.Next(sequence.Length);
        var second = random.Next(sequence.Length);
        if (random.Next(2) == 0)
            options[first] = random.Next(problem.OpenSteps[first].Options.Count);
        else
            (sequence[first], sequence[second]) = (sequence[second], sequence[first]);
        return decoder.Decode(sequence, options);
    }

    /// <summary>How much worse a plan is: by its urgent orders, else by its limits, else by the shares that its objectives lose.</summary>
    private static double Rise(Problem problem, Plan from, Plan to)
    {
        if (to.UrgentLateness != from.UrgentLateness)
            return to.UrgentLateness - from.UrgentLateness;
        if (to.Violation != from.Violation)
            return to.Violation - from.Violation;
        return problem.Objectives.Sum(objective =>
            (objective.MoreIsBetter() ? -1 : 1)
            * (to.ValueOf(objective) - from.ValueOf(objective))
            / Math.Max(1, from.ValueOf(objective))
        );
    }
}
