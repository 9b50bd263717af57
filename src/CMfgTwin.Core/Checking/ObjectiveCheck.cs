namespace CMfgTwin.Core;

/// <summary>Recomputes a whole plan's objectives from its stated times, and checks its limits.</summary>
internal sealed class ObjectiveCheck(Scenario scenario, CheckSheet sheet)
{
    public Verdict Conclude()
    {
        var nominal = Outcomes(Level.Nominal, work => work.End);
        var level = scenario.LimitsAt;
        var limited = level == Level.Nominal ? nominal : Outcomes(level, EndsAt(level));
        foreach (var (objective, limit) in scenario.Limits)
            Require($"limits.{objective.Name()}", objective, ValueOf(objective, limited, level), limit);

        // No plan can mend what an order that is complete has missed.
        foreach (var (order, completion, _, cost, work) in limited.Where(outcome => !outcome.Work.TrueForAll(IsOver)))
        {
            Require($"orders[{order.Id}].deadline", Objective.Makespan, completion, order.Deadline);
            Require($"orders[{order.Id}].budget", Objective.Cost, cost, order.Budget);
            Require(
                $"orders[{order.Id}].min_quality",
                Objective.Quality,
                work.Average(step => step.Offer.Quality),
                order.MinQuality
            );
            Require(
                $"orders[{order.Id}].min_reliability",
                Objective.Reliability,
                work.Average(step => step.Offer.Reliability),
                order.MinReliability
            );
        }

        foreach (var work in sheet.Listed)
        {
            if (SequenceCheck.PinOf(scenario, work) is var (position, start) && !CheckSheet.Same(work.Start, start))
                sheet.Report("limit", $"pins[{position}].start is {start}, but {work} starts at {work.Start}", work.Index);
        }

        return new Verdict(
            sheet.Findings,
            scenario.ReportedObjectives.ToDictionary(
                objective => objective,
                objective => Rounding.Tidy(ValueOf(objective, nominal, Level.Nominal))
            )
        );
    }

    /// <summary>Whether a step is finished, and its part has had all the time that it could need to reach the destination.</summary>
    private bool IsOver(CheckedWork work) =>
        work.IsFinished && !CheckSheet.Before(scenario.State.Now, work.End + TimeOf(sheet.Roads.ToDestination(work), Level.High));

    private void Require(string key, Objective objective, double value, double? limit)
    {
        if (
            limit is not { } bound
            || !(objective.MoreIsBetter() ? CheckSheet.Before(value * 1000, bound * 1000) : CheckSheet.Before(bound, value))
        )
        {
            return;
        }

        sheet.Report("limit", $"{key} is {bound}, but the plan has {value}: it misses by {Math.Abs(value - bound)}");
    }

    /// <summary>With longer times, operations keep their turns and start no earlier than stated.</summary>
    private Func<CheckedWork, double> EndsAt(Level level)
    {
        var ends = sheet.Past.Concat(sheet.Listed).ToDictionary(work => work, work => work.End);
        var (moved, rounds) = (true, 0);
        while (moved && rounds++ <= ends.Count)
        {
            moved = false;
            foreach (var turns in sheet.Turns.ByService)
            {
                var free = Array.ConvertAll(sheet.Turns.UnitsOf(turns.Key), unit => unit.Free);
                foreach (var work in turns)
                {
                    var unit = turns.Key.Setups.Count > 0 ? work.Unit - 1 : free.IndexOf(free.Min());
                    var start = sheet
                        .Predecessors(work)
                        .Select(before => ends[before] + TimeOf(sheet.Roads.Between(before.Place, work.Place), level))
                        .Append(sheet.ReleaseOf(work.Order) + TimeOf(sheet.Roads.FromOrigin(work), level))
                        .Append(work.Hours.After(free[unit], work.Setup?.Time.At(level) ?? 0))
                        .Append(work.Start)
                        .Max();
                    free[unit] = work.EndAfter(work.FirstStart(start), work.TimeAt(level));
                    (ends[work], moved) = (free[unit], moved || free[unit] != ends[work]);
                }
            }
        }

        return work => ends[work];
    }

