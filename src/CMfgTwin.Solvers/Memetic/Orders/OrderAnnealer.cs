namespace CMfgTwin.Solvers;

/// <summary>
/// Improves a list of orders by simulated annealing. It sweeps along the list, so that the orders before a move stay
/// placed, and gives a move up once the orders after it show that it will not pay.
/// </summary>
internal sealed class OrderAnnealer
{
    /// <summary>On average. Each position is placed once more for them, which is then a small part of the work.</summary>
    private const int MovesPerPosition = 4;

    /// <summary>The last temperature as a share of the first.</summary>
    private const double LastShareOfHeat = 0.15;

    /// <summary>The makespan is set by one order, and suffers from far smaller losses than a sum does.</summary>
    private const double MakespanSensitivity = 0.04;

    /// <summary>A move is given up no sooner than so many orders after its last change, when they could still gain so many usual steps.</summary>
    private const int LeastOrdersSeen = 5;
    private const double FirstHope = 4;

    /// <summary>In usual steps, what the far end of a move could still gain. Less gives up too many good moves in flow shops.</summary>
    private const double HopeForFarEnd = 0.6;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Tariff tariff;
    private readonly OrderDecoder decoder;
    private readonly Burdens burdens;
    private readonly RandomStream random;
    private readonly GapTable.Bookmark beforeMove;
    private readonly OrderList best;
    private readonly int[][] choicesOf;
    private readonly int[] trial;

    /// <summary>Per order, in the current list and in the trial.</summary>
    private readonly (double Completion, double Charge)[] outcomes;
    private readonly (double Completion, double Charge)[] trialOutcomes;

    /// <summary>Per position, the sum of the slopes of the orders from there on.</summary>
    private readonly double[] slopeFrom;

    /// <summary>Per position, the latest completion of the orders before it.</summary>
    private readonly double[] latestBefore;
    private int[] list = [];

    public OrderAnnealer(Workbench bench, Tariff tariff, OrderDecoder decoder, Burdens burdens)
    {
        (this.bench, problem, random) = (bench, bench.Problem, bench.Random);
        (this.tariff, this.decoder, this.burdens) = (tariff, decoder, burdens);
        var count = problem.Orders.Length;
        (beforeMove, best, trial) = (decoder.Table.NewBookmark(), new OrderList(problem), new int[count]);
        (outcomes, trialOutcomes) = (new (double, double)[count], new (double, double)[count]);
        (slopeFrom, latestBefore) = (new double[count + 1], new double[count + 1]);
        var choices = Enumerable.Range(0, problem.Choices.Count).ToLookup(choice => problem.Choices[choice].Order);
        choicesOf = [.. Enumerable.Range(0, count).Select(order => choices[order].ToArray())];
    }

    /// <summary>It spends the child's effort up to a share, and leaves the best in the list and in the decoder's routes.</summary>
    public void Improve(int[] orders, double until)
    {
        Begin(orders);
        var cooling = new Cooling(bench, until, burdens.UsualStep, LastShareOfHeat);
        var (score, bestScore) = (0.0, 0.0);
        for (var position = 0; cooling.GoesOn() && !(tariff.IsFlat && slopeFrom[0] == 0); position = (position + 1) % list.Length)
        {
            if (position == 0)
                decoder.Table.Clear();
            decoder.Table.Save(beforeMove);

            // A move goes with the first position that it changes, so the early positions have more.
            for (var moves = 1 + 2 * MovesPerPosition * (list.Length - position) / list.Length; moves > 0; moves--)
            {
                var temperature = cooling.Temperature * UsualRisePerTick();
                score += Try(position, allowed: Direction.Noise - temperature * Math.Log(random.Share()));
                if (score >= bestScore - Direction.Noise)
                    continue;
                bestScore = score;
                RememberAsBest();
            }

            decoder.Place(list[position]);
            bench.Charge(decoder.TakeWork());
        }

        best.Orders.CopyTo(list, 0);
        best.Branches.CopyTo(decoder.Routes.Branches, 0);
    }

    /// <summary>A move delays some of the late orders and speeds others, so its effect grows as the root of their number.</summary>
    private double UsualRisePerTick() =>
        Math.Sqrt(tariff.UsualSlope * (tariff.UsualSlope + slopeFrom[0] - tariff.MakespanSlope))
        + MakespanSensitivity * tariff.MakespanSlope;

    private void Begin(int[] orders)
    {
        list = orders;
        list.CopyTo(trial, 0);
        decoder.Table.Clear();
        foreach (var order in list)
            outcomes[order] = decoder.Place(order);
        SumUp();
        RememberAsBest();
    }

    private void RememberAsBest()
    {
        list.CopyTo(best.Orders, 0);
        decoder.Routes.Branches.CopyTo(best.Branches, 0);
    }

