using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>
/// MOPSO (Coello Coello, Pulido and Lechuga, 2004). A position has a number from 0 to 1 for each gene of the second
/// layer, which is scaled to its values, and a key for each turn, by which the turns are sorted.
/// </summary>
internal sealed class MopsoSolver : PaperSolver
{
    public MopsoSolver()
        : base("mopso") => (Population, Generations) = (120, 200);

    [Range(0.0, 1.0)]
    public double Inertia { get; set; } = 0.4;

    /// <summary>The pull of a particle's own best and of its leader.</summary>
    [Range(0.0, 4.0)]
    public double Acceleration { get; set; } = 1;

    /// <summary>The chance and the reach of a mutation fall as (1 − share of the run) to the power of 5 / this.</summary>
    [Range(0.001, 1.0)]
    public double Mutation { get; set; } = 0.5;

    /// <summary>Of each objective, in the grid that spreads the repository.</summary>
    [Range(1, 100)]
    public int Divisions { get; set; } = 30;

    protected override IEnumerable<Candidate> Search(PaperRun run)
    {
        var (code, random) = (new TwoLayerCode(run.Problem), run.Random);
        var repository = new GridRepository<Spot>(Population, Divisions, run.Axes, random);
        var swarm = run.Breed(Population, member =>
            Measure(PositionOf(code.WarmStart(run, member) ?? code.Random(random), code), code, run)
        );
        var bests = swarm.ToArray();
        var velocities = swarm.ConvertAll(spot => new double[spot.Position.Length]);
        repository.Add(swarm);
        while (run.NextGeneration(repository.Members))
        {
            for (var particle = 0; particle < swarm.Count && run.MayEvaluate; particle++)
            {
                var position = Fly(
                    swarm[particle].Position,
                    velocities[particle],
                    bests[particle].Position,
                    repository.Leader().Position,
                    random
                );
                Mutate(position, Math.Pow(1 - run.Share, 5 / Mutation), random);
                swarm[particle] = Measure(position, code, run);
                var order = Layers.Dominance(swarm[particle].Fitness, bests[particle].Fitness, run.Axes);
                if (order < 0 || (order == 0 && random.Chance(0.5)))
                    bests[particle] = swarm[particle];
            }

            repository.Add(swarm);
        }

        return repository.Members;
    }

    private static double[] PositionOf(Genes genes, TwoLayerCode code)
    {
        var keys = new double[genes.Turns.Length];
        foreach (var (turn, step) in code.StepsOf(genes.Turns).Index())
            keys[step] = (turn + 0.5) / keys.Length;
        return [.. keys, .. genes.Picks.Zip(code.Alleles, (pick, alleles) => (pick + 0.5) / alleles)];
    }

    private static Spot Measure(double[] position, TwoLayerCode code, PaperRun run)
    {
        var steps = run.Problem.StepCount;
        int[] turns = [.. Enumerable.Range(0, steps).Select(code.JobOf)];
        position[..steps].AsSpan().Sort(turns.AsSpan());
        var genes = new Genes(
            turns,
            [.. code.Alleles.Select((alleles, gene) => Math.Min(alleles - 1, (int)(position[steps + gene] * alleles)))]
        );
        return run.Measure(new Spot(position, code.Decode(genes)));
    }

    private static void Mutate(double[] position, double reach, RandomStream random)
    {
        if (!random.Chance(reach))
            return;
        ref var value = ref position[random.Below(position.Length)];
        value = random.Between(Math.Max(0, value - reach), Math.Min(1, value + reach));
    }

    /// <summary>A particle that hits a border stops there and turns round.</summary>
    private double[] Fly(double[] from, double[] velocity, double[] best, double[] leader, RandomStream random)
    {
        var position = new double[from.Length];
        for (var axis = 0; axis < from.Length; axis++)
        {
            velocity[axis] =
                Inertia * velocity[axis]
                + Acceleration * (random.Share() * (best[axis] - from[axis]) + random.Share() * (leader[axis] - from[axis]));
            position[axis] = Math.Clamp(from[axis] + velocity[axis], 0, 1);
            if (position[axis] is 0 or 1)
                velocity[axis] = -velocity[axis];
        }

        return position;
    }

    private sealed class Spot(double[] position, Solution solution) : Candidate(solution)
    {
        public double[] Position => position;
    }
}
