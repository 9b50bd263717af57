namespace CMfgTwin.Solvers;

/// <summary>By how much a usual move raises each part of the score. They set an annealer's temperatures.</summary>
internal readonly record struct Rises(double ForOrders, double ForMakespan, double ForPrice)
{
    private const double NegligibleShare = 0.02;

    public double Whole => ForOrders + ForMakespan + ForPrice;

    public bool IsPriceNegligible => ForPrice < NegligibleShare * (ForOrders + ForMakespan);

    /// <summary>Where the makespan outweighs the other objectives, it must get cold enough for those too.</summary>
    public double LesserShare => ForOrders + ForPrice > 0 ? Math.Max(NegligibleShare, (ForOrders + ForPrice) / Whole) : 1;
}
