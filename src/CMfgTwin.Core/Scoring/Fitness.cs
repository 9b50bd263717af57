namespace CMfgTwin.Core;

/// <summary>
/// How good a plan is. Forbidden set-ups count before all else, then urgent lateness, the limits, the objectives and changes.
/// </summary>
internal struct Fitness
{
    public static readonly Comparer<Fitness> ByObjectives = Comparer<Fitness>.Create(
        (left, right) => ((ReadOnlySpan<double>)left.Values).SequenceCompareTo(right.Values)
    );

    /// <summary>In ticks.</summary>
    public double UrgentLateness;

    /// <summary>The sum over the limits of excess / scale, and 1 for each forbidden set-up.</summary>
    public double Violation;

    /// <summary>One for each of the problem's objectives, signed so that less is better.</summary>
    public ObjectiveVector Values;

    public int Changes;

    /// <summary>How many of its set-ups are forbidden.</summary>
    public int Forbidden;

    public readonly Tier Tier => new(UrgentLateness, Violation);

    /// <summary>Compares what counts before the objectives. Negative if this is better.</summary>
    public readonly int CompareTier(in Fitness other) =>
        Forbidden != other.Forbidden ? Forbidden.CompareTo(other.Forbidden)
        : UrgentLateness != other.UrgentLateness ? UrgentLateness.CompareTo(other.UrgentLateness)
        : Violation == 0 || other.Violation == 0 ? Violation.CompareTo(other.Violation)
        : Rounding.Exceeds(Violation, other.Violation) ? 1
        : Rounding.Exceeds(other.Violation, Violation) ? -1
        : 0;

    /// <summary>Whether this makes another plan needless: it is of a better tier, or covers it within theirs.</summary>
    public readonly bool Outdoes(in Fitness other, int objectiveCount)
    {
        var tier = CompareTier(other);
        return tier < 0 || (tier == 0 && Covers(other, objectiveCount));
    }

    /// <summary>Whether this makes another plan of the same tier needless: it dominates it, or equals it with no more changes.</summary>
    public readonly bool Covers(in Fitness other, int objectiveCount)
    {
        for (var axis = 0; axis < objectiveCount; axis++)
        {
            if (Rounding.Exceeds(Values[axis], other.Values[axis]))
                return false;
        }

        if (Changes <= other.Changes)
            return true;
        for (var axis = 0; axis < objectiveCount; axis++)
        {
            if (Rounding.Exceeds(other.Values[axis], Values[axis]))
                return true;
        }

        return false;
    }
}