    private void SumUp()
    {
        slopeFrom[list.Length] = tariff.MakespanSlope;
        for (var position = list.Length - 1; position >= 0; position--)
        {
            var order = list[position];
            slopeFrom[position] = slopeFrom[position + 1] + tariff.UsualSlopeAt(order, outcomes[order].Completion);
        }

        for (var position = 0; position < list.Length; position++)
            latestBefore[position + 1] = Ticks.Later(latestBefore[position], outcomes[list[position]].Completion);
    }

    /// <summary>Tries a move that changes the list from a position on. Returns by how much it raised the score, if it was taken.</summary>
    private double Try(int position, double allowed)
    {
        var onlySwitches = problem.Choices.Count > 0 && random.Chance(0.2);
        var last = onlySwitches ? position : Shuffle(position);
        var (choice, branch) = SwitchBranch(trial[random.Chance(0.5) ? position : last], isSure: onlySwitches);
        if (last == position && choice == Problem.None)
            return 0;
        var rise = Measure(position, last, allowed);
        decoder.Table.Resume(beforeMove);
        var changed = position..(last + 1);
        if (rise > allowed)
        {
            list.AsSpan(changed).CopyTo(trial.AsSpan(changed));
            if (choice != Problem.None)
                decoder.Routes.Branches[choice] = branch;
            return 0;
        }

        trial.AsSpan(changed).CopyTo(list.AsSpan(changed));
        foreach (var order in list.AsSpan(position))
            outcomes[order] = trialOutcomes[order];
        SumUp();
        return rise;
    }

    /// <summary>Pulls an order up to a position, pushes the one there back, or swaps the two. Returns the last position that changed.</summary>
    private int Shuffle(int position)
    {
        // Most moves may go any distance. For the others, all scales of distance are equally likely.
        var room = list.Length - position;
        var distance = random.Chance(0.7) ? 1 + random.Below(room - 1) : (int)Math.Pow(room, random.Share());
        var last = position + Math.Min(room - 1, distance);
        var stretch = trial.AsSpan(position..(last + 1));
        var (first, other) = (stretch[0], stretch[^1]);
        if (random.Below(3) == 0)
        {
            (stretch[0], stretch[^1]) = (other, first);
        }
        else if (random.Chance(0.5))
        {
            stretch[..^1].CopyTo(stretch[1..]);
            stretch[0] = other;
        }
        else
        {
            stretch[1..].CopyTo(stretch);
            stretch[^1] = first;
        }

        return last;
    }

    /// <summary>Half of the time, gives an order another route or turns it down. Returns the choice and the branch that it had.</summary>
    private (int Choice, int Branch) SwitchBranch(int order, bool isSure)
    {
        if (choicesOf[order].Length == 0 || !(isSure || random.Chance(0.5)))
            return (Problem.None, 0);
        var choice = random.Pick(choicesOf[order]);
        var branch = decoder.Routes.Branches[choice];
        decoder.Routes.Branches[choice] = random.Other(branch, problem.Choices[choice].BranchCount);
        return (choice, branch);
    }

    /// <summary>By how much more work than before stands ahead of the orders between a move's two ends.</summary>
    private double DisplacedBurden(int position, int last)
    {
        var pulled = trial[position] == list[last] ? burdens.OfOrders[list[last]] : 0;
        var pushed = trial[last] == list[position] ? burdens.OfOrders[list[position]] : 0;
        return pulled - pushed;
    }

    /// <summary>
    /// By how much the trial raises the score; infinity if it is given up. The orders to come are expected to drift as
    /// the latest did, less a hope that shrinks as more are seen, and less the work that the move's far end gives back.
    /// </summary>
    private double Measure(int position, int last, double allowed)
    {
        var (rise, drift, latest, makespan) = (0.0, 0.0, latestBefore[position], latestBefore[^1]);
        var displaced = DisplacedBurden(position, last);
        for (var next = position; next < trial.Length; next++)
        {
            var order = trial[next];
            var (completion, charge) = trialOutcomes[order] = decoder.Place(order);
            rise += charge - outcomes[order].Charge;
            latest = Ticks.Later(latest, completion);
            if (next == position || next == last)
                continue;
            drift = (drift + completion - outcomes[order].Completion) / 2;
            var seen = next - (next > last ? last : position) - LeastOrdersSeen;
            if (seen < 0)
                continue;
            var hope = FirstHope * burdens.UsualStep / (seen + 1);
            var outlook = slopeFrom[next + 1] * (drift - hope);
            if (next < last)
                outlook -= slopeFrom[last + 1] * (displaced + HopeForFarEnd * burdens.UsualStep);
            if (rise + outlook > allowed)
                return double.PositiveInfinity;
        }

        return rise + tariff.MakespanSlope * (latest - makespan);
    }
}
