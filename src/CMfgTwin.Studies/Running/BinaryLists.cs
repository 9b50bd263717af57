using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>Lists in a chunk's result. A count is checked against the bytes that are there before anything is made of it.</summary>
internal static class BinaryLists
{
    public static void WriteNumbers(this BinaryWriter writer, ReadOnlySpan<double> numbers)
    {
        writer.Write7BitEncodedInt(numbers.Length);
        writer.Write(MemoryMarshal.AsBytes(numbers));
    }

    public static double[] ReadNumbers(this BinaryReader reader, int? expected = null)
    {
        var numbers = new double[reader.ReadCount(sizeof(double))];
        if (numbers.Length != (expected ?? numbers.Length))
            throw new InvalidDataException($"a list has {numbers.Length} numbers in place of {expected}.");
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
            write(item);
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => read())];

    private static int ReadCount(this BinaryReader reader, int leastBytesEach) =>
        reader.Read7BitEncodedInt() is >= 0 and var count
        && count <= (reader.BaseStream.Length - reader.BaseStream.Position) / leastBytesEach
            ? count
            : throw new InvalidDataException("a list is longer than its record.");
}
