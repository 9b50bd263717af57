namespace CMfgTwin.Simulation;

/// <summary>
/// Deals a plan's one sequence out to the stations of a shop whose steps hold helpers, share batches, overlap or are held back.
/// All queues keep that one order, and a job takes its units all at once. So the first job of the sequence that is not
/// over never waits for a later one, and nothing can deadlock.
/// </summary>
internal sealed class JobBoard
{
    private readonly ShopState state;

    public JobBoard(ShopFloor floor)
    {
        state = floor.State;
        Stations = new JobStation[state.Model.Network.Lanes.Length];
        for (var lane = 0; lane < Stations.Length; lane++)
            Stations[lane] = new JobStation(floor, this, lane);
    }

    /// <summary>One for each lane.</summary>
    public JobStation[] Stations { get; }

    public void FollowSequence()
    {
        foreach (var station in Stations)
            station.ClearQueue();
        var lastWithFamily = new Job?[Stations.Length];
        foreach (var members in UnderWay().Concat(Planned()))
        {
            var job = new Job(state, members);
            job.Before = lastWithFamily[job.Lane];
            if (job.Family != 0)
                lastWithFamily[job.Lane] = job;
            foreach (var lane in job.Lanes)
                Stations[lane].Enqueue(job);
        }
    }

    /// <summary>
    /// They stand first, since they go again if they are spoilt or fail. A step follows those that it overlaps.
    /// </summary>
    private IEnumerable<StepState[]> UnderWay() =>
        from unit in state.Units
        where unit is { Step: not null, Setup: null }
        orderby unit.Start, unit.Step?.Number
        select unit.Steps.ToArray();

    /// <summary>
    /// A batch has the turn of its last member. No step before that waits for the others, or needs their lanes.
    /// </summary>
    private IEnumerable<StepState[]> Planned()
    {
        var sequence = state.Plan.Sequence.ToArray();
        var batches = sequence
            .Where(step => step.Batch > 0)
            .GroupBy(step => step.Batch)
            .ToDictionary(batch => batch.Key, Enumerable.ToArray);
        foreach (var step in sequence)
        {
            if (step.Batch == 0)
                yield return [step];
            else if (batches[step.Batch] is [.., var last] members && last == step)
                yield return members;
        }
    }
}
