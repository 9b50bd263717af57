namespace CMfgTwin.Studies;

/// <summary>The unit of work for threads, journals, shards and workers: a range of replications, or of seeds, for one candidate.</summary>
internal readonly record struct Chunk(int Candidate, long First, int Count);

/// <summary>Work that falls into chunks, each of which gives the same result wherever it is run.</summary>
internal interface IWorkload
{
    /// <summary>Whether the chunk is one that this work could have.</summary>
    bool Holds(Chunk chunk);

    /// <summary>For a thread that only passes results on.</summary>
    Func<Chunk, CancellationToken, byte[]> CreateByteRunner();
}

/// <inheritdoc/>
internal interface IWorkload<TResult> : IWorkload
{
    /// <summary>Each thread needs its own.</summary>
    Func<Chunk, CancellationToken, TResult> CreateRunner();

    void Write(TResult result, BinaryWriter writer);

    /// <exception cref="InvalidDataException">The bytes are no result of that chunk.</exception>
    TResult Read(Chunk chunk, BinaryReader reader);

    Func<Chunk, CancellationToken, byte[]> IWorkload.CreateByteRunner()
    {
        var run = CreateRunner();
        return (chunk, cancellationToken) => Encode(run(chunk, cancellationToken));
    }

    byte[] Encode(TResult result)
    {
        using var writer = new BinaryWriter(new MemoryStream());
        Write(result, writer);
        return ((MemoryStream)writer.BaseStream).ToArray();
    }

    /// <inheritdoc cref="Read"/>
    TResult Decode(Chunk chunk, byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            return Read(chunk, reader);
        }
        catch (Exception exception) when (exception is IOException or FormatException)
        {
            throw new InvalidDataException("a chunk's result is cut short or garbled.", exception);
        }
    }
}
