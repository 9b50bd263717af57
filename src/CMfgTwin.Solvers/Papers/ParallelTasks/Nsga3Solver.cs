namespace CMfgTwin.Solvers;

/// <summary>NSGA-III on the matrix code, with random mating and row, column and block operators.</summary>
internal sealed class Nsga3Solver : GeneticSolver
{
    public Nsga3Solver()
        : base("nsga3")
    {
        Population = 50;
        Generations = 100;
        Crossover = 0.9;
        Mutation = 0.05;
    }

    /// <summary>Survival by crowding in place of reference points: NSGA-II on the same code.</summary>
    public bool Crowding { get; set; }

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var (code, random) = (new MatrixCode(run), run.Random);
        var operators = new MatrixOperators(run.Problem, random);
        var selection = new ReferenceSelection(run.Axes, Population, random);
        List<PlanMatrix> Survive(List<PlanMatrix> pool) =>
            Crowding ? CrowdingSelection.Survive(pool, Population, run.Axes) : selection.Survive(pool);
        var members = Survive(
            run.Breed(Population, member => code.Measure(member == 0 && run.PlanInForce is { } plan ? plan : code.Random()))
        );
        (PlanMatrix Own, PlanMatrix Mate, Mask? Mask) pairing = (members[0], members[0], null);
        while (run.NextGeneration(members))
        {
            var children = run.Breed(Population, child =>
            {
                // Every second child gets what the one before it left of the same two parents.
                pairing =
                    child % 2 == 1
                        ? (pairing.Mate, pairing.Own, pairing.Mask)
                        : (random.Pick(members), random.Pick(members), random.Chance(Crossover) ? Mask.Draw(random) : null);
                var mutation = random.Chance(Mutation) ? Mask.Draw(random) : null;
                if (pairing.Mask is null && mutation is null)
                    return code.Measure(pairing.Own.Solution);
                var draft = pairing.Mask is { } mask ? operators.Cross(pairing.Own, pairing.Mate, mask) : pairing.Own.ToDraft();
                if (mutation is not null)
                    operators.Mutate(draft, mutation);
                return code.Measure(code.Decode(draft));
            });
            members = Survive([.. members, .. children]);
        }

        return members;
    }
}
