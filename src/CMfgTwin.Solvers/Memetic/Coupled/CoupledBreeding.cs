namespace CMfgTwin.Solvers;

/// <summary>
/// Makes and improves a child in a shop whose steps hold helpers, share batches, overlap or have longest waits.
/// </summary>
internal sealed class CoupledBreeding
{
    /// <summary>A new child is the best of so many greedy plans, as far as this share of its effort allows.</summary>
    private const int MostStarts = 20;
    private const double ShareForStarts = 0.05;

    /// <summary>In shops up to this size, the last share of the effort goes to plans that no list gives.</summary>
    private const int MostStepsForTimetable = 40;
    private const double ShareForTimetable = 0.15;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Tariff tariff;
    private readonly ListDecoder decoder;
    private readonly ListBuilder builder;
    private readonly PlanExport export;

    public CoupledBreeding(Workbench bench, Tariff tariff)
    {
        (this.bench, problem, this.tariff) = (bench, bench.Problem, tariff);
        decoder = new ListDecoder(problem, bench.Claims, tariff);
        builder = new ListBuilder(bench, tariff, decoder);
        export = new PlanExport(problem);
    }

    private Recombination Recombination => field ??= new Recombination(bench);

    private ListAnnealer ListAnnealer => field ??= new ListAnnealer(bench, tariff, decoder);

    private TimetableAnnealer TimetableAnnealer => field ??= new TimetableAnnealer(bench);

    /// <summary>Whether a problem has rules that the searches on a <see cref="ScheduleGraph"/> do not know.</summary>
    public static bool Suits(Problem problem) => (problem.Traits & Traits.Coupling & ~Traits.Links) != 0;

    /// <param name="brood">Which the bench has begun.</param>
    /// <param name="child">Room for a plan.</param>
    public void Breed(Brood brood, Solution child)
    {
        Conceive(brood, child);
        if (problem.Frozen.Length == problem.StepCount)
            return;
        var listShare = problem.StepCount <= MostStepsForTimetable ? 1 - ShareForTimetable : 1;

        // A list leaves no gap unused, and knows nothing of risk.
        if (problem.Risk is null && bench.MayGoOn(listShare))
        {
            tariff.Follow(bench.Direction);
            builder.Follow(child);
            ListAnnealer.Improve(brood.Regimen, until: listShare);
        }

        if (bench.MayGoOn(1) && (listShare < 1 || problem.Risk is not null))
            TimetableAnnealer.Improve(brood.Best, brood.Regimen);
    }

    /// <summary>
    /// Gives a plan of the same shop without its couplings the helpers and the batches that it needs, and measures it.
    /// </summary>
    public Fitness Complete(Solution outline, double thrift)
    {
        tariff.FollowAfresh(bench.Direction);
        builder.Complete(outline, thrift);
        return bench.Evaluate(Booked());
    }

    /// <summary>It leaves the child timed in the evaluator.</summary>
    private void Conceive(Brood brood, Solution child)
    {
        if (brood.Parent is null)
        {
            tariff.FollowAfresh(bench.Direction);
            for (var start = 0; start == 0 || (start < MostStarts && bench.MayGoOn(ShareForStarts)); start++)
            {
                builder.Invent(isNoisy: brood.Effort > 1);
                bench.Evaluate(Booked());
            }

            child.CopyFrom(brood.Best);
            bench.Evaluator.Evaluate(child);
        }
        else if (brood.Mate is null)
        {
            child.CopyFrom(brood.Parent);
            bench.Evaluate(child);
        }
        else
        {
            Recombination.Cross(brood.Parent, brood.Mate, child, takesWholeOrders: false);
            Complete(child, thrift: 1);
            child.CopyFrom(brood.Best);
        }
    }

    private Solution Booked() => export.Of(decoder.List.Steps, decoder.Ledger.Bookings, decoder.Routes.Branches);
}
