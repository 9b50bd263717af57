namespace CMfgTwin.Solvers;

/// <summary>
/// Says which of two plans is the better, with a price on each move.
/// What counts before the objectives, such as limits and pins, is worth any number of moves.
/// </summary>
/// <param name="draft">It holds the plan that was carried over.</param>
/// <param name="fullPrice">Of a move, by the yardstick, before any discount.</param>
/// <param name="front">Of a fresh plan, if one was made.</param>
internal sealed class Judge(Draft draft, double fullPrice, Front? front)
{
    /// <summary>A smaller fall of the score is rounding.</summary>
    public const double Noise = 1e-14;

    /// <summary>After a bad night, a move costs the full price over this.</summary>
    private const double MostDiscount = 20;

    /// <summary>A kept date that is missed counts as so many moves at the usual price: more than any gain in practice.</summary>
    private const double MovesPerMissedDate = 1e4;

    /// <summary>The upset only breaks ties.</summary>
    private const double ScorePerUpset = 1e-12;

    /// <summary>Where moves are free, only the objectives count, as in a fresh plan.</summary>
    private readonly double priceOfMissedDate = fullPrice > PlanReviser.LeastPrice ? MovesPerMissedDate : 0;

    public Yardstick Yardstick { get; private set; } = new(draft.Problem, draft.Standing.Fitness, front);

    /// <summary>Of a move, as it stands.</summary>
    public double Price { get; private set; } = fullPrice;

    public double LowestPrice { get; } = fullPrice / MostDiscount;

    /// <summary>Makes the draft's present plan the one that moves must beat.</summary>
    public void Rebase() => Yardstick = new Yardstick(draft.Problem, draft.Standing.Fitness, front);

    /// <summary>
    /// Lowers the price by the square of what the draft has lost against the earlier plan. So on a quiet morning
    /// the plan stays as it is, even if it could be bettered; and after a bad night more moves are made to win that back.
    /// </summary>
    /// <param name="otherDamage">By the yardstick: what no slip shows.</param>
    public void Discount(double otherDamage = 0)
    {
        var damage = otherDamage + Yardstick.Score(draft.Standing.Fitness) - Yardstick.Score(draft.WithoutSlips());
        Price = LowestPrice * MostDiscount / Math.Clamp(damage * damage, 1, MostDiscount);
    }

    /// <summary>By how much a plan scores worse than another. It is infinite where they differ in what counts first.</summary>
    public double Rise(in Standing standing, in Standing other, double? priceOfMove = null)
    {
        if (standing.Fitness.CompareTier(other.Fitness) is not 0 and var tier)
            return tier * double.PositiveInfinity;
        var ofObjectives = Yardstick.Score(standing.Fitness) - Yardstick.Score(other.Fitness);
        var ofMoves = (priceOfMove ?? Price) * (standing.Moves - other.Moves);
        var ofDates = priceOfMissedDate * (standing.MissedDates - other.MissedDates);
        return ofObjectives + ofMoves + ofDates + ScorePerUpset * (standing.Upset - other.Upset);
    }
}
