namespace CMfgTwin.Simulation;

/// <summary>A problem's times and prices in some futures, for any plan. They are single-precision and in the scenario's unit: they only guide a search.</summary>
internal sealed class SampledFutures
{
    private const int MostValues = 1 << 23;

    private readonly Problem problem;
    private readonly Future[] futures;
    private readonly float[]?[] trips;

    /// <summary>The stretch gives what outages and rework add to an option's time on average, as a factor.</summary>
    public SampledFutures(Problem problem, long seed, Func<RecipeStep, RecipeOption, double> stretch)
    {
        this.problem = problem;
        Count = Math.Clamp(MostValues / Math.Max(1, problem.OptionCount) / 32 * 32, 32, 256);
        var (model, options) = (problem.Model, problem.OptionCount);
        futures = [.. Enumerable.Range(0, Count).Select(number => new Future(seed, number))];
        Durations = new float[options * Count];
        trips = new float[]?[model.Network.Places.Count * model.Network.Places.Count];
        ExtraCosts = new float[problem.Measures(Objective.Cost) ? options * Count : 0];
        for (var step = 0; step < problem.StepCount; step++)
        {
            var (order, recipe) = (problem.Steps[step].Order.Order, problem.Steps[step].Step);
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                var terms = problem.TermsOf(step, option);
                var factor = stretch(recipe, problem.TermsOf(step, option));
                for (var future = 0; future < Count; future++)
                {
                    var time = terms.Offer.Time.Quantile(
                        futures[future].StepProbability(model, terms.Service, DrawKey.StepTime(order, recipe))
                    );
                    Durations[option * Count + future] = (float)(
                        factor * Ticks.ToUnits(terms.Offer.TicksFor(time, order.Terms.Quantity))
                    );
                    if (ExtraCosts.Length > 0)
                    {
                        ExtraCosts[option * Count + future] = (float)(
                            (futures[future].Draw(terms.Offer.Cost, DrawKey.StepCost(order, recipe)) - terms.Offer.Cost.Nominal)
                            * order.Terms.Quantity
                        );
                    }
                }
            }
        }
    }

    public int Count { get; }

    /// <summary>For each option, a value for each future.</summary>
    public float[] Durations { get; }

    /// <summary>The same for what an option costs beyond its nominal price. Empty where cost does not matter.</summary>
    public float[] ExtraCosts { get; }

    public static bool Serves(Problem problem) => problem.Model.Network.IsPlain;

    /// <summary>Empty where no trip is needed. All trips of a route share its draws, each step taking them in another rotation.</summary>
    public ReadOnlySpan<float> TripTimes(int from, int to, int step)
    {
        var network = problem.Model.Network;
        var cell = from * problem.Model.Network.Places.Count + to;
        if (!Network.NeedsTrip(from, to))
            return [];
        trips[cell] ??=
        [
            .. futures
                .Concat(futures)
                .Select(future => (float)future.Draw(network.TripBetween(from, to)?.Time ?? 0, new DrawKey((ulong)cell))),
        ];
        return trips[cell].AsSpan(step * 37 % Count, Count);
    }
}
