using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using Microsoft.Win32.SafeHandles;

namespace CMfgTwin.Formats;

/// <summary>
/// The finished chunks of a command, appended to one file. Each record has its length and a checksum, so the first that
/// a crash or a full disk has torn shows where the journal ends.
/// </summary>
internal sealed class Journal : IDisposable
{
    /// <summary>The length of the result, the checksum of all that follows it, the work's id, and the chunk.</summary>
    private const int HeadSize = 4 + 4 + 16 + 4 + 8 + 4;

    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(5);

    private readonly SafeFileHandle file;
    private readonly Dictionary<(Guid Work, Chunk Chunk), (long Offset, int Length)> records = [];
    private long end;
    private long lastSync = Stopwatch.GetTimestamp();

    public Journal(string path, bool isReadOnly = false)
    {
        file = File.OpenHandle(
            path,
            isReadOnly ? FileMode.Open : FileMode.OpenOrCreate,
            isReadOnly ? FileAccess.Read : FileAccess.ReadWrite
        );
        var mark = new byte[Mark.Length];
        var length = RandomAccess.GetLength(file);
        if (RandomAccess.Read(file, mark, 0) == mark.Length && !Mark.SequenceEqual(mark))
        {
            file.Dispose();
            throw new InputException(
                path,
                "this is not a journal that this version of the program wrote. Start afresh with --force."
            );
        }

        end = Mark.Length;
        while (ReadRecord(length)) { }

        if (isReadOnly)
            return;
        RandomAccess.SetLength(file, end);
        RandomAccess.Write(file, Mark, 0);
    }

    /// <summary>Of those that it held when it was opened.</summary>
    public int Count => records.Count;

    private static ReadOnlySpan<byte> Mark => "CMfgTwin journal, version 1\n"u8;

    public bool Holds(Guid work, Chunk chunk) => records.ContainsKey((work, chunk));

    public byte[] Read(Guid work, Chunk chunk)
    {
        var (offset, length) = records[(work, chunk)];
        var result = new byte[length];
        RandomAccess.Read(file, result, offset);
        return result;
    }

    public void Append(Guid work, Chunk chunk, byte[] result)
    {
        var head = new byte[HeadSize];
        BinaryPrimitives.WriteInt32LittleEndian(head, result.Length);
        work.TryWriteBytes(head.AsSpan(8));
        BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(24), chunk.Candidate);
        BinaryPrimitives.WriteInt64LittleEndian(head.AsSpan(28), chunk.First);
        BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(36), chunk.Count);
        BinaryPrimitives.WriteUInt32LittleEndian(head.AsSpan(4), Checksum(Checksum(uint.MaxValue, head.AsSpan(8)), result));
        RandomAccess.Write(file, [head, result], end);
        end += HeadSize + result.Length;
        if (Stopwatch.GetElapsedTime(lastSync) > SyncInterval)
            Sync();
    }

    public void AppendAll(Journal other)
    {
        foreach (var (work, chunk) in other.records.Keys)
            Append(work, chunk, other.Read(work, chunk));
    }

    /// <summary>The system has each record at once. This takes them to the disk, against a loss of power.</summary>
    public void Sync()
    {
        RandomAccess.FlushToDisk(file);
        lastSync = Stopwatch.GetTimestamp();
    }

    public void Dispose() => file.Dispose();

    private static uint Checksum(uint sum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (var rest in bytes)
            sum = BitOperations.Crc32C(sum, rest);
        return sum;
    }

    private bool ReadRecord(long fileLength)
    {
        Span<byte> head = stackalloc byte[HeadSize];
        if (
            RandomAccess.Read(file, head, end) < HeadSize
            || BinaryPrimitives.ReadInt32LittleEndian(head) is not (>= 0 and var length)
            || length > fileLength - end - HeadSize
        )
        {
            return false;
        }

        var result = new byte[length];
        RandomAccess.Read(file, result, end + HeadSize);
        if (Checksum(Checksum(uint.MaxValue, head[8..]), result) != BinaryPrimitives.ReadUInt32LittleEndian(head[4..]))
            return false;

        var chunk = new Chunk(
            BinaryPrimitives.ReadInt32LittleEndian(head[24..]),
            BinaryPrimitives.ReadInt64LittleEndian(head[28..]),
            BinaryPrimitives.ReadInt32LittleEndian(head[36..])
        );
        records[(new Guid(head[8..24]), chunk)] = (end + HeadSize, length);
        end += HeadSize + length;
        return true;
    }
}
