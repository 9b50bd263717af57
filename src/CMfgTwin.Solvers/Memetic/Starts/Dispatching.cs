namespace CMfgTwin.Solvers;

/// <summary>How a dispatcher weighs what it sees. The first two are in usual steps.</summary>
/// <param name="LookAhead">How much slack takes most of a step's priority away.</param>
/// <param name="Patience">The same for a set-up, or a wait for the part.</param>
/// <param name="Queueing">How many times their work an order's later steps are expected to take.</param>
/// <param name="Noise">By how much, at most, chance multiplies an order's priority, as a logarithm.</param>
internal readonly record struct Temperament(double LookAhead, double Patience, double Queueing, double Noise = 0)
{
    /// <summary>A fair first try on machining and coating plants alike.</summary>
    public static Temperament Usual => new(LookAhead: 4, Patience: 0.3, Queueing: 2);

    /// <summary>No values suit every shop, so each is drawn from all scales that suit some.</summary>
    public static Temperament Draw(RandomStream random, double noise) =>
        new(Math.Pow(2, random.Between(0, 7)), Math.Pow(2, random.Between(-4, 1)), random.Between(1, 4), noise);

    /// <summary>Some share of the way to another, on the scales on which they are drawn.</summary>
    public Temperament Towards(Temperament other, double share) =>
        new(
            LookAhead * Math.Pow(other.LookAhead / LookAhead, share),
            Patience * Math.Pow(other.Patience / Patience, share),
            double.Lerp(Queueing, other.Queueing, share),
            Noise
        );
}

/// <summary>
/// Builds a plan as a dispatcher would, by the rule of apparent tardiness cost with set-ups (Lee, Bhaskaran and Pinedo,
/// 1997): a free unit takes the step with the most slope for its time, discounted by its slack and by the idling that it needs.
/// </summary>
internal sealed class Dispatching
{
    /// <summary>Beyond some slack, one order without hurry is as good as another. This keeps their other merits from being rounded away.</summary>
    private const double MostDiscount = 1000;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly OpenTimes times;
    private readonly Tariff tariff;
    private readonly double[] durations;

    /// <summary>Per step, by the clock: the least work that follows it in its order.</summary>
    private readonly double[] workAfter;

    /// <summary>Per step, by the clock: its time under its quickest option.</summary>
    private readonly double[] leastTime;
    private readonly double usualStep;

    /// <summary>Per lane, the steps that it could take. Some may have gone elsewhere since.</summary>
    private readonly List<Candidate>[] waiting;

    /// <summary>Per lane, by the clock: it starts nothing sooner.</summary>
    private readonly double[] nextTurn;
    private readonly OpenTimetable table;
    private readonly double[] orderMerit;

    /// <summary>Per order, from when its completion is charged.</summary>
    private readonly double[] orderDate;
    private readonly int[] options;

    /// <summary>Per step, its predecessors that are not placed. None, once the step has been offered.</summary>
    private readonly int[] waitingFor;

    /// <summary>It is made once, since a lambda at the call would allocate for each step that is placed.</summary>
    private readonly Predicate<Candidate> isPlaced;
    private Temperament temperament;
    private int placed;

    public Dispatching(Workbench bench, Tariff tariff)
    {
        (this.bench, problem, times, this.tariff) = (bench, bench.Problem, bench.Graph.Times, tariff);
        durations = problem.Nominal.Duration;
        (workAfter, leastTime) = (new double[problem.StepCount], new double[problem.StepCount]);
        (options, waitingFor) = (new int[problem.StepCount], new int[problem.StepCount]);
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            leastTime[step] = problem.OptionsOf(step).Min(option => durations[option] * times.Stretch[option]);
            foreach (var successor in problem.Arcs.After(step))
                workAfter[step] = Math.Max(workAfter[step], leastTime[successor] + workAfter[successor]);
        }

