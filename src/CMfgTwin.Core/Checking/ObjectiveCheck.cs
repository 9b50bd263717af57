namespace CMfgTwin.Core;

/// <summary>Recomputes a whole plan's objectives from its stated times, and checks its limits.</summary>
internal sealed class ObjectiveCheck(Scenario scenario, CheckSheet sheet)
{
    public Verdict Conclude()
    {
        var nominal = Outcomes(Level.Nominal, work => work.End);
        var level = scenario.LimitsAt;
        var limited = level == Level.Nominal ? nominal : Outcomes(level, EndsAt(level));
        foreach (var (objective, limit) in scenario.Limits) Require($"limits.{objective.Name()}", objective, ValueOf(objective, limited, level), limit);
        foreach (var (order, completion, _, cost, work) in limited)
        {
            Require($"orders[{order.Id}].deadline", Objective.Makespan, completion, order.Deadline);
            Require($"orders[{order.Id}].budget", Objective.Cost, cost, order.Budget);
            Require($"orders[{order.Id}].min_quality", Objective.Quality, work.Average(step => step.Offer.Quality), order.MinQuality);
            Require($"orders[{order.Id}].min_reliability", Objective.Reliability, work.Average(step => step.Offer.Reliability), order.MinReliability);
        }

        return new Verdict(sheet.Findings, scenario.ReportedObjectives.ToDictionary(objective => objective, objective => Rounding.Tidy(ValueOf(objective, nominal, Level.Nominal))));
    }

    private void Require(string key, Objective objective, double value, double? limit)
    {
        if (limit is not { } bound || !(objective.MoreIsBetter() ? CheckSheet.Before(value * 1000, bound * 1000) : CheckSheet.Before(bound, value))) return;
        sheet.Report("limit", $"{key} is {bound}, but the plan has {value}: it misses by {Math.Abs(value - bound)}");
    }

    /// <summary>With longer times, operations keep their turns and start no earlier than stated.</summary>
    private Func<CheckedWork, double> EndsAt(Level level)
    {
        var previous = sheet.Work.GroupBy(work => work.Service.Id)
            .Select(service => service.OrderBy(work => work.Start).ThenBy(work => work.End).ToList())
            .SelectMany(turns => turns.Skip(1).Zip(turns))
            .ToDictionary();
        var ends = sheet.Work.ToDictionary(work => work, work => work.Start + work.TimeAt(level));
        var byStart = sheet.Work.OrderBy(work => work.Start).ThenBy(work => work.End).ToList();
        var (moved, rounds) = (true, 0);
        while (moved && rounds++ <= byStart.Count)
        {
            moved = false;
            foreach (var work in byStart)
            {
                var start = sheet.Predecessors(work).Select(before => ends[before] + TimeOf(sheet.TripBetween(before.Place, work.Place), level))
                    .Append(work.Order.Release + TimeOf(sheet.TripFromOrigin(work), level))
                    .Append(previous.TryGetValue(work, out var ahead) ? ends[ahead] : 0).Max();
                if (start + work.TimeAt(level) > ends[work]) (ends[work], moved) = (start + work.TimeAt(level), true);
            }
        }

        return work => ends[work];
    }

    private List<Outcome> Outcomes(Level level, Func<CheckedWork, double> endOf) =>
    [
        .. sheet.Work.GroupBy(work => work.Order.Id).Select(steps =>
        {
            var order = steps.First().Order;
            var completion = steps.Max(work => endOf(work) + TimeOf(sheet.TripToDestination(work), level));
            var lateness = (order.Due ?? order.Deadline) is { } due && CheckSheet.Before(due, completion) ? completion - due : 0;
            var trips = steps.SelectMany(work => sheet.Predecessors(work).Select(before => sheet.TripBetween(before.Place, work.Place))
                .Append(sheet.TripFromOrigin(work)).Append(sheet.TripToDestination(work)));
            var cost = steps.Sum(work => work.Offer.Cost.At(level) * order.Quantity) + trips.Sum(trip => trip?.Cost.At(level) ?? 0);
            return new Outcome(order, completion, lateness, cost + lateness * order.LateCost, [.. steps]);
        }),
    ];

    private double ValueOf(Objective objective, List<Outcome> outcomes, Level level)
    {
        var makespan = outcomes.Select(outcome => outcome.Completion).DefaultIfEmpty().Max();
        double MeanRating(Func<Offer, double> rating) => outcomes.Select(outcome => outcome.Work.Average(work => rating(work.Offer))).DefaultIfEmpty(1).Average();
        return objective switch
        {
            Objective.Makespan => makespan,
            Objective.Cost => outcomes.Sum(outcome => outcome.Cost) + scenario.Orders.Where(sheet.IsDeclined).Sum(order => order.DeclineCost ?? 0),
            Objective.FlowTime => outcomes.Select(outcome => outcome.Completion - outcome.Order.Release).DefaultIfEmpty().Average(),
            Objective.Tardiness => outcomes.Sum(outcome => outcome.Lateness),
            Objective.Quality => MeanRating(offer => offer.Quality),
            Objective.Reliability => MeanRating(offer => offer.Reliability),
            Objective.Flexibility => MeanRating(offer => offer.Flexibility),
            Objective.LoadBalance => VarianceOfLoads(makespan, level),
            _ => 0,
        };
    }

    private double VarianceOfLoads(double makespan, Level level)
    {
        var busy = sheet.Work.ToLookup(work => work.Service.Id, work => work.TimeAt(level));
        var loads = scenario.Services.Select(service => service.Load + ((service.Available ?? makespan) is > 0 and var time ? busy[service.Id].Sum() / time : 0)).ToList();
        return loads.Count < 2 ? 0 : MathNet.Numerics.Statistics.Statistics.Variance(loads);
    }

    private static double TimeOf(Trip? trip, Level level) => trip?.Time.At(level) ?? 0;

    private sealed record Outcome(Order Order, double Completion, double Lateness, double Cost, List<CheckedWork> Work);
}
