namespace CMfgTwin.Solvers;

/// <summary>Finds a plan by the order of the orders: it takes the best list that rules and a beam give, and anneals that.</summary>
internal sealed class OrderSearch
{
    /// <summary>Gaps are left unfilled where the plan then takes no more than so many times as long.</summary>
    private const double LeastGainFromGaps = 1.08;

    /// <summary>The beam keeps a number for each two orders.</summary>
    private const int MostOrdersInBeam = 1000;

    /// <summary>The share of the effort that beams get, and how many are tried at most.</summary>
    private const double BeamShare = 0.15;
    private const int MostBeams = 12;

    /// <summary>The values to try, of <see cref="OrderDecoder.Thrift"/> and of the beam's pressure.</summary>
    private static readonly double[] Thrifts = [0, 0.3, 3];
    private static readonly double[] Pressures = [0.5, 1, 0.15];

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Tariff tariff;
    private readonly OrderDecoder decoder;
    private readonly OrderAnnealer annealer;
    private readonly Burdens burdens;
    private readonly int[] candidate;
    private readonly Solution solution;

    /// <summary>Per position, of the list that was placed last.</summary>
    private readonly double[] completions;
    private OrderBeam? beam;
    private double bestScore;

    public OrderSearch(Workbench bench, Tariff tariff)
    {
        (this.bench, problem, this.tariff) = (bench, bench.Problem, tariff);
        decoder = new OrderDecoder(problem, bench.Graph.Times, tariff);
        burdens = new Burdens(problem, bench.Graph.Times);
        annealer = new OrderAnnealer(bench, tariff, decoder, burdens);
        candidate = new int[problem.Orders.Length];
        completions = new double[problem.Orders.Length];
        solution = new Solution(problem);
    }

    /// <summary>It spends the child's effort up to a share. A list that is not filled yet is begun here.</summary>
    public void Improve(OrderList list, double until)
    {
        tariff.Follow(bench.Direction);
        if (!list.IsFilled)
            Begin(list, until);
        (decoder.Table.FillsGaps, decoder.Thrift) = (list.FillsGaps, list.Thrift);
        list.Branches.CopyTo(decoder.Routes.Branches, 0);
        bestScore = ScoreOf(list.Orders);
        if (list is { FillsGaps: false, BeamsHelp: true, Orders.Length: <= MostOrdersInBeam })
        {
            var before = bestScore;
            TryBeams(list.Orders, until: bench.Progress + BeamShare * (until - bench.Progress));
            list.BeamsHelp = bestScore < before;
        }

        annealer.Improve(list.Orders, until);
        decoder.Routes.Branches.CopyTo(list.Branches, 0);
        ScoreOf(list.Orders);
        decoder.Export(list.Orders, solution);
        bench.Evaluate(solution);
    }

    private void Begin(OrderList list, double until)
    {
        var rules = new OrderRules(problem, burdens, tariff);
        for (var choice = 0; choice < list.Branches.Length; choice++)
            list.Branches[choice] = decoder.Routes.Branches[choice] = problem.Choices[choice].Planned;
        (decoder.Table.FillsGaps, decoder.Thrift, list.Thrift) = (true, 1, 1);
        bestScore = double.PositiveInfinity;
        for (var rule = 0; rule < OrderRules.Count && (rule == 0 || bench.MayGoOn(until)); rule++)
        {
            bench.Charge(rules.Fill(candidate, rule));
            Challenge(list.Orders);
            if (tariff.CountsLateOrders && bench.MayGoOn(until))
            {
                PutLateOrdersLast();
                Challenge(list.Orders);
            }
        }

        list.Orders.CopyTo(candidate, 0);
        foreach (var thrift in Thrifts)
        {
            decoder.Thrift = thrift;
            if (bench.MayGoOn(until) && Challenge(list.Orders))
                list.Thrift = thrift;
        }

        decoder.Thrift = list.Thrift;
        var withGaps = LengthOf(list.Orders);
        decoder.Table.FillsGaps = false;
        list.FillsGaps = LengthOf(list.Orders) > LeastGainFromGaps * withGaps;
        list.IsFilled = true;
    }

    /// <summary>An order that is late anyway should not make others late. Those of the candidate go to its end.</summary>
    private void PutLateOrdersLast()
    {
        var (before, late, kept) = (decoder.Table.NewBookmark(), new List<int>(), 0);
        decoder.Table.Clear();
        foreach (var order in candidate)
        {
            decoder.Table.Save(before);
            if (decoder.Place(order).Completion > problem.Orders[order].Order.Due)
            {
                decoder.Table.Resume(before);
                late.Add(order);
            }
            else
            {
                candidate[kept++] = order;
            }
        }

        late.CopyTo(candidate, kept);
        bench.Charge(decoder.TakeWork());
    }

    /// <summary>Narrow beams show which prices suit the shop. Then each is twice as wide as the last.</summary>
    private void TryBeams(int[] orders, double until)
    {
        beam ??= new OrderBeam(bench, tariff, decoder, burdens);
        var (bestPressure, leastScore) = (Pressures[0], double.PositiveInfinity);
        for (var round = 0; bench.MayGoOn(until); round++)
        {
            var pressure = round < Pressures.Length ? Pressures[round] : bestPressure;
            ScoreOf(orders);
            beam.Learn(orders, completions, pressure);
            if (round > MostBeams || !beam.TryFill(candidate, width: 2 << Math.Max(0, round - Pressures.Length + 1), until))
                return;
            if (ScoreOf(candidate) is var score && score < leastScore)
                (bestPressure, leastScore) = (pressure, score);
            Challenge(orders);
        }
    }

    /// <summary>The candidate replaces a list if it is the best so far.</summary>
    private bool Challenge(int[] orders)
    {
        var score = ScoreOf(candidate);
        if (score >= bestScore)
            return false;
        bestScore = score;
        candidate.CopyTo(orders, 0);
        return true;
    }

    private double LengthOf(int[] orders)
    {
        ScoreOf(orders);
        return completions.Max() - problem.Now;
    }

    private double ScoreOf(int[] orders)
    {
        var (score, makespan) = (0.0, 0.0);
        decoder.Table.Clear();
        for (var position = 0; position < orders.Length; position++)
        {
            var (completion, charge) = decoder.Place(orders[position]);
            completions[position] = completion;
            (score, makespan) = (score + charge, Ticks.Later(makespan, completion));
        }

        bench.Charge(decoder.TakeWork());
        return score + tariff.MakespanSlope * makespan;
    }
}
