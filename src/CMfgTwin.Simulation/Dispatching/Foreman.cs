namespace CMfgTwin.Simulation;

/// <summary>
/// Stations may want the same helpers. So of all steps that could begin at an instant, the rule's first goes first.
/// </summary>
internal sealed class Foreman
{
    private readonly List<TeamStation> candidates = [];

    public Foreman(ShopFloor floor, Seating seating) =>
        Stations = Array.ConvertAll(floor.State.Model.Network.Lanes, lane => new TeamStation(floor, lane, seating, this));

    /// <summary>One for each lane.</summary>
    public TeamStation[] Stations { get; }

    /// <summary>The station may be able to begin a step at this instant.</summary>
    public void Consider(TeamStation station)
    {
        if (!candidates.Contains(station))
            candidates.Add(station);
    }

    public void StartWork()
    {
        while (BestProposal() is { } best)
            best.Station.Begin(best.Step);
    }

    /// <summary>Nothing becomes free by a start, so a station that has nothing to propose is not asked again.</summary>
    private Proposal? BestProposal()
    {
        Proposal? best = null;
        for (var index = candidates.Count - 1; index >= 0; index--)
        {
            if (candidates[index].Propose() is not { } proposal)
                candidates.RemoveAt(index);
            else if (best is not { } other || proposal.GoesBefore(other))
                best = proposal;
        }

        return best;
    }
}

/// <summary>The step that a station would begin now.</summary>
/// <param name="Station">Where it waits.</param>
/// <param name="Step">That can begin.</param>
/// <param name="IsSetUpFor">Whether the unit has been set up for it. It then keeps the helpers of that set-up.</param>
/// <param name="Rank">By the rule.</param>
/// <param name="Ticket">Of equals, the one that came first goes first.</param>
internal readonly record struct Proposal(TeamStation Station, StepState Step, bool IsSetUpFor, double Rank, long Ticket)
{
    public bool GoesBefore(in Proposal other) =>
        (!IsSetUpFor, Rank, Ticket).CompareTo((!other.IsSetUpFor, other.Rank, other.Ticket)) < 0;
}
