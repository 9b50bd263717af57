using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>A stretch in which a service works. It knows how much open time has passed at each of its two ends.</summary>
internal readonly record struct OpenWindow(double Start, double End, double OpenAtStart, double OpenAtEnd);

/// <summary>A calendar's windows for some days, with tables that find the one for an instant in constant time.</summary>
internal sealed class OpenWindows
{
    /// <summary>With so many cells to a window, few cells hold a window's end, and a look-up is mostly right at once.</summary>
    private const int CellsPerWindow = 16;

    private readonly OpenWindow[] windows;
    private readonly int[] byTime;
    private readonly int[] byOpenTime;
    private readonly double cellsPerTick;
    private readonly double cellsPerOpenTick;

    /// <param name="days">How far they are laid out. The last window may be cut short there.</param>
    /// <param name="windows">In order, and apart from each other.</param>
    public OpenWindows(int days, OpenWindow[] windows)
    {
        Days = days;
        this.windows = windows;
        var last = windows.LastOrDefault();
        LastEnd = windows.Length > 0 ? last.End : double.NegativeInfinity;
        AllOpenTime = windows.Length > 0 ? last.OpenAtEnd : double.NegativeInfinity;
        (byTime, cellsPerTick) = Tabulate(last.Start, window => window.End);
        (byOpenTime, cellsPerOpenTick) = Tabulate(last.OpenAtStart, window => window.OpenAtEnd);
    }

    public int Days { get; }

    public double LastEnd { get; }

    public double AllOpenTime { get; }

    /// <summary>The first window that ends after an instant, which must lie before <see cref="LastEnd"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly OpenWindow EndingAfter(double time)
    {
        var index = Look(byTime, time * cellsPerTick);
        while (windows[index].End <= time)
            index++;
        return ref windows[index];
    }

    /// <summary>The same by open time, which must be less than <see cref="AllOpenTime"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly OpenWindow EndingAfterOpenTime(double open)
    {
        var index = Look(byOpenTime, open * cellsPerOpenTick);
        while (windows[index].OpenAtEnd <= open)
            index++;
        return ref windows[index];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Look(int[] table, double cell) =>
        table[double.ConvertToIntegerNative<int>(double.MaxNative(0, double.MinNative(cell, table.Length - 1)))];

    /// <summary>Each cell names the first window that ends in it or later. The outer cells also serve all beyond them.</summary>
    private (int[] Table, double CellsPerTick) Tabulate(double reach, Func<OpenWindow, double> endOf)
    {
        var table = new int[CellsPerWindow * windows.Length + 1];
        var scale = (table.Length - 1) / Math.Max(1, reach);
        for (int cell = 1, index = 0; cell < table.Length; cell++)
        {
            while (index < windows.Length - 1 && endOf(windows[index]) * scale < cell)
                index++;
            table[cell] = index;
        }

        return (table, scale);
    }
}
