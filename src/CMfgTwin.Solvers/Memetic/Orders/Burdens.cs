namespace CMfgTwin.Solvers;

/// <summary>
/// The shop seen as one machine. Its time is a mean of the units' times in which the busiest count most, and an order's
/// burden is what the order adds to that time if no unit idles for it. All is by the clock, roughly.
/// </summary>
internal sealed class Burdens
{
    public Burdens(Problem problem, OpenTimes times)
    {
        var lanes = problem.Model.Network.Lanes;
        var (loads, stretches) = (new double[lanes.Length], new double[lanes.Length]);
        for (var step = 0; step < problem.StepCount; step++)
        {
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                var lane = problem.LaneOf[option];
                stretches[lane] = times.Stretch[option];
                var time = problem.Nominal.Duration[option] * stretches[lane];
                loads[lane] += time / problem.OptionCountOf(step) / lanes[lane].UnitCount;
            }
        }

        // Time lost on a unit that is half as busy as the busiest is mostly made good again.
        var busiest = Math.Max(1, loads.Max());
        var shares = Array.ConvertAll(loads, load => Math.Pow(load / busiest, 2));
        var total = Math.Max(1, lanes.Zip(shares, (lane, share) => lane.UnitCount * share).Sum());
        UnitWeights = new double[times.UnitFree.Length];
        foreach (var (number, lane) in lanes.Index())
        {
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
                UnitWeights[unit] = times.UnitFree[unit] < Ticks.Never ? shares[number] / total * stretches[number] : 0;
        }

        OfOrders = new double[problem.Orders.Length];
        LeastWork = new double[problem.Orders.Length];
        for (var step = 0; step < problem.StepCount; step++)
        {
            var (order, least) = (problem.OrderOf[step], Ticks.Never);
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                var time = problem.Nominal.Duration[option] * times.Stretch[option];
                least = Math.Min(least, time);
                OfOrders[order] += time * shares[problem.LaneOf[option]] / total / problem.OptionCountOf(step);
            }

            LeastWork[order] += least;
        }

        UsualStep = LeastWork.Sum() / problem.StepCount;
    }

    /// <summary>Per unit, what a tick of its open time adds to the shop's time.</summary>
    public double[] UnitWeights { get; }

    public double[] OfOrders { get; }

    /// <summary>The mean of the steps' shortest times.</summary>
    public double UsualStep { get; }

    /// <summary>Per order, the sum of its steps' shortest times.</summary>
    public double[] LeastWork { get; }
}
