namespace CMfgTwin.Tests;

/// <summary>A folder of invented tables, and what was said while it was read. A bar stands for the end of a line.</summary>
internal sealed class Export : IDisposable
{
    public Workspace Workspace { get; } = new();

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    public void Dispose() => Workspace.Dispose();

    public Export With(string name, string lines)
    {
        File.WriteAllText(Workspace.PathOf(Path.HasExtension(name) ? name : name + ".csv"), lines.Replace('|', '\n'));
        return this;
    }

    /// <summary>Time 0 is Monday, 2 March 2026, at 00:00.</summary>
    public Export Dated() => With("settings", "key,value|start,2026-03-02");

    public Scenario Read(string name = "", params string[] settings) =>
        ScenarioFile.Read(
            Workspace.PathOf(name),
            new ReadOptions
            {
                Note = Notes.Add,
                Warning = Warnings.Add,
                Settings = settings,
            }
        );

    /// <summary>That of the best plan. The shops are so small that the solver tries all.</summary>
    public double Makespan(string name = "") =>
        new MemeticSolver()
            .Solve(Problem.From(Read(name)), Budget.Evaluations(2000), seed: 1)
            .Plans.Min(plan => plan.ValueOf(Objective.Makespan));

    public string Errors(string name = "") => Assert.Throws<InputException>(() => Read(name)).Message;

    public void AssertWarned(params string[] parts) => Assert.Contains(Warnings, warning => parts.All(warning.Contains));

    public void AssertNoted(params string[] parts) => Assert.Contains(Notes, note => parts.All(note.Contains));
}
