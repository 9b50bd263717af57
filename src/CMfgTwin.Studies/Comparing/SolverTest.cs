namespace CMfgTwin.Studies;

/// <summary>Wilcoxon's two-sided test of whether two solvers differ in hypervolume.</summary>
public sealed class SolverTest
{
    private const double Level = 0.05;

    private SolverTest(string? scenario, (string First, string Second) pair, double lead, double p)
    {
        (Scenario, P) = (scenario, p);
        (Ahead, Behind) = lead >= 0 ? pair : (pair.Second, pair.First);
    }

    /// <summary>The name of the one that ranks higher.</summary>
    public string Ahead { get; }

    public string Behind { get; }

    public double P { get; }

    /// <summary>With Holm's correction for all the tests of its kind.</summary>
    public double AdjustedP { get; private set; }

    /// <summary>Whether that is below 0.05.</summary>
    public bool IsSignificant => AdjustedP < Level;

    /// <summary>Null for a test over all scenarios.</summary>
    internal string? Scenario { get; }

    /// <summary>The signed-rank tests over the scenarios' means, if there are several; then the rank-sum tests over the seeds in each.</summary>
    internal static IEnumerable<SolverTest> AllOf(IReadOnlyList<string> solvers, IReadOnlyList<ContestResult> contests)
    {
        var pairs = solvers.SelectMany((first, index) => solvers.Skip(index + 1).Select(second => (first, second))).ToList();
        var overall = contests.Count > 1 ? pairs.ConvertAll(pair => OverScenarios(pair, contests)) : [];
        return
        [
            .. Adjust(overall),
            .. Adjust([.. contests.SelectMany(contest => pairs.Select(pair => OverSeeds(pair, contest)))]),
        ];
    }

    private static SolverTest OverScenarios((string First, string Second) pair, IReadOnlyList<ContestResult> contests)
    {
        var leads = contests
            .Select(contest => contest.HypervolumesOf(pair.First).Average() - contest.HypervolumesOf(pair.Second).Average())
            .ToList();
        var signedRanks = RankTests.Ranks(leads.Select(Math.Abs)).Zip(leads, (rank, lead) => rank * Math.Sign(lead));
        return new SolverTest(null, pair, signedRanks.Sum(), RankTests.SignedRank(leads));
    }

    private static SolverTest OverSeeds((string First, string Second) pair, ContestResult contest)
    {
        var first = contest.HypervolumesOf(pair.First);
        var second = contest.HypervolumesOf(pair.Second);
        return new SolverTest(
            contest.Contest.Name,
            pair,
            first.Sum(one => second.Sum(one.CompareTo)),
            RankTests.RankSum(first, second)
        );
    }

    private static List<SolverTest> Adjust(List<SolverTest> tests)
    {
        foreach (var (test, adjusted) in tests.Zip(RankTests.Holm(tests.ConvertAll(test => test.P))))
            test.AdjustedP = adjusted;
        return tests;
    }
}
