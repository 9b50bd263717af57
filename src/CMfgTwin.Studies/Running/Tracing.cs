namespace CMfgTwin.Studies;

/// <summary>How many of a candidate's first futures are traced for causes. A large plan gets fewer.</summary>
internal static class Tracing
{
    /// <summary>So many tell a share of the futures to within about 2 points.</summary>
    private const int MostFutures = 2000;

    /// <summary>Where the twin runs anyway, tracing adds a part to its time. It gets about so many steps.</summary>
    private const int StepsInTwin = 200_000;
    private const int LeastFuturesInTwin = 100;

    /// <summary>Where the replay serves, the twin runs for the causes alone, at many times the cost of a future.</summary>
    private const int StepsBesideReplay = 30_000;
    private const int LeastFuturesBesideReplay = 10;

    /// <summary>Beyond so many candidates, they share the steps beside the replay.</summary>
    private const int CandidatesWithOwnSteps = 4;

    public static int FuturesOf(StudyCandidate candidate, int candidateCount)
    {
        var problem = candidate.Plan.Problem;
        var steps = (int)Math.Clamp(problem.StepCount + problem.Model.StepsToArrive, 1, int.MaxValue);
        if (!candidate.IsReplayed)
            return Math.Clamp(StepsInTwin / steps, LeastFuturesInTwin, MostFutures);
        var allowed = StepsBesideReplay * CandidatesWithOwnSteps / Math.Max(CandidatesWithOwnSteps, candidateCount);
        return Math.Clamp(allowed / steps, LeastFuturesBesideReplay, MostFutures);
    }
}
