namespace CMfgTwin.Core;

/// <summary>Recomputes a whole plan's objectives from its stated times, and checks its limits.</summary>
internal sealed class ObjectiveCheck(Scenario scenario, CheckSheet sheet)
{
    public Verdict Conclude()
    {
        var nominal = Outcomes(Level.Nominal, work => work.End);
        var level = scenario.LimitsAt;
        var limited = level == Level.Nominal ? nominal : Outcomes(level, new StretchedTimes(sheet, level).EndOf);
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
            foreach (var link in sheet.LinksInto(work))
                CheckLongestWait(link);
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
        work.IsFinished && !CheckSheet.Before(scenario.State.Now, work.End + sheet.Roads.TimeToComplete(work, Level.High));

    private double CostOfPiecesMade(CheckedWork work) =>
        work.Made is { } made
            ? made.Pieces * sheet.OptionsOf(work.Step).First(option => option.Service == made.Service).Offer.Cost.Nominal
            : 0;

    private void CheckLongestWait(CheckedLink link)
    {
        if (link.User.ShareMade > 0)
            return;
        var (maker, waited) = (link.Maker, link.User.Start - link.Maker.End);
        if (maker.Step.MaxWait is { } most && CheckSheet.Before(maker.End + most, link.User.Start))
            sheet.Report("limit", link.User, $"starts {waited} after {maker} ends, whose max_wait is {most}");
    }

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

    private List<Outcome> Outcomes(Level level, Func<CheckedWork, double> endOf) =>
        [
            .. sheet
                .Past.Concat(sheet.Listed)
                .GroupBy(work => work.Order.Id)
                .Select(steps =>
                {
                    var order = steps.First().Order;
                    Level LevelOfLastTrip(CheckedWork work) => IsOver(work) ? Level.Nominal : level;
                    var completion = steps.Max(work => endOf(work) + sheet.Roads.TimeToComplete(work, LevelOfLastTrip(work)));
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
                        + CostOfPiecesMade(work)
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
        var makespan = outcomes.Select(outcome => outcome.Completion).Append(0).Max();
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
            .SelectMany(work => BusyTimesOf(work, level))
            .ToLookup(entry => entry.Service.Id, entry => entry.Time);
        double BusyTimeOf(Service service) =>
            busy[service.Id].Sum() + sheet.Turns.Start.SetupTimeUnderWay.GetValueOrDefault(service.Id);
        var loads = scenario
            .Services.Select(service =>
                service.Load + ((service.Available ?? makespan) is > 0 and var time ? BusyTimeOf(service) / time : 0)
            )
            .ToList();
        return loads.Count < 2 ? 0 : MathNet.Numerics.Statistics.Statistics.Variance(loads);
    }

    /// <summary>A batch keeps its unit busy once. Helpers are busy for as long as they work.</summary>
    private static IEnumerable<(Service Service, double Time)> BusyTimesOf(CheckedWork work, Level level)
    {
        var setup = work.Setup?.Time.At(level) ?? 0;
        return work
            .HeldUnits.Select(held => (held.Service, work.BatchTimeAt(level) + setup))
            .Concat(work.SetupCrews[0].Select(helper => (helper, setup)));
    }

    private sealed record Outcome(Order Order, double Completion, double Lateness, double Cost, List<CheckedWork> Work);
}
