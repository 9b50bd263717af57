namespace CMfgTwin.Simulation;

/// <summary>
/// One turn in a plan's sequence: a step, or the members of a batch. It stands in the queue of each lane that it needs.
/// </summary>
internal sealed class Job(ShopState state, StepState[] members)
{
    private readonly List<StepState> load = new(members.Length);

    /// <summary>The number of the lane that does it.</summary>
    public int Lane { get; } = members[0].Planned.Lane;

    /// <summary>That lane, and those of its helpers.</summary>
    public int[] Lanes { get; } =
    [
        .. members
            .SelectMany(step => step.Planned.Helpers)
            .Select(helper => helper.Lane)
            .Prepend(members[0].Planned.Lane)
            .Distinct(),
    ];

    /// <summary>As <see cref="SetupTable"/> takes it.</summary>
    public int Family => members[0].Step.Family;

    /// <summary>Of the jobs ahead of it on its lane, the last that has a family.</summary>
    public Job? Before { get; set; }

    /// <summary>Whether a set-up has been begun for it since its plan was taken up.</summary>
    public bool HasBegunSetup { get; set; }

    /// <summary>Whether no lane has to reckon with it any more.</summary>
    public bool IsOver => Array.TrueForAll(members, step => step.IsOutOfQueues);

    private bool IsWaiting => Array.Exists(members, step => step.Status == StepStatus.Pending);

    /// <summary>The lane's only one, if it has set-ups.</summary>
    private UnitState Unit => state.Units[state.Model.Network.Lanes[Lane].FirstUnit];

    /// <summary>
    /// The members that go onto a unit next: all that are still to be done. But where helpers are gone for good,
    /// those for whom none are left stay behind for another round. It holds until the next call.
    /// </summary>
    public List<StepState> NextLoad()
    {
        load.Clear();
        foreach (var step in members)
        {
            if (step.Status != StepStatus.Pending)
                continue;
            load.Add(step);
            if (state.IsAnyUnitGone && load.Count > 1 && LacksHelpers())
                load.RemoveAt(load.Count - 1);
        }

        return load;
    }

    /// <summary>How many idle units of a lane are kept for it.</summary>
    public int ClaimOn(int lane)
    {
        if (NextLoad() is not [var first, ..])
            return 0;
        if (lane == Lane)
            return 1;
        var forWork = HelpersOfLoadIn(lane);
        var forSetup = Team.CountIn(lane, first.Planned, isSetup: true);
        if (HasBegunSetup && Unit.Setup is not null && Unit.Step == first)
            return Math.Max(0, forWork - forSetup);
        return forSetup > forWork && NeedsSetup() ? forSetup : forWork;
    }

    /// <summary>Those that its <see cref="NextLoad"/> needs for the work.</summary>
    public int HelpersOfLoadIn(int lane)
    {
        var count = 0;
        foreach (var step in load)
            count += Team.CountIn(lane, step.Planned, isSetup: false);
        return count;
    }

    private bool LacksHelpers() => Array.Exists(Lanes, lane => HelpersOfLoadIn(lane) > state.UnitsLeftIn(lane));

    /// <summary>Whether its unit will need a set-up when its turn has come, if the jobs ahead of it are done.</summary>
    private bool NeedsSetup()
    {
        var before = Before;
        while (before is { IsWaiting: false })
            before = before.Before;

        // A job that is over stays so, and the next search need not pass it again.
        while (Before is { IsOver: true })
            Before = Before.Before;
        return Unit.Lane.Setups?.Between(before?.Family ?? Expectations.FamilyOf(Unit), Family) is not null;
    }
}
