using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.ObjectStore;

namespace CMfgTwin.Cluster;

/// <summary>Takes chunks from the broker's queue and runs them, one on each of its threads, until it is stopped.</summary>
internal sealed class Worker(Broker broker, int threads, Action<string> note)
{
    /// <summary>A chunk that throws is tried so often. One whose workers vanish, which may be no fault of its own, is tried more.</summary>
    private const ulong MostFailures = 3;
    private const ulong MostDeliveries = 10;
    private const int WorksKept = 8;

    /// <summary>The broker gives a chunk to another worker when it has heard nothing of it for five of these.</summary>
    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(2);

    private readonly OrderedDictionary<string, Task<IWorkload?>> works = [];
    private readonly ConcurrentDictionary<CancellationTokenSource, string> running = [];

    public string Engine { get; init; } = RunInfo.EngineVersion;

    public Task RunAsync(CancellationToken cancellationToken) =>
        Task.WhenAll([
            KeepAsync(AnswerRollCallsAsync, cancellationToken),
            KeepAsync(HearDismissalsAsync, cancellationToken),
            .. Enumerable.Range(0, threads).Select(_ => KeepAsync(WorkAsync, cancellationToken)),
        ]);

    /// <summary>Starts a loop anew whenever the broker has been away.</summary>
    private static async Task KeepAsync(Func<CancellationToken, Task> loop, CancellationToken cancellationToken)
    {
        while (!cancellationToken.IsCancellationRequested)
        {
            try
            {
                await loop(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception exception) when (Broker.MayPass(exception, CancellationToken.None))
            {
                await Task.Delay(Pulse / 4, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task AnswerRollCallsAsync(CancellationToken cancellationToken)
    {
        var declined = "";
        await foreach (
            var call in broker
                .Connection.SubscribeAsync<string>(Broker.RollCall, cancellationToken: cancellationToken)
                .ConfigureAwait(false)
        )
        {
            if (call.Data is { } engine && engine != Engine && engine != declined)
                note($"Declining work for engine {declined = engine}: this is {Engine}.");
            await call.ReplyAsync(FormattableString.Invariant($"{Engine} {threads}"), cancellationToken: cancellationToken)
                .ConfigureAwait(false);
        }
    }

    private async Task HearDismissalsAsync(CancellationToken cancellationToken)
    {
        await foreach (
            var dismissal in broker
                .Connection.SubscribeAsync<string>(Broker.Dismissal, cancellationToken: cancellationToken)
                .ConfigureAwait(false)
        )
        {
            foreach (var (halt, _) in running.Where(entry => entry.Value == dismissal.Data))
                await halt.CancelAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task WorkAsync(CancellationToken cancellationToken)
    {
        var store = await broker.PrepareAsync(cancellationToken).ConfigureAwait(false);
        var queue = await broker
            .Streams.CreateOrUpdateConsumerAsync(
                Broker.WorkStream,
                new ConsumerConfig("workers-" + Broker.NameOf(Engine))
                {
                    FilterSubject = Broker.WorkSubject(Engine, "*"),
                    AckWait = 5 * Pulse,
                    MaxAckPending = -1,
                    MaxWaiting = 100_000,
                },
                cancellationToken
            )
            .ConfigureAwait(false);
        var runners = new ConditionalWeakTable<IWorkload, Func<Chunk, CancellationToken, byte[]>>();
        while (
            await queue
                .NextAsync<byte[]>(opts: new NatsJSNextOpts { Expires = 2 * Pulse }, cancellationToken: cancellationToken)
                .ConfigureAwait(false)
                is { } message
        )
        {
            var halt = new CancellationTokenSource();
            using var stop = cancellationToken.Register(halt.Cancel);
            var run = running[halt] = message.Subject[(message.Subject.LastIndexOf('.') + 1)..];
            try
            {
                var attempt = AttemptAsync(message, run, store, runners, halt.Token);
                while (await Task.WhenAny(attempt, Task.Delay(Pulse, CancellationToken.None)).ConfigureAwait(false) != attempt)
                    await message.AckProgressAsync(cancellationToken: CancellationToken.None).ConfigureAwait(false);

                // A worker that is stopped hands its chunk back at once.
                if (await attempt.ConfigureAwait(false))
                    await message.AckAsync(cancellationToken: CancellationToken.None).ConfigureAwait(false);
                else
                    await message.NakAsync(cancellationToken: CancellationToken.None).ConfigureAwait(false);
            }
            finally
            {
                running.TryRemove(halt, out _);
                await halt.CancelAsync().ConfigureAwait(false);
            }
        }
    }

    /// <summary>Returns whether the chunk needs no further attempt.</summary>
    private async Task<bool> AttemptAsync(
        INatsJSMsg<byte[]> message,
        string run,
        INatsObjStore store,
        ConditionalWeakTable<IWorkload, Func<Chunk, CancellationToken, byte[]>> runners,
        CancellationToken halt
    )
    {
        if (Assignment.Read(new BinaryReader(new MemoryStream(message.Data ?? []))) is not { } assignment)
            return true;
        var outcome = ChunkOutcome.Done;
        var bytes = Array.Empty<byte>();
        var deliveries = message.Metadata?.NumDelivered ?? 1;
        try
        {
            if (deliveries > MostDeliveries)
            {
                throw new InvalidOperationException(
                    $"{MostDeliveries} workers took it and were never heard of again. It may need more memory than they have."
                );
            }

            if (await WorkOf(store, run, assignment.Work).ConfigureAwait(false) is not { } work)
                return true;
            if (!work.Holds(assignment.Chunk))
                throw new InvalidDataException("the work has no such chunk.");
            var runner = runners.GetValue(work, known => known.CreateByteRunner());
            bytes = await Task
                .Factory.StartNew(
                    () => runner(assignment.Chunk, halt),
                    halt,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
                .ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (halt.IsCancellationRequested)
        {
            return false;
        }
        catch (Exception exception) when (exception is not NatsException)
        {
            note($"A chunk failed: {exception.Message}");
            if (exception is not InputException && deliveries < MostFailures)
                return false;
            outcome = exception is InputException ? ChunkOutcome.Refused : ChunkOutcome.Failed;
            bytes = Encoding.UTF8.GetBytes(exception.Message);
        }

        foreach (var slice in Reply.Slice(assignment, outcome, bytes, broker.Connection.ServerInfo?.MaxPayload ?? 1 << 20))
            await broker.PublishAsync(Broker.ResultSubject(run), slice, halt).ConfigureAwait(false);
        return true;
    }

    private Task<IWorkload?> WorkOf(INatsObjStore store, string run, Guid id)
    {
        var name = Assignment.DocumentName(run, id);
        lock (works)
        {
            if (
                works.TryGetValue(name, out var known)
                && known is { IsCompleted: false } or { IsCompletedSuccessfully: true, Result: not null }
            )
            {
                return known;
            }

            if (works.Count >= WorksKept)
                works.RemoveAt(0);
            return works[name] = FetchAsync(store, name, id);
        }
    }

    /// <summary>Null if its run is over.</summary>
    private async Task<IWorkload?> FetchAsync(INatsObjStore store, string name, Guid id)
    {
        try
        {
            using var patience = new CancellationTokenSource(30 * Pulse);
            var document = await store.GetBytesAsync(name, patience.Token).ConfigureAwait(false);
            note($"Working on {name}.");
            return WorkFormat.IdOf(document) == id
                ? WorkFormat.Read(document, name)
                : throw new InvalidDataException("the work's document is not the one that its chunks name.");
        }
        catch (NatsObjNotFoundException)
        {
            return null;
        }
    }
}
