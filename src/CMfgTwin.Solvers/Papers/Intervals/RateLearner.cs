namespace CMfgTwin.Solvers;

/// <summary>
/// Q-learning of the crossover and mutation rates (the paper's equations 22 to 25). The state is whether the first
/// layer's spacing and hypervolume got better; an action raises, holds or lowers each rate.
/// </summary>
internal sealed class RateLearner(Rinsga2Solver settings, RandomStream random)
{
    private const int Actions = 9;
    private const double CrossoverStep = 0.05;
    private const double MutationStep = 0.02;
    private const double LeastExploration = 0.05;

    /// <summary>An exact hypervolume in more dimensions would take longer than the generation.</summary>
    private const int MostExactAxes = 4;

    private const int HypervolumeSamples = 1000;

    private readonly double[][] values = [.. Enumerable.Range(0, 4).Select(_ => new double[Actions])];
    private int state;
    private int action;

    public double Crossover { get; private set; } = settings.Crossover;

    public double Mutation { get; private set; } = settings.Mutation;

    public double ValueOf(int someState, int someAction) => values[someState][someAction];

    public double ExplorationAt(double share) =>
        settings.CosineDecay
            ? Math.Max(settings.Exploration * Math.Cos(share * Math.PI / 2), LeastExploration)
            : settings.Exploration;

    public int Act(double share)
    {
        var best = values[state].Max();
        action = random.Chance(ExplorationAt(share))
            ? random.Below(Actions)
            : random.Pick([.. Enumerable.Range(0, Actions).Where(other => values[state][other] == best)]);

        // A first rate that the user set outside the paper's range widens the range.
        Crossover = Math.Clamp(
            Crossover + (action / 3 - 1) * CrossoverStep,
            Math.Min(0.65, settings.Crossover),
            Math.Max(0.95, settings.Crossover)
        );
        Mutation = Math.Clamp(
            Mutation + (action % 3 - 1) * MutationStep,
            Math.Min(0.01, settings.Mutation),
            Math.Max(0.2, settings.Mutation)
        );
        return action;
    }

    /// <summary>Both fronts are scaled together, or their indicators could not be compared.</summary>
    public void Learn(double[][] before, double[][] after)
    {
        var box = Box.Around([.. before, .. after]);
        (double, double) Indicators(double[][] front)
        {
            var scaled = box.Scale(front);
            return (
                FrontDistances.Spacing(scaled),
                box.Axes <= MostExactAxes
                    ? Hypervolume.Of(scaled, box.ScaledReference)
                    : Hypervolume.Estimate(scaled, box.ScaledReference, HypervolumeSamples)
            );
        }

        Learn(Indicators(before), Indicators(after));
    }

    public void Learn((double Spacing, double Hypervolume) before, (double Spacing, double Hypervolume) after)
    {
        static double Gain(double from, double to) => from > 1e-12 ? (to - from) / from : 0;
        var reward =
            settings.SpacingWeight * -Gain(before.Spacing, after.Spacing)
            + (1 - settings.SpacingWeight) * Gain(before.Hypervolume, after.Hypervolume);
        var next =
            (Rounding.Exceeds(before.Spacing, after.Spacing) ? 0 : 2)
            + (Rounding.Exceeds(after.Hypervolume, before.Hypervolume) ? 0 : 1);
        values[state][action] +=
            settings.LearningRate * (reward + settings.Discount * values[next].Max() - values[state][action]);
        state = next;
    }
}
