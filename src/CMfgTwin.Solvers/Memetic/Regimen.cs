namespace CMfgTwin.Solvers;

/// <summary>How a child is improved.</summary>
/// <param name="OrderShare">The share of its effort that goes to moving whole orders. The rest goes to single steps.</param>
/// <param name="Heat">The temperature at which the annealing of steps begins, as a share of that which melts a plan.</param>
/// <param name="Reach">How many of the first steps, by time, the annealing picks from.</param>
internal readonly record struct Regimen(double OrderShare, double Heat, int Reach = int.MaxValue)
{
    /// <summary>Whether the steps get a <see cref="SwapSearch"/> in place of annealing.</summary>
    public bool Swaps { get; init; }
}
