namespace CMfgTwin.Cli;

/// <summary>Gets a job its plans: from the file that it names, or from its solver.</summary>
internal sealed class JobPlanner
{
    /// <summary>Of a time limit with --robust. The rest is for checking the plan in fresh futures.</summary>
    private const double ShareBeforeCheck = 0.9;

    /// <summary>Enough for a plan that is not absurd, where nobody follows it.</summary>
    private const long EvaluationsForFormality = 1000;

    private readonly Job job;
    private readonly RiskMeasure? risk;
    private readonly long programStarted;

    public JobPlanner(Job job, RiskMeasure? risk, long programStarted)
    {
        this.job = job;
        this.risk = risk;
        this.programStarted = programStarted;
        if (IsGiven && risk is not null)
            throw new InputException("--robust", "with --plan there is nothing to plan. Leave one out.");
        if (IsGiven && job.Earlier is not null)
            throw new InputException("--from", "--plan takes a plan as it is, and --from brings one up to date. Leave one out.");
        if (risk is not null && job.Earlier is not null)
        {
            throw new InputException(
                "--robust",
                "--from weighs moves at nominal times. Leave out --robust to keep the plan, or --from to plan afresh for risk."
            );
        }
    }

    public bool IsGiven => job.PlanPath is not null;

    /// <summary>The file's chosen plan, and if asked its others too. Null where there is no file.</summary>
    public Planning? Given(Scenario scenario, bool takesWholeFile = false)
    {
        if (job.PlanPath is not { } path)
            return null;
        var (file, problem) = (job.ReadPlanFile(path, scenario), Problem.From(scenario));
        var positions = Enumerable.Range(0, takesWholeFile ? file.Plans.Count : 0).Prepend(file.ChosenIndex).Distinct();
        var planning = Planning.Of([.. positions.Select(position => ToPlan(file, problem, position))]);
        OutlastedHours.ThrowIfAny(planning.Chosen);
        return planning;
    }

    public Planning Solve(Scenario scenario, IProgress<double> progress)
    {
        var problem = Problem.From(scenario);
        var relay = new Relay<SearchProgress>(search =>
        {
            progress.Report(search.Share);
            foreach (var watcher in job.Watchers.All)
                watcher.Hear(problem, search);
        });
        var budget = job.Budget with { Progress = relay, TimeLimit = TimeLeft() };
        if (budget is { MaxEvaluations: null, TimeLimit: null } && IsFormality(problem))
            budget = budget with { MaxEvaluations = EvaluationsForFormality };
        var planning = risk is { } measure ? SolveForRisk(problem, measure, budget) : SolveNominal(problem, budget);
        OutlastedHours.ThrowIfAny(planning.Chosen);
        return planning with
        {
            Solver = job.Solver.Name,
            IsRepeatable = budget.TimeLimit is null && !job.CancellationToken.IsCancellationRequested,
        };
    }

    /// <summary>Adds the note on modes to plans that it has made on nominal values, where that matters.</summary>
    public Planning WithNoteOnModes(Planning planning)
    {
        var isNominal = risk is null && job.Earlier is null && !job.CancellationToken.IsCancellationRequested;
        var matters = isNominal && !job.FollowsNoPlan;
        return matters && ModeCheck.Of(planning.Chosen, job.Budget, job.CancellationToken) is { } doubt
            ? planning with
            {
                NoteOnModes = ModeNote.Of(doubt, planning.Scenario),
            }
            : planning;
    }

    /// <summary>A plan that is refused is often yesterday's, so the errors end with the way to use that.</summary>
    private static Plan ToPlan(PlanFile file, Problem problem, int position)
    {
        try
        {
            return file.ToPlan(problem, position);
        }
        catch (InputException exception)
        {
            var hint = "a plan must fit the scenario as it is now. To bring an earlier plan up to date, give it with --from.";
            throw new InputException([.. exception.Errors, new InputError("--plan", hint)]);
        }
    }

    /// <summary>A rule still takes its routes and its declined orders from the plan, and limits decide the exit code.</summary>
    private bool IsFormality(Problem problem) =>
        job is { FollowsNoPlan: true, Earlier: null } && risk is null && problem.Choices.Count == 0 && !problem.Model.HasLimits;

    /// <summary>Reading the scenario counts towards a time limit, up to a tenth of it.</summary>
    private TimeSpan? TimeLeft() =>
        job.Budget.TimeLimit is { } whole
            ? whole - TimeSpan.FromTicks(Math.Min(whole.Ticks / 10, TimeProvider.System.GetElapsedTime(programStarted).Ticks))
            : null;

    private Planning SolveNominal(Problem problem, Budget budget)
    {
        if (job.Earlier is { } earlier)
            return earlier.Revise(problem, budget);
        var front = job.Solver.Solve(problem, budget, problem.Scenario.Study.Seed, job.CancellationToken);
        return Planning.Ranked(front);
    }

    private Planning SolveForRisk(Problem problem, RiskMeasure measure, Budget budget)
    {
        var seed = problem.Scenario.Study.Seed;
        var planner = new RobustPlanner(job.Solver, measure) { Policy = Study.PoliciesOf(problem.Scenario, job.Solver)[0] };
        var deadline = new Deadline(budget.TimeLimit, TimeProvider.System);
        var beforeCheck = budget with { TimeLimit = budget.TimeLimit * ShareBeforeCheck };
        var found = planner.Solve(problem, beforeCheck, seed, job.CancellationToken);
        var front = new Front(found.Plans.Select(ranked => ranked.Plan)) { Evaluations = found.Evaluations };
        return new Planning(problem.Scenario, found.Plans, front)
        {
            Robust = planner.Check(found, budget.Threads, seed, deadline, job.CancellationToken),
        };
    }
}
