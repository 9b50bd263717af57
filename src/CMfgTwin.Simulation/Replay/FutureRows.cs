using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>A flat table. Each row holds one quantity, with a value for each future of a block.</summary>
internal sealed class FutureRows
{
    /// <summary>A row is a whole number of SIMD vectors, of so many futures each.</summary>
    public const int PerVector = 8;

    private const int BytesPerVector = PerVector * sizeof(double);

    private readonly double[] values;
    private readonly int offset;
    private readonly int width;

    /// <summary>The table is pinned so that it can be aligned: a vector that straddles two cache lines is slower.</summary>
    public FutureRows(int rows, int width)
    {
        this.width = width;
        values = GC.AllocateArray<double>(rows * width + PerVector, pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (BytesPerVector - 1)) / sizeof(double);
    }

    public Span<double> this[int row] => values.AsSpan(offset + row * width, width);

    /// <summary>The least width that holds so many futures.</summary>
    public static int WidthFor(int futures) => (futures + PerVector - 1) / PerVector * PerVector;

    public Span<Vector512<double>> Vectors(int row) => this[row].Vectors();

    /// <summary>Where the rows say when each unit is free: a lane's unit that is free first. Of equal ones, the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFree(Lane lane, int future)
    {
        var first = lane.FirstUnit;
        for (var unit = first + 1; unit < lane.FirstUnit + lane.UnitCount; unit++)
        {
            if (this[unit][future] < this[first][future])
                first = unit;
        }

        return first;
    }

    public void Clear() => Array.Clear(values);
}
