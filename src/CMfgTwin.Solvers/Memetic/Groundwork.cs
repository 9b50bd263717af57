namespace CMfgTwin.Solvers;

/// <summary>What all threads of a search know of its problem.</summary>
internal sealed class Groundwork
{
    private readonly Problem problem;
    private readonly Lazy<Bounds> bounds;
    private readonly Lazy<Claims> claims;

    /// <summary>For each axis, a value that no plan beats, signed so that less is better.</summary>
    private readonly Lazy<double[]> ideal;

    public Groundwork(Problem problem)
    {
        (this.problem, Times) = (problem, new OpenTimes(problem));
        bounds = new(() => new Bounds(problem, Level.Nominal));
        claims = new(() => new Claims(problem, Times));
        ideal = new(() => [.. problem.Objectives.Select(objective => objective.Sign() * Bounds.Best(objective))]);
    }

    public OpenTimes Times { get; }

    public Bounds Bounds => bounds.Value;

    public Claims Claims => claims.Value;

    /// <summary>Whether the bounds prove that no plan is better in any way.</summary>
    public bool IsPerfect(in Fitness fitness)
    {
        if (problem.Risk is not null || fitness.Violation > 0 || fitness.Changes > 0)
            return false;
        for (var axis = 0; axis < problem.Objectives.Length; axis++)
        {
            if (Rounding.Exceeds(fitness.Values[axis], ideal.Value[axis]))
                return false;
        }

        return fitness.UrgentLateness <= Bounds.UrgentLateness;
    }
}
