using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>Arithmetic on <see cref="FutureRows"/>, future by future.</summary>
internal static class RowMath
{
    /// <summary>
    /// For the replay's loops. They are not precompiled, since their instructions depend on the processor, and a study
    /// would be over before the runtime found that they are worth optimising.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Vectors(this Span<double> row) => MemoryMarshal.Cast<double, Vector512<double>>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector512<double>> Vectors(this ReadOnlySpan<double> row) =>
        MemoryMarshal.Cast<double, Vector512<double>>(row);

    /// <summary>Of any part of a row.</summary>
    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sums = Vector512<double>.Zero;
        foreach (var vector in values.Vectors())
            sums += vector;
        var sum = Vector512.Sum(sums);
        foreach (var rest in values[^(values.Length % FutureRows.PerVector)..])
            sum += rest;
        return sum;
    }

    [MethodImpl(Hot)]
    public static void Add(this Span<double> row, ReadOnlySpan<double> other, double factor = 1)
    {
        var sums = row.Vectors();
        var terms = other.Vectors()[..sums.Length];
        for (var vector = 0; vector < sums.Length; vector++)
            sums[vector] += terms[vector] * factor;
    }

    [MethodImpl(Hot)]
    public static void Divide(this Span<double> row, double divisor)
    {
        foreach (ref var values in row.Vectors())
            values /= divisor;
    }

    /// <summary>Adds how far each time lies after an instant, if it does.</summary>
    [MethodImpl(Hot)]
    public static void AddExcess(this Span<double> row, ReadOnlySpan<double> times, double instant, double factor = 1)
    {
        var sums = row.Vectors();
        var terms = times.Vectors()[..sums.Length];
        for (var vector = 0; vector < sums.Length; vector++)
            sums[vector] += Vector512.MaxNative(terms[vector] - Vector512.Create(instant), Vector512<double>.Zero) * factor;
    }

    /// <summary>Adds 1 for each time that lies after an instant.</summary>
    [MethodImpl(Hot)]
    public static void CountAfter(this Span<double> row, ReadOnlySpan<double> times, double instant)
    {
        var counts = row.Vectors();
        var terms = times.Vectors()[..counts.Length];
        for (var vector = 0; vector < counts.Length; vector++)
            counts[vector] += Vector512.GreaterThan(terms[vector], Vector512.Create(instant)) & Vector512<double>.One;
    }

    /// <summary>Sets each time to an earlier one plus its lag. Lags that are empty stand for none.</summary>
    [MethodImpl(Hot)]
    public static void Follow(this Span<double> row, ReadOnlySpan<double> earlier, ReadOnlySpan<double> lags)
    {
        var times = row.Vectors();
        var departures = earlier.Vectors()[..times.Length];
        var trips = lags.Vectors();
        for (var vector = 0; vector < times.Length; vector++)
            times[vector] = trips.IsEmpty ? departures[vector] : departures[vector] + trips[vector];
    }

    /// <summary>Raises each time to an earlier one plus its lag. Lags that are empty stand for none.</summary>
    [MethodImpl(Hot)]
    public static void WaitFor(this Span<double> row, ReadOnlySpan<double> earlier, ReadOnlySpan<double> lags = default)
    {
        var times = row.Vectors();
        var departures = earlier.Vectors()[..times.Length];
        var trips = lags.Vectors();
        for (var vector = 0; vector < times.Length; vector++)
        {
            var arrival = trips.IsEmpty ? departures[vector] : departures[vector] + trips[vector];
            times[vector] = Vector512.MaxNative(times[vector], arrival);
        }
    }

    /// <summary>As <see cref="Offer.TicksFor"/>: turns times per piece into lengths in ticks.</summary>
    [MethodImpl(Hot)]
    public static void ToTicks(this Span<double> row, double pieces = 1, double fixedTime = 0)
    {
        var ticksPerUnit = Vector512.Create(pieces * Ticks.PerUnit);
        var fixedTicks = Vector512.Create(Ticks.From(fixedTime));
        foreach (ref var times in row.Vectors())
            times = Vector512.Round(times * ticksPerUnit) + fixedTicks;
    }
}
