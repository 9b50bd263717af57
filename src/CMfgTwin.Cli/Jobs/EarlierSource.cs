using System.Text;
using CMfgTwin.Solvers;

namespace CMfgTwin.Cli;

/// <summary>The earlier plan that a job starts from. It is read when it is first needed.</summary>
internal sealed class EarlierSource(Job job, string path, double movePrice)
{
    private readonly Dictionary<(DateTimeOffset? Start, string? TimeZone, Units Units), EarlierResults> read = [];

    public double MovePrice => movePrice;

    /// <summary>The plan and its results, on a scenario's clock.</summary>
    public EarlierResults For(Scenario scenario)
    {
        // The points of a sweep mostly share one clock.
        var clock = (scenario.Start, scenario.TimeZone, scenario.Units);
        if (!read.TryGetValue(clock, out var results))
            results = read[clock] = EarlierResults.Read(path, job.ReadPlanFile(path, scenario), scenario, job.ReadOptions);
        return results;
    }

    public Planning Revise(Problem problem, Budget budget)
    {
        var earlier = For(problem.Scenario);
        var reviser = new PlanReviser
        {
            MovePrice = movePrice,
            Solver = job.Solver,
            Declined = earlier.Declined,
        };
        var revision = reviser.Revise(problem, earlier.Operations, budget, problem.Scenario.Study.Seed, job.CancellationToken);
        earlier.Sheet?.NoteRevision(revision.Plan, revision.Moved.Select(move => move.After));
        var front = new Front([revision.Plan]) { Evaluations = revision.Evaluations };
        return Planning.Ranked(front) with { Changes = PlanChanges.Of(revision, earlier) };
    }

    /// <summary>Whether it is among the results in a folder, and so is lost when those are replaced.</summary>
    public bool IsIn(string folder) =>
        Directory.Exists(folder) && EarlierResults.FolderOf(path) is { } own && Resolved(own) == Resolved(folder);

    /// <summary>
    /// Tells this plan from another, for work that is resumed or merged. A merge need not have the file,
    /// and a run that is resumed may have replaced it; both then go by what was stored.
    /// </summary>
    public string? Digest(string? shardFolder, string? resumedFolder)
    {
        var stored = shardFolder ?? (resumedFolder is not null && IsIn(resumedFolder) ? resumedFolder : null);
        if (stored is not null)
            return new SavedResults(stored).Ticket?.Terms.GetValueOrDefault("--from");
        var operations = Json.ToBytes(json => json.WriteOperations("operations", For(job.Scenario).Operations, dates: null));
        return Ticket.Digest(Encoding.UTF8.GetString(operations));
    }

    private static string Resolved(string folder)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        return Path.TrimEndingDirectorySeparator(Directory.ResolveLinkTarget(full, returnFinalTarget: true)?.FullName ?? full);
    }
}
