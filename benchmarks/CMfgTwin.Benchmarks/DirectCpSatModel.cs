using Google.OrTools.Sat;

namespace CMfgTwin.Benchmarks;

/// <summary>A flexible job shop as one would give it to CP-SAT by hand: an optional interval for each choice, and no overlap on each machine.</summary>
internal static class DirectCpSatModel
{
    public static (double Makespan, bool IsOptimal) Solve(Scenario shop, double seconds, int workers)
    {
        var model = new CpModel();
        var horizon = (long)
            shop.Orders.Sum(order => order.Steps.Sum(step => step.Options.Max(option => option.Offer.Time.Nominal)));
        var makespan = model.NewIntVar(0, horizon, "");
        var machines = shop.Services.ToDictionary(service => service.Id, _ => new List<IntervalVar>());
        foreach (var order in shop.Orders)
        {
            var previous = LinearExpr.Constant(0);
            foreach (var step in order.Steps)
            {
                var times = step.Options.Select(option => (long)option.Offer.Time.Nominal).ToList();
                var start = model.NewIntVar(0, horizon, "");
                var length = model.NewIntVar(times.Min(), times.Max(), "");
                var end = model.NewIntVar(0, horizon, "");
                var whole = model.NewIntervalVar(start, length, end, "");
                var chosen = times.ConvertAll(_ => model.NewBoolVar(""));
                model.Add(start >= previous);
                model.AddExactlyOne(chosen);
                model.Add(length == LinearExpr.WeightedSum(chosen, times));
                foreach (var (index, option) in step.Options.Index())
                {
                    machines[option.Service]
                        .Add(
                            times.Count == 1
                                ? whole
                                : model.NewOptionalFixedSizeIntervalVar(start, times[index], chosen[index], "")
                        );
                }

                previous = end;
            }

            model.Add(makespan >= previous);
        }

        foreach (var intervals in machines.Values)
            model.AddNoOverlap(intervals);
        model.Minimize(makespan);
        var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant($"max_time_in_seconds:{seconds} num_workers:{workers}"),
        };
        var status = solver.Solve(model);
        return (
            status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? solver.ObjectiveValue : horizon,
            status == CpSolverStatus.Optimal
        );
    }
}
