using CMfgTwin.Core;
using CMfgTwin.Formats;
using CMfgTwin.Simulation;
using CMfgTwin.Solvers;
using CMfgTwin.Studies;
using OwnMethods;

var scenario = ScenarioFile.Read(args is [var path] ? path : "scenarios/starter.yaml");
var (greedy, memetic) = (new GreedySolver(), new MemeticSolver());

Console.WriteLine("Mean hypervolume, at equal evaluations:");
var scores = new SolverComparison(scenario, greedy, memetic, SolverCatalog.Create("nsga2")) { Budget = Budget.Evaluations(1000), Seeds = 5 }.Run();
foreach (var runs in scores.GroupBy(score => score.Solver)) Console.WriteLine($"  {runs.Key,-12} {runs.Average(score => score.Hypervolume):F3}");

Console.WriteLine("Mean makespan, in the same futures:");
var plan = scenario.Preference.Choose(memetic.Solve(Problem.From(scenario), Budget.Evaluations(20_000), seed: 1));
var study = await new Study(scenario, plan) { Replications = 200, Policies = [Policy.Keep, Policy.Reschedule(memetic), new RushOnlyPolicy(greedy)] }.RunAsync();
foreach (var result in study.Results) Console.WriteLine($"  {result.Policy,-12} {result.Kpis[Kpi.Makespan].Mean:F2}");
Console.WriteLine(study.Ranking?.Best is { } best ? $"{study.Results[best].Policy} is best." : "These futures cannot tell which is best.");