    private List<Outcome> Outcomes(Level level, Func<CheckedWork, double> endOf) =>
        [
            .. sheet
                .Past.Concat(sheet.Listed)
                .GroupBy(work => work.Order.Id)
                .Select(steps =>
                {
                    var order = steps.First().Order;
                    Level LevelOfLastTrip(CheckedWork work) => IsOver(work) ? Level.Nominal : level;
                    var completion = steps.Max(work =>
                        endOf(work) + TimeOf(sheet.Roads.ToDestination(work), LevelOfLastTrip(work))
                    );
                    var lateness =
                        (order.Due ?? order.Deadline) is { } due && CheckSheet.Before(due, completion) ? completion - due : 0;
                    var trips = steps
                        .Where(work => work.PastLength is null)
                        .SelectMany(work =>
                            sheet
                                .Predecessors(work)
                                .Select(before => sheet.Roads.Between(before.Place, work.Place))
                                .Append(sheet.Roads.FromOrigin(work))
                        );
                    var cost = steps.Sum(work =>
                        work.Offer.Cost.At(work.IsFinished ? Level.Nominal : level) * work.Pieces
                        + work.Offer.FixedCost
                        + (work.Setup?.Cost.At(level) ?? 0)
                        + (sheet.Roads.ToDestination(work)?.Cost.At(LevelOfLastTrip(work)) ?? 0)
                    );
                    return new Outcome(
                        order,
                        completion,
                        lateness,
                        cost + trips.Sum(trip => trip?.Cost.At(level) ?? 0) + lateness * order.LateCost,
                        [.. steps]
                    );
                }),
        ];

    private double ValueOf(Objective objective, List<Outcome> outcomes, Level level)
    {
        var makespan = outcomes.Select(outcome => outcome.Completion).DefaultIfEmpty().Max();
        double MeanRating(Func<Offer, double> rating) =>
            outcomes.Select(outcome => outcome.Work.Average(work => rating(work.Offer))).DefaultIfEmpty(1).Average();
        return objective switch
        {
            Objective.Makespan => makespan,
            Objective.Cost => outcomes.Sum(outcome => outcome.Cost)
                + scenario.Orders.Where(sheet.IsDeclined).Sum(order => order.DeclineCost ?? 0),
            Objective.FlowTime => outcomes
                .Where(outcome => outcome.Order.MadeFor is null)
                .Select(outcome => outcome.Order.Weight * (outcome.Completion - outcome.Order.Release))
                .DefaultIfEmpty()
                .Average(),
            Objective.Tardiness => outcomes.Sum(outcome => outcome.Order.Weight * outcome.Lateness),
            Objective.LateOrders => outcomes.Count(outcome => outcome.Lateness > 0),
            Objective.Quality => MeanRating(offer => offer.Quality),
            Objective.Reliability => MeanRating(offer => offer.Reliability),
            Objective.Flexibility => MeanRating(offer => offer.Flexibility),
            Objective.LoadBalance => VarianceOfLoads(makespan, level),
            _ => 0,
        };
    }

    private double VarianceOfLoads(double makespan, Level level)
    {
        var busy = sheet
            .Past.Concat(sheet.Listed)
            .ToLookup(work => work.Service.Id, work => work.TimeAt(level) + (work.Setup?.Time.At(level) ?? 0));
        double BusyTimeOf(Service service) =>
            busy[service.Id].Sum() + sheet.Turns.SetupTimeUnderWay.GetValueOrDefault(service.Id);
        var loads = scenario
            .Services.Select(service =>
                service.Load + ((service.Available ?? makespan) is > 0 and var time ? BusyTimeOf(service) / time : 0)
            )
            .ToList();
        return loads.Count < 2 ? 0 : MathNet.Numerics.Statistics.Statistics.Variance(loads);
    }

    private static double TimeOf(Trip? trip, Level level) => trip?.Time.At(level) ?? 0;

    private sealed record Outcome(Order Order, double Completion, double Lateness, double Cost, List<CheckedWork> Work);
}
