namespace CMfgTwin.Studies;

/// <summary>Gets chunks run.</summary>
internal interface IExecutor
{
    /// <summary>Tells of each finished chunk whose result is not handed on, as in a shard. Progress is known from them.</summary>
    event Action<Chunk>? Kept
    {
        add { }
        remove { }
    }

    /// <summary>Hands the results on one at a time and in order. When cancelled it returns, having handed on those up to the first that was cut short.</summary>
    Task RunAsync<TResult>(
        IWorkload<TResult> work,
        IEnumerable<Chunk> chunks,
        Action<Chunk, TResult> receive,
        CancellationToken cancellationToken
    );
}