        usualStep = Math.Max(1, leastTime.Average());
        waiting = Array.ConvertAll(problem.Model.Network.Lanes, _ => new List<Candidate>());
        nextTurn = new double[waiting.Length];
        table = new OpenTimetable(problem, times, options);
        (orderMerit, orderDate) = (new double[problem.Orders.Length], new double[problem.Orders.Length]);
        isPlaced = candidate => options[candidate.Step] != Problem.None;
    }

    /// <summary>
    /// It keeps the solution's branches and so many of its first steps, which must begin with the frozen ones, and sets all
    /// else. It gives up once a share of the child's effort is spent.
    /// </summary>
    public bool TryBuild(Solution solution, Temperament given, int kept, double until)
    {
        Reset(given);
        foreach (var step in problem.Frozen)
            PlaceWithoutUnit(solution, step, problem.FirstOption[step]);
        while (placed < kept)
            Keep(solution, solution.Sequence[placed]);
        bench.Charge(kept);
        foreach (var step in solution.Sequence.AsSpan(0, placed))
        {
            foreach (var successor in problem.Arcs.After(step))
                waitingFor[successor]--;
        }

        for (var step = 0; step < problem.StepCount; step++)
        {
            if (waitingFor[step] == 0)
                Offer(solution, step);
        }

        while (placed < problem.StepCount && bench.MayGoOn(until))
            Serve(solution, SoonestLane());
        return placed == problem.StepCount;
    }

    private void Reset(Temperament given)
    {
        (temperament, placed) = (given, 0);
        table.Clear();
        Array.Fill(nextTurn, Ticks.Never);
        Array.Fill(options, Problem.None);
        Array.ForEach(waiting, candidates => candidates.Clear());
        for (var step = 0; step < problem.StepCount; step++)
            waitingFor[step] = problem.Arcs.Before(step).Length;
        for (var order = 0; order < orderMerit.Length; order++)
        {
            var slope = tariff.SlopeAt(order, double.MaxValue) + tariff.MakespanSlope / orderMerit.Length;
            orderMerit[order] = Math.Log(slope + double.Epsilon) + given.Noise * bench.Random.Share();
            orderDate[order] = tariff.SlopeAt(order, 0) > 0 ? 0 : Math.Min(tariff.DateOf(order), double.MaxValue);
        }

        if (problem.IsCoupled)
            PassOnHaste();
    }

    /// <summary>An order is as pressing as any that awaits it. Those stand behind it.</summary>
    private void PassOnHaste()
    {
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                var (order, awaited) = (problem.OrderOf[step], problem.OrderOf[predecessor]);
                orderMerit[awaited] = Math.Max(orderMerit[awaited], orderMerit[order]);
                orderDate[awaited] = Math.Min(orderDate[awaited], orderDate[order]);
            }
        }
    }

    private void Keep(Solution solution, int step)
    {
        var option = problem.Choices.Takes(solution, step) ? solution.Options[step] : problem.SkipOf(step);
        if (problem.IsSkip(option))
            PlaceWithoutUnit(solution, step, option);
        else
            Start(solution, step, option, FirstFree(problem.LaneOf[option]), table.Ends.ReadyTime(step, option));
    }

    private void Start(Solution solution, int step, int option, int unit, double ready)
    {
        table.Append(unit, step, option, table.EndOn(unit, step, option, ready));
        Record(solution, step);
    }

    private void PlaceWithoutUnit(Solution solution, int step, int option)
    {
        options[step] = option;
        table.Ends.TimeWithoutUnit(step);
        Record(solution, step);
    }

    private int SoonestLane()
    {
        var soonest = 0;
        for (var lane = 1; lane < nextTurn.Length; lane++)
            soonest = nextTurn[lane] < nextTurn[soonest] ? lane : soonest;
        return soonest;
    }

    /// <summary>A step whose predecessors are placed waits at each lane that can do it.</summary>
    private void Offer(Solution solution, int step)
    {
        if (options[step] != Problem.None)
            return;
        waitingFor[step] = Problem.None;
        if (!problem.Choices.Takes(solution, step))
        {
            PlaceWithoutUnit(solution, step, problem.SkipOf(step));
            ReleaseSuccessors(solution, step);
            return;
        }

        var order = problem.OrderOf[step];
        var toFinish = temperament.Queueing * workAfter[step];
        var wanted = problem.Steps[step].Step.Pin?.Start ?? orderDate[order] - leastTime[step] - toFinish;
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var (lane, ready) = (problem.LaneOf[option], table.Ends.ReadyTime(step, option));
            var time = durations[option] * times.Stretch[option];

            // Work on a slow service is time lost, like idling; and the work to come is a burden like the step's own.
            var burden = time + workAfter[step] / 2 + usualStep / 8;
            var merit = orderMerit[order] - Math.Log(burden) - (time - leastTime[step]) / (temperament.Patience * usualStep);
            waiting[lane].Add(new Candidate(step, option, ready, wanted, merit));
            var open = Ticks.Later(ready, table.FreeTimeOf(FirstFree(lane)));
            var earliest = times.IsInstant(option) ? times.ClockEnd(option, open) : times.ClockStart(option, open);
            nextTurn[lane] = Math.Min(nextTurn[lane], earliest);
        }
    }

    /// <summary>Lets a lane take a step, unless it turns out that its turn has not come.</summary>
    private void Serve(Solution solution, int lane)
    {
        var candidates = waiting[lane];
        candidates.RemoveAll(isPlaced);
        bench.Charge(1 + (candidates.Count + nextTurn.Length / 4) / 4);
        var (unit, firstReady) = (FirstFree(lane), Ticks.Never);
        foreach (var candidate in candidates)
            firstReady = double.MinNative(firstReady, candidate.Ready);
        var open = Ticks.Later(firstReady, table.FreeTimeOf(unit));
        var (now, expected) = (candidates.Count > 0 ? times.ClockStart(candidates[0].Option, open) : Ticks.Never, nextTurn[lane]);
        var (instant, itsTime) = SoonestInstant(candidates, unit);
        nextTurn[lane] = Math.Min(now, itsTime);
        if (nextTurn[lane] > expected)
            return;

        var (step, option, ready) = itsTime < now ? instant : Choose(candidates, unit, open, now);
        Start(solution, step, option, unit, ready);
        ReleaseSuccessors(solution, step);
    }

    /// <summary>A step of no length need not wait for the lane to open. Its time is by the clock, and never if there is none.</summary>
    private ((int Step, int Option, double Ready) Instant, double Time) SoonestInstant(List<Candidate> candidates, int unit)
    {
        var (soonest, least) = ((0, 0, 0.0), Ticks.Never);
        for (var index = 0; times.HasInstants && index < candidates.Count; index++)
        {
            var (step, option, ready, _, _) = candidates[index];
            if (!times.IsInstant(option))
                continue;
            var time = table.ClockEndOn(unit, step, option, table.EndOn(unit, step, option, ready));
            if (time < least)
                (soonest, least) = ((step, option, ready), time);
        }

        return (soonest, least);
    }

    private (int Step, int Option, double Ready) Choose(List<Candidate> candidates, int unit, double open, double now)
    {
        var perSlack = 1 / (temperament.LookAhead * usualStep);
        var perIdle = times.Stretch[candidates[0].Option] / (temperament.Patience * usualStep);
        var (best, most) = ((0, 0, 0.0), double.NaN);
        foreach (var (step, option, ready, wanted, merit) in candidates)
        {
            var start = table.TurnOn(unit, step, ready);
            var forSlack = double.MinNative(MostDiscount, Ticks.Later(0, wanted - now) * perSlack);
            var priority = merit - forSlack - (start - open) * perIdle;
            if (!(priority <= most))
                (best, most) = ((step, option, ready), priority);
        }

        return best;
    }

    private void Record(Solution solution, int step)
    {
        solution.Options[step] = problem.IsSkip(options[step]) ? problem.FirstOption[step] : options[step];
        solution.Sequence[placed++] = step;
    }

    private void ReleaseSuccessors(Solution solution, int step)
    {
        foreach (var successor in problem.Arcs.After(step))
        {
            if (--waitingFor[successor] == 0)
                Offer(solution, successor);
        }
    }

    private int FirstFree(int lane) => table.FirstFree(problem.Model.Network.Lanes[lane]);

    /// <summary>A step under one option. It is ready in open time, and wanted by the clock.</summary>
    private readonly record struct Candidate(int Step, int Option, double Ready, double Wanted, double Merit);
}
