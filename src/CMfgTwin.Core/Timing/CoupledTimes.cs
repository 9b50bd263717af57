namespace CMfgTwin.Core;

/// <summary>
/// The part of a <see cref="Timetable"/> that appends a step where steps hold helpers, share batches, overlap, or are put off.
/// </summary>
internal sealed class CoupledTimes
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly Timetable table;
    private readonly Lane[] lanes;
    private readonly double[] unitFree;
    private readonly int[] families;
    private readonly OpenBatches batches;

    /// <summary>For each helper of the option last looked at, its unit; or none, for one that is not needed.</summary>
    private readonly int[] picked;

    /// <summary>It works on the timetable's own arrays.</summary>
    public CoupledTimes(Problem problem, Figures figures, Timetable table, double[] unitFree, int[] families)
    {
        (this.problem, this.figures, this.table) = (problem, figures, table);
        (this.unitFree, this.families) = (unitFree, families);
        lanes = problem.Model.Network.Lanes;
        batches = new OpenBatches(problem);
        picked = new int[problem.MostHelpers];
        PutOffUntil = new double[problem.StepCount];
        Work = new double[problem.StepCount];
    }

    /// <summary>Per step, an instant before which it must not end, for the sake of a longest wait.</summary>
    public double[] PutOffUntil { get; }

    /// <summary>Per step, how long it is worked on. In a batch, that is as long as the longest.</summary>
    public double[] Work { get; }

    /// <inheritdoc cref="OpenBatches.LeaderOf"/>
    public int LeaderOf(int step) => batches.LeaderOf(step);

    public void Clear() => batches.Clear();

    public void Append(int step, int[] options)
    {
        var option = options[step];
        if (table.Setups.Length > 0)
            table.Setups[step] = null;
        batches.Forget(step);
        if (problem.IsSkip(option))
        {
            table.Start[step] = table.End[step] = problem.Now;
            return;
        }

        var joined = BatchFor(step, option);
        var (run, setup) = Look(step, option, options, joined);
        batches.CloseFor(step, option, joined);
        if (setup is { } span)
            table.Setups[step] = span;
        if (table.Units.Length > 0)
            table.Units[step] = run.Unit;
        families[run.Unit] = SetupTable.FamilyAfter(families[run.Unit], problem.FamilyOf[step]);

        var start = StartOf(step, option, run);
        var end = problem.LaneFor(option).EndOf(start, problem.Splits[step], run.Work);
        (table.Start[step], table.End[step], Work[step]) = (start, end, run.Work);
        unitFree[run.Unit] = end;
        var helpers = problem.HelpersOf(option);
        for (var index = 0; index < helpers.Length; index++)
        {
            if (picked[index] != Problem.None)
                unitFree[picked[index]] = helpers[index].IsForSetup ? setup?.End ?? 0 : end;
        }

        if (problem.IsOnBatchService(option))
            KeepTogether(batches.Add(step, option, run, joined, picked), step);
    }

    public double StartIfAppended(int step, int option, int[] options) =>
        StartOf(step, option, Look(step, option, options, BatchFor(step, option)).Run);

    /// <summary>How long a step would be worked on if it were appended.</summary>
    public double WorkIfAppended(int step, int option) =>
        Math.Max(figures.Duration[option], BatchFor(step, option)?.Run.Work ?? 0);

    /// <summary>When a step has enough of its parts to start, and when it has their last pieces.</summary>
    public (double First, double Last) PartsFor(int step, int option, int[] options)
    {
        var first = figures.Ready[option];
        var last = figures.LastPieces.Length > 0 ? figures.LastPieces[option] : 0;
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            var maker = options[arc.From];
            if (problem.IsSkip(maker))
                continue;
            var lag = figures.Arcs.Lag(arc, maker, option);
            if (figures.Arcs.Overlaps(arc, maker, option))
            {
                var firstWork = problem.HandoverOf(arc).FirstWorkOf(Work[arc.From]);
                var made = problem.LaneFor(maker).EndOf(table.Start[arc.From], problem.Splits[arc.From], firstWork);
                first = Ticks.Later(first, made + lag);
                last = Ticks.Later(last, table.End[arc.From] + lag);
            }
            else
            {
                first = Ticks.Later(first, table.End[arc.From] + lag);
            }
        }

        return (first, last);
    }

    /// <summary>The batch that a step would join under an option, or null.</summary>
    private OpenBatch? BatchFor(int step, int option) =>
        problem.Joins(option)
        && batches.Fitting(step, option) is { } batch
        && PickHelpers(option, setsUp: false, batch) < Ticks.Never
            ? batch
            : null;

    /// <summary>Finds a step's units and what it waits for. It changes nothing but <see cref="picked"/>.</summary>
    private (Run Run, (double Start, double End)? Setup) Look(int step, int option, int[] options, OpenBatch? joined)
    {
        var (ready, last) = PartsFor(step, option, options);
        var lane = problem.LaneFor(option);
        var (work, nominalWork) = (figures.Duration[option], problem.Nominal.Duration[option]);
        var run = new Run(lane.FirstFree(unitFree), ready, Ticks.Later(last, PutOffUntil[step]), work, nominalWork);
        if (joined is not null)
            return (joined.Run.With(run).From(PickHelpers(option, setsUp: false, joined)), null);

        var changeover = lane.Setups?.Between(families[run.Unit], problem.FamilyOf[step]);
        var free = Ticks.Later(unitFree[run.Unit], PickHelpers(option, setsUp: changeover is not null, null));
        if (changeover is null)
            return (run.From(free), null);
        var setup = problem.SetupLaneFor(option).SetupFrom(free, changeover, figures.Level);
        return (run.From(setup.End), setup);
    }

    /// <summary>Picks the unit of each helper that is free first. Returns when all of them are.</summary>
    /// <param name="option">Whose helpers they are.</param>
    /// <param name="setsUp">Whether those for the set-up are needed.</param>
    /// <param name="joined">A batch whose members keep their own helpers.</param>
    private double PickHelpers(int option, bool setsUp, OpenBatch? joined)
    {
        var helpers = problem.HelpersOf(option);
        var allFree = 0.0;
        for (var index = 0; index < helpers.Length; index++)
        {
            picked[index] = Problem.None;
            if (helpers[index].IsForSetup && !setsUp)
                continue;
            var (lane, free) = (lanes[helpers[index].Lane], Ticks.Never);
            for (var unit = lane.FirstUnit; unit < lane.FirstUnit + lane.UnitCount; unit++)
            {
                if (unitFree[unit] < free && !picked.AsSpan(0, index).Contains(unit) && joined?.Units.Contains(unit) != true)
                    (picked[index], free) = (unit, unitFree[unit]);
            }

            allFree = Ticks.Later(allFree, free);
        }

        return allFree;
    }

    private double StartOf(int step, int option, in Run run)
    {
        var (lane, splits) = (problem.LaneFor(option), problem.Splits[step]);
        var from = run.EndsFrom > run.Ready ? lane.FirstStartEndingFrom(run.EndsFrom, splits, run.Work) : 0;
        return lane.FirstStart(Ticks.Later(run.Ready, from), splits, run.NominalWork);
    }

    /// <summary>Gives all members the times of the newest. Nothing that is timed depends on them yet.</summary>
    private void KeepTogether(OpenBatch batch, int newest)
    {
        foreach (var member in batch.Members)
            (table.Start[member], table.End[member], Work[member]) = (table.Start[newest], table.End[newest], Work[newest]);
        foreach (var unit in batch.Units)
            unitFree[unit] = table.End[newest];
    }
}
