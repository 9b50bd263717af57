using System.Numerics;
using System.Runtime.InteropServices;
using Lanes = System.Span<System.Numerics.Vector<float>>;

namespace CMfgTwin.Simulation;

/// <summary>The vector replay for a search: it times any plan in a fixed sample of futures, with a SIMD lane for each.</summary>
internal sealed class RiskReplay(Problem problem, SampledFutures futures, RiskMeasure measure) : IRiskScorer
{
    private readonly int width = futures.Count / Vector<float>.Count;
    private readonly float[] ends = new float[problem.StepCount * futures.Count];
    private readonly float[] completions = new float[problem.Orders.Length * futures.Count];
    private readonly float[] values = new float[futures.Count];
    private readonly int[] lastInLane = new int[problem.LaneCount];

    public void Rescore(int[] options, int[] sequence, Scorer nominal, ref Fitness fitness)
    {
        Array.Fill(lastInLane, Problem.None);
        foreach (var step in sequence)
            Time(step, options);
        Complete(options, nominal);
        for (var axis = 0; axis < problem.Objectives.Length; axis++)
        {
            if (axis == 0 && measure == RiskMeasure.OnTime)
            {
                fitness.Values[axis] = ShareLate(nominal);
            }
            else if (
                problem.Objectives[axis] is Objective.Makespan or Objective.FlowTime or Objective.Tardiness or Objective.Cost
            )
            {
                fitness.Values[axis] = Summarise(Measure(problem.Objectives[axis], options, nominal));
            }
        }
    }

    private static Vector<float> Spread(double ticks) => new((float)Ticks.ToUnits(ticks));

    private Lanes Row(float[] table, int row) =>
        MemoryMarshal.Cast<float, Vector<float>>(table.AsSpan(row * futures.Count, futures.Count));

    /// <summary>Raises each time to an earlier one plus a trip.</summary>
    private void WaitFor(Lanes times, Lanes earlier, int from, int to, int step)
    {
        var trip = MemoryMarshal.Cast<float, Vector<float>>(futures.TripTimes(from, to, step));
        if (trip.IsEmpty)
        {
            for (var lane = 0; lane < times.Length; lane++)
                times[lane] = Vector.MaxNative(times[lane], earlier[lane]);
        }
        else
        {
            for (var lane = 0; lane < times.Length; lane++)
                times[lane] = Vector.MaxNative(times[lane], earlier[lane] + trip[lane]);
        }
    }

    private void Time(int step, int[] options)
    {
        var (option, figures) = (options[step], problem.Nominal);
        var end = Row(ends, step);
        var release = Spread(Ticks.Later(figures.Ready[option], figures.LaneFree[problem.LaneOf[option]]));
        ref var ahead = ref lastInLane[problem.LaneOf[option]];
        var free = ahead == Problem.None ? [] : Row(ends, ahead);
        if (free.IsEmpty)
            end.Fill(release);
        for (var lane = 0; lane < free.Length; lane++)
            end[lane] = Vector.MaxNative(release, free[lane]);

        foreach (var predecessor in problem.Arcs.Before(step))
            WaitFor(end, Row(ends, predecessor), problem.PlaceOf[options[predecessor]], problem.PlaceOf[option], step);
        var duration = Row(futures.Durations, option);
        for (var lane = 0; lane < end.Length; lane++)
            end[lane] += duration[lane];
        ahead = step;
    }

    private void Complete(int[] options, Scorer nominal)
    {
        for (var order = 0; order < problem.Orders.Length; order++)
            Row(completions, order).Fill(Spread(problem.Nominal.FixedCompletion[order]));
        foreach (var step in nominal.LastSteps)
        {
            if (!problem.IsSkip(options[step]))
            {
                WaitFor(
                    Row(completions, problem.OrderOf[step]),
                    Row(ends, step),
                    problem.PlaceOf[options[step]],
                    problem.Model.Network.Destination,
                    step + 1
                );
            }
        }
    }

    private Span<float> Measure(Objective objective, int[] options, Scorer nominal)
    {
        var (done, totals) = (problem.Completed, nominal.Totals);
        var sum = Row(values, 0);
        var constant = objective switch
        {
            Objective.Makespan => Ticks.ToUnits(done.Makespan),
            Objective.Tardiness => Ticks.ToUnits(done.Tardiness),
            Objective.FlowTime => Ticks.ToUnits(done.FlowTime) / Math.Max(1, totals.Orders),
            _ => totals.Cost,
        };
        sum.Clear();
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            var order = problem.Orders[number].Order;
            if (nominal.Declines(number))
                continue;
            var (from, factor) = objective switch
            {
                Objective.FlowTime => (order.Release, 1.0 / totals.Orders),
                Objective.Cost => (order.Due, order.Terms.LateCost),
                _ => (order.Due, 1),
            };
            var completion = Row(completions, number);
            if (objective == Objective.Cost)
                constant -= order.LatenessAt(nominal.Completion[number]) * order.LateCostPerTick;
            if (objective == Objective.Makespan)
            {
                WaitFor(sum, completion, Network.Anywhere, Network.Anywhere, 0);
            }
            else
            {
                for (var lane = 0; lane < width; lane++)
                    sum[lane] += Vector.MaxNative(completion[lane] - Spread(from), Vector<float>.Zero) * (float)factor;
            }
        }

        foreach (var option in objective == Objective.Cost ? options : [])
        {
            var extra = Row(futures.ExtraCosts, option);
            for (var lane = 0; lane < width; lane++)
                sum[lane] += extra[lane];
        }

        foreach (ref var lanes in sum)
        {
            lanes =
                objective == Objective.Makespan
                    ? Vector.MaxNative(lanes, new((float)constant))
                    : lanes + new Vector<float>((float)constant);
        }

        return values;
    }

    /// <summary>A search would fit itself to the few futures that set a quantile, so a band of ranks around it stands in for it.</summary>
    private double Summarise(Span<float> outcomes)
    {
        var (from, to) = measure switch
        {
            RiskMeasure.P90 => (0.75, 0.99),
            RiskMeasure.Cvar95 => (0.88, 1),
            _ => (0.0, 1.0),
        };
        if (from > 0)
            outcomes.Sort();
        var band = outcomes[(int)(from * outcomes.Length)..(int)Math.Ceiling(to * outcomes.Length)];
        var sum = 0.0;
        foreach (var outcome in band)
            sum += outcome;
        return sum / band.Length;
    }

    /// <summary>A little of the lateness counts too, so that a search can tell nearly on time from far too late.</summary>
    private double ShareLate(Scorer nominal)
    {
        var late = 0.0;
        for (var number = 0; number < problem.Orders.Length; number++)
        {
            var due = Ticks.ToUnits(problem.Orders[number].Order.Due);
            foreach (var completion in nominal.Declines(number) ? [] : completions.AsSpan(number * futures.Count, futures.Count))
            {
                if (completion > due * (1 + 1e-6))
                    late += 1 - 0.05 * due / completion;
            }
        }

        return late / futures.Count / Math.Max(1, nominal.Totals.OrdersWithDue);
    }
}
