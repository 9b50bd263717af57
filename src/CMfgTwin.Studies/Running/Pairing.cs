namespace CMfgTwin.Studies;

/// <summary>
/// The differences between candidates, future by future. Intervals are Student's, widened on the side of a long tail.
/// The error rate is shared equally among all pairs and all the times that the study looks at them (Bonferroni).
/// </summary>
internal sealed class Pairing
{
    public const double ErrorRate = 0.05;
    public const string Utility = "utility";

    /// <summary>With more candidates, only the criterion is paired.</summary>
    private const int MostForAllKpis = 16;

    /// <summary>With one plan, the utility's scale is settled on at most so many futures, whose rows wait for it in memory.</summary>
    private const int MostFuturesForScale = 20_000;
    private const int Criterion = 0;
    private const int Unfinished = 1;

    private static readonly HashSet<string> Shares =
    [.. Enum.GetValues<Kpi>().Where(KpiFacts.MoreIsBetter).Select(Names.Name)];

    private readonly Kpi[] kpis;
    private readonly int count;
    private readonly double error;
    private readonly double sign;
    private readonly long futuresNeeded;

    /// <summary>Each is a weighted sum of a row's KPIs.</summary>
    private readonly (string Name, (int Column, double Factor)[] Terms)[] measures;

    /// <summary>For each candidate: its own criterion, and its measures less those of each candidate before it.</summary>
    private readonly Moments[] own;
    private readonly Moments[][] differences;
    private readonly (long First, double[][] Values)?[] latest;
    private readonly Dictionary<long, double> criticalValues = [];

    /// <summary>Null once the utility has its scale.</summary>
    private (UtilityScale Scale, List<(Chunk Chunk, double[] Rows)> HeldBack)? unsettled;

    public Pairing(StudyWork work, IReadOnlyList<Plan> front, int looks, long futuresNeeded)
    {
        this.futuresNeeded = futuresNeeded;
        (kpis, count) = (work.Kpis, work.Candidates.Count);
        (string, (int, double)[]) Plain(Kpi kpi) => (kpi.Name(), [(Array.IndexOf(kpis, kpi), 1)]);

        var isOnePlan = work.Candidates.DistinctBy(candidate => candidate.Number).Count() == 1;
        var scale = new UtilityScale(front, weighsChanges: isOnePlan);
        var isByUtility = (isOnePlan ? scale.Weights.Count : front[0].Problem.Objectives.Length) > 1;
        var weighted = scale.Weights[0].Objective;
        measures =
        [
            isByUtility ? (Utility, scale.Terms(kpis, _ => 0)) : Plain(weighted.ToKpi()),
            Plain(Kpi.Unfinished),
            .. kpis.Where(kpi => count <= MostForAllKpis && kpi != Kpi.Unfinished && (isByUtility || kpi != weighted.ToKpi()))
                .Select(Plain),
        ];
        sign = isByUtility ? -1 : weighted.Sign();
        unsettled = isByUtility && isOnePlan ? (scale, []) : null;
        error = ErrorRate / Math.Max(1, count * (count - 1) / 2) / looks;
        own = new Moments[count];
        latest = new (long, double[][])?[count];
        differences = [.. Enumerable.Range(0, count).Select(candidate => new Moments[candidate * measures.Length])];
    }

    /// <summary>The chunks of one range must come together, in the order of their candidates.</summary>
    public void Add(Chunk chunk, double[] rows)
    {
        if (unsettled is var (_, heldBack) && chunk.First < MostFuturesForScale)
        {
            heldBack.Add((chunk, rows));
            return;
        }

        SettleScale();
        var values = Array.ConvertAll(measures, _ => new double[chunk.Count]);
        for (var measure = 0; measure < measures.Length; measure++)
        {
            foreach (var (column, factor) in measures[measure].Terms)
            {
                for (var row = 0; row < chunk.Count; row++)
                    values[measure][row] += factor * rows[row * kpis.Length + column];
            }
        }

        latest[chunk.Candidate] = (chunk.First, values);
        var scratch = new double[chunk.Count];
        own[chunk.Candidate] = Moments.Merge(own[chunk.Candidate], Less(values[Criterion], new double[chunk.Count], scratch));
        for (var other = 0; other < chunk.Candidate; other++)
        {
            if (latest[other] is not var (first, theirs) || first != chunk.First)
                continue;
            for (var measure = 0; measure < measures.Length; measure++)
            {
                Pair(chunk.Candidate, other, measure) = Moments.Merge(
                    Pair(chunk.Candidate, other, measure),
                    Less(values[measure], theirs[measure], scratch)
                );
            }
        }
    }

