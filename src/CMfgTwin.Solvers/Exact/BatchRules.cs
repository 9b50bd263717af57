using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>
/// Who is in which batch. A step that opens a batch stands for it on the unit, and lasts as long as its longest member.
/// The steps that join it share its start and its end.
/// </summary>
internal sealed class BatchRules
{
    private const int MostPairs = 200_000;

    private readonly ShopProgram program;
    private readonly Problem problem;
    private readonly CpModel model;

    /// <summary>Per option that joins: the steps whose batches it may join, each with whether it does.</summary>
    private readonly Dictionary<int, List<(int Leader, BoolVar IsIn)>> leaders = [];

    /// <summary>The frozen steps as they go. Their batches are settled.</summary>
    private readonly Timetable frozen;
    private int pairs;

    public BatchRules(ShopProgram program, Problem problem)
    {
        (this.program, this.problem, model) = (program, problem, program.Model);
        frozen = new Timetable(problem, problem.Nominal);
        frozen.AppendAll(problem.FirstOption, problem.Frozen);
        foreach (var users in program.Users.Where(users => problem.Model.Network.Lanes[users.Key].HasBatches))
            AddLane([.. users]);
    }

    /// <summary>Per option that opens a batch, the work of that batch.</summary>
    public Dictionary<int, IntVar> Work { get; } = [];

    public bool Joins(int step, int option) => problem.IsFrozen(step) ? frozen.HasJoined(step) : problem.Joins(option);

    /// <summary>The step that opens a step's batch, which may be itself.</summary>
    public int LeaderOf(int step, CpSolver solver) =>
        problem
            .OptionsOf(step)
            .SelectMany(option => leaders.GetValueOrDefault(option) ?? [])
            .Where(entry => solver.BooleanValue(entry.IsIn))
            .Select(entry => entry.Leader)
            .FirstOrDefault(step);

    private void AddLane(List<(int Step, int Option)> users)
    {
        var joiners = users.FindAll(user => Joins(user.Step, user.Option));
        foreach (var joiner in joiners)
            leaders[joiner.Option] = [];
        var lane = problem.LaneFor(users[0].Option);
        var (factor, isExact) = Measure.FactorFor(users.Select(user => RoomOf(user.Step)).Append(lane.Batch));
        program.IsSizedExactly &= isExact;
        foreach (var opener in users.Except(joiners))
            AddBatch(opener, joiners.FindAll(joiner => MayJoin(joiner, opener)), factor);
        foreach (var joiner in joiners)
            model.AddExactlyOne([.. leaders[joiner.Option].Select(entry => entry.IsIn), program.Takes[joiner.Option].Not()]);
    }

    /// <param name="opener">That stands for the batch.</param>
    /// <param name="joiners">Those that may join it.</param>
    /// <param name="factor">It makes the rooms whole. Where it does not, they are rounded to the safe side.</param>
    private void AddBatch((int Step, int Option) opener, List<(int Step, int Option)> joiners, double factor)
    {
        const double Noise = 1e-6;
        long Room(int step) => (long)Math.Ceiling(RoomOf(step) * factor - Noise);
        long Length(int option) => program.Grid.Up(problem.Nominal.Duration[option]);

        if ((pairs += joiners.Count) > MostPairs)
            throw CpSatSolver.Refusal("services", "batches among so many steps");
        var areIn = joiners.ConvertAll(_ => model.NewBoolVar(""));
        foreach (var (joiner, isIn) in joiners.Zip(areIn))
        {
            leaders[joiner.Option].Add((opener.Step, isIn));
            model.AddImplication(isIn, program.Takes[opener.Option]);
            model.Add(program.Start[joiner.Step] == program.Start[opener.Step]).OnlyEnforceIf(isIn);
            model.Add(program.End[joiner.Step] == program.End[opener.Step]).OnlyEnforceIf(isIn);
        }

        var roomLeft = (long)Math.Floor(problem.LaneFor(opener.Option).Batch * factor + Noise) - Room(opener.Step);
        model.Add(LinearExpr.WeightedSum(areIn, joiners.Select(joiner => Room(joiner.Step))) <= Math.Max(0, roomLeft));

        var own = Length(opener.Option);
        var work = Work[opener.Option] = model.NewIntVar(own, joiners.Select(one => Length(one.Option)).Append(own).Max(), "");
        model.AddMaxEquality(work, [LinearExpr.Constant(own), .. joiners.Zip(areIn, (one, isIn) => Length(one.Option) * isIn)]);
    }

    private bool MayJoin((int Step, int Option) joiner, (int Step, int Option) opener)
    {
        if (problem.IsFrozen(joiner.Step))
            return frozen.LeaderOf(joiner.Step) == opener.Step;

        // Only a set-up makes it matter who opens a batch. Elsewhere the lowest step does, which spares the search equal plans.
        var lane = problem.LaneFor(opener.Option);
        var isLeadFree = lane.Setups is not null || problem.IsFrozen(opener.Step);
        var mayLead = isLeadFree ? opener.Step != joiner.Step : opener.Step < joiner.Step;
        var (own, other) = (problem.TermsOf(joiner.Step, joiner.Option), problem.TermsOf(opener.Step, opener.Option));
        return mayLead
            && lane.HasRoomFor(RoomOf(joiner.Step) + RoomOf(opener.Step))
            && !problem.Arcs.Before(joiner.Step).Contains(opener.Step)
            && !problem.Arcs.After(joiner.Step).Contains(opener.Step)
            && problem.Steps[joiner.Step].Step.MayShareBatchWith(own, problem.Steps[opener.Step].Step, other);
    }

    private double RoomOf(int step) => problem.Steps[step].Room;
}
