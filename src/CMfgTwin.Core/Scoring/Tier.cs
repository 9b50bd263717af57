namespace CMfgTwin.Core;

internal readonly record struct Tier(double UrgentLateness, double Violation)
{
    public bool IsWorseThan(Tier other) =>
        new Fitness { UrgentLateness = UrgentLateness, Violation = Violation }.CompareTier(
            new Fitness { UrgentLateness = other.UrgentLateness, Violation = other.Violation }
        ) > 0;
}
