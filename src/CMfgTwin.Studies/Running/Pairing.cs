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
    private const int Criterion = 0;
    private const int Unfinished = 1;

    private static readonly HashSet<string> Shares = [.. Enum.GetValues<Kpi>().Where(KpiFacts.MoreIsBetter).Select(Names.Name)];

    private readonly int width;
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

    public Pairing(StudyWork work, IReadOnlyList<Plan> scale, int looks, long futuresNeeded)
    {
        this.futuresNeeded = futuresNeeded;
        (width, count) = (work.Kpis.Length, work.Candidates.Count);
        var plans = work.Candidates.DistinctBy(candidate => candidate.Number).Count();
        var objectives = work.Candidates[0].Plan.Problem.Objectives;
        (string, (int, double)[]) Plain(Kpi kpi) => (kpi.Name(), [(Array.IndexOf(work.Kpis, kpi), 1)]);

        var isByUtility = plans > 1 && objectives.Length > 1;
        measures =
        [
            isByUtility ? (Utility, UtilityTerms(scale, work.Kpis)) : Plain(objectives[0].ToKpi()),
            Plain(Kpi.Unfinished),
            .. work
                .Kpis.Where(kpi =>
                    count <= MostForAllKpis && kpi != Kpi.Unfinished && (isByUtility || kpi != objectives[0].ToKpi())
                )
                .Select(Plain),
        ];
        sign = isByUtility ? -1 : objectives[0].Sign();
        error = ErrorRate / Math.Max(1, count * (count - 1) / 2) / looks;
        own = new Moments[count];
        latest = new (long, double[][])?[count];
        differences = [.. Enumerable.Range(0, count).Select(candidate => new Moments[candidate * measures.Length])];
    }

    /// <summary>The chunks of one range must come together, in the order of their candidates.</summary>
    public void Add(Chunk chunk, double[] rows)
    {
        var values = Array.ConvertAll(measures, _ => new double[chunk.Count]);
        for (var measure = 0; measure < measures.Length; measure++)
        {
            foreach (var (column, factor) in measures[measure].Terms)
            {
                for (var row = 0; row < chunk.Count; row++)
                    values[measure][row] += factor * rows[row * width + column];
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

    /// <summary>The first's measure less the second's.</summary>
    public Difference Between(int first, int second, int measure = Criterion)
    {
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

    /// <summary>The preference's weights, on objectives that are scaled by their planned ranges; or by a twentieth of their size, where the plans do not differ.</summary>
    private static (int Column, double Factor)[] UtilityTerms(IReadOnlyList<Plan> plans, Kpi[] kpis) =>
        [
            .. plans[0]
                .Problem.Scenario.Preference.WeightsFor(new Front(plans))
                .Where(weight => weight.Value > 0)
                .Select(weight =>
                {
                    var least = plans.Min(plan => plan.Nominal.ValueOf(weight.Key));
                    var most = plans.Max(plan => plan.Nominal.ValueOf(weight.Key));
                    return (
                        Array.IndexOf(kpis, weight.Key.ToKpi()),
                        -weight.Key.Sign()
                            * weight.Value
                            / (
                                Rounding.Exceeds(most, least) ? most - least
                                : most > 0 ? most / 20
                                : 1
                            )
                    );
                }),
        ];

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
