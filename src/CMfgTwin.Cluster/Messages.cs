namespace CMfgTwin.Cluster;

/// <summary>A chunk of some work, as a queue holds it.</summary>
internal readonly record struct Assignment(Guid Work, Chunk Chunk)
{
    private const int Size = 16 + 4 + 8 + 4;

    /// <summary>Null if the bytes are none.</summary>
    public static Assignment? Read(BinaryReader reader) =>
        reader.BaseStream.Length < Size
            ? null
            : new Assignment(
                new Guid(reader.ReadBytes(16)),
                new Chunk(reader.ReadInt32(), reader.ReadInt64(), reader.ReadInt32())
            );

    public static string DocumentName(string run, Guid work) => $"{run}-{work:N}";

    public byte[] ToBytes(Action<BinaryWriter>? writeMore = null)
    {
        using var writer = new BinaryWriter(new MemoryStream());
        writer.Write(Work.ToByteArray());
        writer.Write(Chunk.Candidate);
        writer.Write(Chunk.First);
        writer.Write(Chunk.Count);
        writeMore?.Invoke(writer);
        return ((MemoryStream)writer.BaseStream).ToArray();
    }
}

internal enum ChunkOutcome : byte
{
    Done,
    Failed,

    /// <summary>It failed for a fault in the input.</summary>
    Refused,
}

/// <summary>A slice of a chunk's result, or of the cause of its failure. Slices of one attempt belong together.</summary>
internal sealed record Reply(Assignment Assignment, ChunkOutcome Outcome, Guid Attempt, int Number, int Slices, byte[] Bytes)
{
    private const int HeadSize = 32 + 1 + 16 + 4 + 4;
    private const int MostSlices = 4096;

    public static IEnumerable<byte[]> Slice(Assignment assignment, ChunkOutcome outcome, byte[] bytes, int largestMessage)
    {
        var attempt = Guid.NewGuid();
        var slices = bytes.Chunk(largestMessage - 1024).DefaultIfEmpty([]).ToList();
        return slices.Select(
            (slice, number) =>
                assignment.ToBytes(writer =>
                {
                    writer.Write((byte)outcome);
                    writer.Write(attempt.ToByteArray());
                    writer.Write(number);
                    writer.Write(slices.Count);
                    writer.Write(slice);
                })
        );
    }

    /// <summary>Null if the bytes are none.</summary>
    public static Reply? Read(byte[] message)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        return
            message.Length >= HeadSize
            && Assignment.Read(reader) is { } assignment
            && new Reply(
                assignment,
                (ChunkOutcome)reader.ReadByte(),
                new Guid(reader.ReadBytes(16)),
                reader.ReadInt32(),
                reader.ReadInt32(),
                message[HeadSize..]
            )
                is { Slices: <= MostSlices, Number: >= 0 } reply
            && reply.Number < reply.Slices
            ? reply
            : null;
    }
}
