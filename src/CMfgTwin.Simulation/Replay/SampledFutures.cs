using System.Collections.Concurrent;

namespace CMfgTwin.Simulation;

/// <summary>A problem's times, in ticks, and its prices in some futures, for any plan. Threads share them.</summary>
internal sealed class SampledFutures
{
    /// <summary>In a table: 32 MB of them.</summary>
    private const int MostValues = 1 << 22;

    /// <summary>With fewer, the worst twentieth would be a single future.</summary>
    private const int LeastCount = 32;
    private const int MostForPlainShops = 256;

    /// <summary>Calendars and pools are timed one future at a time, so each costs more.</summary>
    private const int MostForRealShops = 64;

    /// <summary>It has no factor in common with any count, so that steps take shared draws in different rotations.</summary>
    private const int Rotation = 37;

    private readonly Network network;
    private readonly Future[] futures;
    private readonly FutureRows lengths;
    private readonly FutureRows extraCosts;
    private readonly double[]?[] trips;
    private readonly ConcurrentDictionary<(int Service, Changeover Setup), double[]> setups = [];
    private readonly Func<int, double> slowdown;

    /// <summary>By step. Each is null where the step has nothing of the kind.</summary>
    private readonly double[]?[] waits;
    private readonly double[]?[] lastWaits;
    private readonly double[]?[] deliveries;

    /// <param name="problem">Whose options are drawn.</param>
    /// <param name="seed">Of the futures.</param>
    /// <param name="slowdown">For a service, the factor by which outages lengthen its work on average.</param>
    public SampledFutures(Problem problem, long seed, Func<int, double> slowdown)
    {
        network = problem.Model.Network;
        this.slowdown = slowdown;
        Count = CountFor(problem);
        var draws = new BlockDraws(problem.Model, Count);
        draws.Begin(seed, firstReplication: 0);
        futures = [.. draws.Futures];
        trips = new double[]?[network.Places.Count * network.Places.Count];
        lengths = new FutureRows(problem.OptionCount, Count);
        extraCosts = new FutureRows(problem.Measures(Objective.Cost) ? problem.OptionCount : 0, Count);
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var option in problem.OptionsOf(step))
                Draw(problem, step, option, draws);
        }

        waits = Array.ConvertAll(problem.Steps, step => DrawWaits(step, draws, isLast: false));
        lastWaits = Array.ConvertAll(problem.Steps, step => DrawWaits(step, draws, isLast: true));
        deliveries = Array.ConvertAll(problem.Steps, step => DrawDeliveries(step, problem.State));
    }

    public int Count { get; }

    /// <summary>With what outages and rework add on average.</summary>
    public ReadOnlySpan<double> LengthsOf(int option) => lengths[option];

    /// <summary>What an option costs beyond its nominal price. They are drawn only where cost matters.</summary>
    public ReadOnlySpan<double> ExtraCostsOf(int option) => extraCosts[option];

    /// <summary>Of a step's parts for other steps. Empty where they have none.</summary>
    public ReadOnlySpan<double> WaitsAfter(int step) => waits[step];

    /// <summary>The same for its part that goes to the destination.</summary>
    public ReadOnlySpan<double> LastWaitsAfter(int step) => lastWaits[step];

    /// <summary>When the last comes of the deliveries that a step awaits. Empty where it awaits none.</summary>
    public ReadOnlySpan<double> DeliveriesFor(int step) => deliveries[step];

    /// <summary>Empty where no trip is needed. All trips of a route share its draws.</summary>
    public ReadOnlySpan<double> TripTimes(int from, int to, int step)
    {
        if (!Network.NeedsTrip(from, to))
            return [];
        var cell = from * network.Places.Count + to;
        return Rotated(trips[cell] ??= DrawTwice(network.TripBetween(from, to)?.Time ?? 0, (ulong)cell, factor: 1), step);
    }

    /// <summary>All set-ups of one kind share their draws.</summary>
    public ReadOnlySpan<double> SetupTimes(int service, Changeover setup, int step)
    {
        if (!setups.TryGetValue((service, setup), out var times))
            times = setups[(service, setup)] = DrawTwice(setup.Terms.Time, ~(ulong)service, slowdown(service));
        return Rotated(times, step);
    }

    private static int CountFor(Problem problem)
    {
        var most = problem.Model.Network is { HasCalendars: false, HasPools: false } ? MostForPlainShops : MostForRealShops;
        return Math.Clamp(MostValues / Math.Max(1, problem.OptionCount) / LeastCount * LeastCount, LeastCount, most);
    }

    private static double[]? DrawWaits(StepState step, BlockDraws draws, bool isLast)
    {
        var parts = step.Step.Outbound.Select(link => step.Order.Parts[link]);
        var wait = parts.FirstOrDefault(part => part.Consumer is null == isLast)?.Handover.Wait;
        return wait is null ? null : draws.DrawTicks(wait, DrawKey.Wait(step.Order.Order, step.Step)).ToArray();
    }

    private double[]? DrawDeliveries(StepState step, ShopState state)
    {
        var awaited = step.Step.Awaited?.Deliveries.Where(delivery => state.Stockroom.ArrivalOf(delivery) is null).ToList();
        return awaited is null or []
            ? null
            : Array.ConvertAll(futures, future => awaited.Max(delivery => future.ArrivalOf(delivery, state.Now)));
    }

    private void Draw(Problem problem, int step, int option, BlockDraws draws)
    {
        var (order, recipe, terms) = (problem.Steps[step].Order.Order, problem.Steps[step].Step, problem.TermsOf(step, option));
        var pieces = problem.Steps[step].Pieces;
        var stretch = slowdown(terms.Service) / (recipe.IsInspected ? terms.Offer.Quality : 1);
        lengths[option].Add(draws.DrawLengths(terms, DrawKey.StepTime(order, recipe), pieces), stretch);
        if (!problem.Measures(Objective.Cost))
            return;
        extraCosts[option].Fill(-terms.Offer.Cost.Nominal * pieces);
        extraCosts[option].Add(draws.Draw(terms.Offer.Cost, DrawKey.StepCost(order, recipe)), pieces);
    }

    /// <summary>The row stands twice in a line, so that any rotation of it is a slice.</summary>
    private double[] DrawTwice(Estimate time, ulong name, double factor)
    {
        var key = new DrawKey(Hashing.Mix(name));
        return [.. futures.Concat(futures).Select(future => Ticks.From(factor * future.Draw(time, key)))];
    }

    private ReadOnlySpan<double> Rotated(double[] twice, int step) => twice.AsSpan(step * Rotation % Count, Count);
}
