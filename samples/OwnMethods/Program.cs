using CMfgTwin.Core;
using CMfgTwin.Formats;
using CMfgTwin.Simulation;
using CMfgTwin.Solvers;
using CMfgTwin.Studies;
using OwnMethods;

var scenario = ScenarioFile.Read(args is [var path] ? path : "scenarios/starter.yaml");
var annealing = new AnnealingSolver();
var memetic = new MemeticSolver();

var comparison = new SolverComparison(scenario, annealing, memetic, SolverCatalog.Create("nsga2"))
{
    Budget = Budget.Evaluations(1000),
    Seeds = 5,
}.Run();
Console.WriteLine("Mean hypervolume, at equal evaluations:");
foreach (var runs in comparison.Runs.GroupBy(run => run.Solver))
    Console.WriteLine($"  {runs.Key,-22} {runs.Average(run => run.Hypervolume):F3}");
foreach (var test in comparison.Tests.Where(test => test.IsSignificant))
    Console.WriteLine($"{test.Ahead} beats {test.Behind} (p = {test.AdjustedP:F3}).");

var plan = scenario.Preference.Choose(memetic.Solve(Problem.From(scenario), Budget.Evaluations(20_000), seed: 1));
Policy[] policies =
[
    Policy.Keep,
    Policy.Reschedule(memetic),
    Policy.Reschedule(annealing).WithName("reschedule, annealing"),
    new PatientPolicy(annealing, pause: 8),
];
var study = await new Study(scenario, plan) { Replications = 500, Policies = policies }.RunAsync();
Console.WriteLine("Mean makespan and re-plans, in the same futures:");
foreach (var result in study.Results)
    Console.WriteLine($"  {result.Policy,-22} {result.Kpis[Kpi.Makespan].Mean:F2} {result.Kpis[Kpi.Reschedules].Mean,6:F2}");
Console.WriteLine(study.Best is { } best ? $"{best.Policy} is best." : "These futures cannot tell which is best.");
