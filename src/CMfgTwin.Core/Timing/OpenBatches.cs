namespace CMfgTwin.Core;

/// <summary>
/// Each lane's last batch, while a timetable is made. A new member may move a batch, so it takes members only until
/// some step is timed that waits for it or shares a lane with it.
/// That is also why no sequence can make batches wait for each other.
/// </summary>
internal sealed class OpenBatches(Problem problem)
{
    private readonly OpenBatch[] all =
    [
        .. problem.Model.Network.Lanes.Index().Where(lane => lane.Item.HasBatches).Select(lane => new OpenBatch(lane.Index)),
    ];
    private readonly int[] leaders = new int[problem.StepCount];

    /// <summary>
    /// The step that opened a step's batch, which may be itself.
    /// None, for a step on a service without batches.
    /// </summary>
    public int LeaderOf(int step) => leaders[step];

    public void Clear()
    {
        foreach (var batch in all)
            batch.Close();
    }

    public void Forget(int step) => leaders[step] = Problem.None;

    /// <summary>The lane's last batch, if it is open, suits the step, has room for it, and makes none of its parts.</summary>
    public OpenBatch? Fitting(int step, int option)
    {
        var batch = Of(option);
        if (batch.Members is not [var leader, ..] || !problem.LaneFor(option).HasRoomFor(batch.Room + RoomOf(step)))
            return null;
        if (Feeds(batch, step))
            return null;
        var (own, other) = (problem.TermsOf(step, option), problem.TermsOf(leader, batch.Options[0]));
        return problem.Steps[step].Step.MayShareBatchWith(own, problem.Steps[leader].Step, other) ? batch : null;
    }

    /// <summary>
    /// Closes those that make a step's parts, or take turns with it on any lane; but not the one that it joins.
    /// </summary>
    public void CloseFor(int step, int option, OpenBatch? joined)
    {
        foreach (var batch in all)
        {
            if (batch != joined && batch.Members.Count > 0 && (Feeds(batch, step) || SharesLane(batch, option)))
                batch.Close();
        }
    }

    /// <summary>Returns the step's batch.</summary>
    /// <param name="step">That has just been timed.</param>
    /// <param name="option">Which it takes.</param>
    /// <param name="run">Of the batch with it.</param>
    /// <param name="joined">Null if it opens a batch.</param>
    /// <param name="helperUnits">For each of the option's helpers, its unit.</param>
    public OpenBatch Add(int step, int option, in Run run, OpenBatch? joined, ReadOnlySpan<int> helperUnits)
    {
        var batch = joined ?? Of(option);
        if (joined is null)
            batch.Units.Add(run.Unit);
        var helpers = problem.HelpersOf(option);
        for (var index = 0; index < helpers.Length; index++)
        {
            if (!helpers[index].IsForSetup)
                batch.Units.Add(helperUnits[index]);
        }

        batch.Members.Add(step);
        batch.Options.Add(option);
        batch.Room += RoomOf(step);
        batch.Run = run;
        leaders[step] = batch.Members[0];
        return batch;
    }

    private bool Feeds(OpenBatch batch, int step)
    {
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            if (leaders[predecessor] == batch.Members[0])
                return true;
        }

        return false;
    }

    private bool SharesLane(OpenBatch batch, int option)
    {
        foreach (var taken in batch.Options)
        {
            if (problem.ShareLane(option, taken))
                return true;
        }

        return false;
    }

    private double RoomOf(int step) => problem.Steps[step].Room;

    private OpenBatch Of(int option)
    {
        var index = 0;
        while (all[index].Lane != problem.LaneOf[option])
            index++;
        return all[index];
    }
}

/// <summary>A lane's last batch. It has no members once it is closed.</summary>
internal sealed class OpenBatch(int lane)
{
    public int Lane => lane;

    public List<int> Members { get; } = [];

    /// <summary>Its own unit, and those that its members hold until its end.</summary>
    public List<int> Units { get; } = [];

    /// <summary>One for each member.</summary>
    public List<int> Options { get; } = [];

    /// <summary>That its members take.</summary>
    public double Room { get; set; }

    public Run Run { get; set; }

    public void Close()
    {
        Members.Clear();
        Options.Clear();
        Units.Clear();
        Room = 0;
    }
}