    /// <summary>Leaving fewer orders unfinished counts before the criterion.</summary>
    public bool Beats(int first, int second)
    {
        var unfinished = Between(first, second, Unfinished);
        if (unfinished.N < futuresNeeded)
            return false;
        var criterion = Between(first, second, Criterion);
        return unfinished.CiHigh < 0 || (unfinished.Mean <= 0 && sign * (sign > 0 ? criterion.CiHigh : criterion.CiLow) < 0);
    }

    public Ranking Rank(IReadOnlyCollection<int> remaining, long futures, Func<int, double?> meanUnfinished)
    {
        SettleScale();
        var leader = remaining.MinBy(candidate =>
            (meanUnfinished(candidate), own[candidate].Count > 0 ? Rounding.Tidy(sign * own[candidate].Mean) : double.MaxValue)
        );
        return new Ranking(
            measures[Criterion].Name,
            ErrorRate,
            leader,
            [
                .. Enumerable
                    .Range(0, count)
                    .Where(other => other != leader)
                    .Select(other => new Rival(
                        other,
                        !remaining.Contains(other) || Beats(leader, other),
                        measures
                            .Index()
                            .ToDictionary(measure => measure.Item.Name, measure => Between(other, leader, measure.Index))
                    )),
            ]
        )
        {
            ReplicationsNeeded = futures < futuresNeeded ? futuresNeeded : null,
        };
    }

    /// <summary>The first's KPI less the second's. It must be one that is paired.</summary>
    public Difference Between(int first, int second, Kpi kpi) =>
        Between(first, second, Array.FindIndex(measures, measure => measure.Name == kpi.Name()));

    private Difference Between(int first, int second, int measure)
    {
        SettleScale();
        var (pair, direction) = first > second ? (Pair(first, second, measure), 1) : (Pair(second, first, measure), -1);
        if (pair.Count < 2)
            return new Difference(pair.Count, pair.Count == 0 ? null : Rounding.Tidy(direction * pair.Mean), null, null);

        // Where orders stay unfinished, two tests can name a winner, and they share the error.
        var tests = Pair(Math.Max(first, second), Math.Min(first, second), Unfinished).Squares > 0 ? 2 : 1;
        if (!criticalValues.TryGetValue(2 * pair.Count + tests, out var critical))
            criticalValues[2 * pair.Count + tests] = critical = CriticalValues.Student(pair.Count - 1, error / tests);
        var (below, above) = pair.Margins(critical);

        // Two shares differ by 1 at most.
        var limit = Shares.Contains(measures[measure].Name) ? 1 : double.PositiveInfinity;
        double End(double difference) => Rounding.Tidy(direction * Math.Clamp(difference, -limit, limit));
        var (one, other) = (End(pair.Mean - below), End(pair.Mean + above));
        return new Difference(pair.Count, Rounding.Tidy(direction * pair.Mean), Math.Min(one, other), Math.Max(one, other));
    }

    /// <summary>
    /// Policies can lie much further apart than the plans of the front, and an objective would then outgrow its weight.
    /// So its range is at least the spread of the policies' means, in the futures that have been held back.
    /// </summary>
    private void SettleScale()
    {
        if (unsettled is not var (scale, heldBack))
            return;
        unsettled = null;
        double SpreadOf(int column)
        {
            var means = heldBack
                .GroupBy(entry => entry.Chunk.Candidate, entry => entry.Rows)
                .Select(chunks => chunks.SelectMany(rows => rows.Where((_, index) => index % kpis.Length == column)))
                .Select(values => values.Where(double.IsFinite).Select(value => (double?)value).Average())
                .ToList();
            return means.Max() - means.Min() ?? 0;
        }

        measures[Criterion].Terms = scale.Terms(kpis, SpreadOf);
        heldBack.ForEach(entry => Add(entry.Chunk, entry.Rows));
    }

    /// <summary>Futures in which either has no value are left out, and differences that are only rounding count as none.</summary>
    private static Moments Less(double[] ours, double[] theirs, double[] scratch)
    {
        var used = 0;
        for (var row = 0; row < ours.Length; row++)
        {
            if (ours[row] - theirs[row] is var difference && !double.IsNaN(difference))
                scratch[used++] = Math.Abs(difference) > 1e-12 * Math.Abs(ours[row]) ? difference : 0;
        }

        return Moments.Of(scratch.AsSpan(0, used));
    }

    private ref Moments Pair(int later, int earlier, int measure) => ref differences[later][earlier * measures.Length + measure];
}
