using System.Diagnostics;
using System.Globalization;
using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>Solves a constraint program stage by stage: urgent lateness, then the limits, then one objective or the front of two.</summary>
internal sealed class ExactSearch(
    Problem problem,
    ShopProgram program,
    Archive archive,
    Budget budget,
    double workSeconds,
    long seed,
    CancellationToken cancellationToken
)
{
    /// <summary>Up to here one worker is quicker than the fixed team that makes a search repeatable.</summary>
    private const int MostStepsForOneWorker = 40;
    private const int Team = 8;

    private readonly ProgramGoals goals = new(program, problem);
    private readonly Evaluator evaluator = new(problem);
    private readonly long started = Stopwatch.GetTimestamp();
    private CpSolver? last;

    /// <summary>Whether the program has come to the stages in which no limit may be missed.</summary>
    private bool keepsLimits;

    /// <summary>In CP-SAT's own repeatable measure of work.</summary>
    public double WorkDone { get; private set; }

    /// <summary>Whether every stage so far was solved to the end, and its plan came out as the program said.</summary>
    public bool IsProved { get; private set; } = true;

    public bool LimitsRuledOut { get; private set; }

    public Dictionary<Objective, double> Bounds { get; } = [];

    public void Run()
    {
        var objectives = problem.Objectives.Select(objective => goals.Of(objective)).ToArray();
        var excesses = goals.Excesses();
        AllowFewestForbidden();
        var isFirstStage = !problem.Orders.Any(order => order.Order.IsUrgent);
        if (!isFirstStage && goals.UrgentLateness() is var urgent && Minimise(urgent, 0.3) is { } least)
            urgent.Most = least;

        var widest = excesses.ConvertAll(excess => excess.Excess.Proto.Domain[^1]);
        foreach (var (excess, _) in excesses)
            excess.Proto.Domain[^1] = 0;
        keepsLimits = true;
        var best = Minimise(objectives[0], objectives.Length == 1 && !problem.IsReplan ? 1 : 0.25, problem.Objectives[0]);
        if (best is null && excesses.Count > 0)
        {
            (LimitsRuledOut, IsProved) = (LimitsRuledOut || (IsProved && goals.IsExact), false);
            foreach (var (entry, most) in excesses.Zip(widest))
                entry.Excess.Proto.Domain[^1] = most;
            MinimiseViolation(excesses);
        }
        else if (best is { } value)
        {
            Trace(objectives, value);
        }

        IsProved &= goals.IsExact;
        if (!goals.IsExact)
            Bounds.Clear();
    }

    /// <summary>All later stages keep to the least number of forbidden set-ups that is found.</summary>
    private void AllowFewestForbidden()
    {
        if (program.Forbidden.Count == 0)
            return;
        var count = new Measure(program.Model, program.Forbidden.Select(setup => (setup, 1.0)), constant: 0);
        if (Minimise(count, 0.4) is not { } least)
        {
            count.Most = 0;
            return;
        }

        count.Most = least;
        LimitsRuledOut = least > 0 && IsProved && goals.IsExact;
    }

    /// <summary>The ε-constraint method: the best in the first objective, then the best in the second at that, then a stricter limit on the second.</summary>
    private void Trace(Measure[] objectives, long first)
    {
        var changes = problem.IsReplan && !problem.Objectives.Contains(Objective.Changes) ? goals.Of(Objective.Changes) : null;
        for (long? value = first; value is { } reached; value = Minimise(objectives[0], 0.3))
        {
            objectives[0].Most = reached;
            var second = objectives.Length > 1 ? Minimise(objectives[1], 0.3) : null;
            if (second is { } tied)
                objectives[1].Most = tied;
            if (changes is not null)
                Minimise(changes, 0.3);
            if (second is null)
                return;

            objectives[0].Most = objectives[0].Widest;
            if (reached == first)
                Minimise(objectives[1], 0.3, problem.Objectives[1]);
            objectives[1].Most = second.Value - 1;
        }
    }

    /// <summary>Null if no plan was found. The share is of the budget that is left.</summary>
    private long? Minimise(Measure measure, double share, Objective? bounds = null)
    {
        program.Model.Minimize(measure.Variable);
        if (Solve(share) is not var (solver, fitness))
            return null;
        if (bounds is { } objective)
            Bounds[objective] = objective.Sign() * measure.ValueOf(Math.Ceiling(solver.BestObjectiveBound - 1e-6));

        // Nothing is proved unless the timetable gives the plan the values that the program claims.
        if (problem.IsCoupled && keepsLimits)
            IsProved &= fitness.Violation <= fitness.Forbidden && !IsLaterThanClaimed(fitness, solver);
        for (var axis = 0; axis < problem.Objectives.Length; axis++)
        {
            IsProved &=
                fitness.Values[axis]
                < goals.Of(problem.Objectives[axis]).ValueOf(solver.Value(goals.Of(problem.Objectives[axis]).Variable)) + 1e-6;
        }

        return solver.Value(measure.Variable);
    }

    private bool IsLaterThanClaimed(in Fitness fitness, CpSolver solver) =>
        problem.Orders.Any(order => order.Order.IsUrgent)
        && goals.UrgentLateness() is var urgent
        && Ticks.ToUnits(fitness.UrgentLateness) > urgent.ValueOf(solver.Value(urgent.Variable)) + 1e-6;

    private void MinimiseViolation(List<(IntVar Excess, double Weight)> excesses)
    {
        program.Model.Model.Objective = null;
        program.Model.Model.FloatingPointObjective = new FloatObjectiveProto
        {
            Vars = { excesses.Select(entry => entry.Excess.Index) },
            Coeffs = { excesses.Select(entry => entry.Weight) },
        };
        Solve(1);
    }

    private (CpSolver Solver, Fitness Fitness)? Solve(double share)
    {
        var work = share * (workSeconds - WorkDone);
        var seconds = share * (budget.TimeLimit - Stopwatch.GetElapsedTime(started))?.TotalSeconds;
        if (cancellationToken.IsCancellationRequested || work < 1e-5 || seconds < 1e-3)
        {
            IsProved = false;
            return null;
        }

        var workers =
            seconds is not null
                ? $"max_time_in_seconds:{seconds.Value.ToString("F4", CultureInfo.InvariantCulture)} num_workers:{budget.Threads}"
            : problem.StepCount <= MostStepsForOneWorker ? "num_workers:1"
            : $"num_workers:{Team} interleave_search:true";
        var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"{workers} max_deterministic_time:{Math.Min(work, 1e9):F6} random_seed:{(ulong)seed % int.MaxValue} catch_sigint_signal:false"
            ),
        };
        program.Model.ClearHints();
        for (var option = 0; last is not null && option < problem.OptionCount; option++)
            program.Model.AddHint(program.Takes[option], last.BooleanValue(program.Takes[option]));
        foreach (var start in last is null ? [] : program.Start)
            program.Model.AddHint(start, last?.Value(start) ?? 0);

        using var stop = cancellationToken.Register(solver.StopSearch);
        var status = solver.Solve(program.Model);
        if (status == CpSolverStatus.ModelInvalid)
            throw CpSatSolver.Refusal("objectives", "numbers that are so large");
        WorkDone = WorkDone + (solver.Response?.DeterministicTime ?? 0);
        IsProved = IsProved && status is CpSolverStatus.Optimal or CpSolverStatus.Infeasible;
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return null;

        var solution = program.Read(last = solver);
        var fitness = evaluator.Evaluate(solution);
        archive.Offer(fitness, solution);
        budget.Progress?.Report(
            archive.ToProgress(
                Math.Min(1, Stopwatch.GetElapsedTime(started) / budget.TimeLimit ?? WorkDone / workSeconds),
                (long)(WorkDone * CpSatSolver.EvaluationsPerSecond)
            )
        );
        return (solver, fitness);
    }
}
