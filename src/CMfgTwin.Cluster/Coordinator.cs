using System.Diagnostics;
using System.Globalization;
using System.Threading.Channels;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace CMfgTwin.Cluster;

/// <summary>
/// Has workers run a command's chunks. The broker queues and redelivers them. Only a window of them is out at any time,
/// so studies share the workers, and memory stays flat.
/// </summary>
/// <param name="broker">It stays the caller's.</param>
/// <param name="run">Names the run's subjects. A run that is resumed has the same name, and clears what it left.</param>
/// <param name="note">Tells the user something.</param>
internal sealed class Coordinator(Broker broker, string run, Action<string> note) : IExecutor, IAsyncDisposable
{
    private const int LeastWindow = 32;
    private const int WindowPerThread = 8;

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(2);

    private readonly string workSubject = Broker.WorkSubject(RunInfo.EngineVersion, run);
    private readonly HashSet<string> documents = [];
    private readonly Channel<Reply> replies = Channel.CreateUnbounded<Reply>();
    private readonly CancellationTokenSource closing = new();
    private (IWorkload? Work, byte[] Document) known = (null, []);
    private Task? listening;
    private int window = LeastWindow;
    private long lastCount;
    private string? lastNote;

    public async Task RunAsync<TResult>(
        IWorkload<TResult> work,
        IEnumerable<Chunk> chunks,
        Action<Chunk, TResult> receive,
        CancellationToken cancellationToken
    )
    {
        using var source = chunks.GetEnumerator();
        var ledger = new Ledger();
        var isInOrder = ReferenceEquals(known.Work, work);
        var quietTicks = 0;
        if (!isInOrder)
            known = (work, WorkFormat.Write(work));
        var id = WorkFormat.IdOf(known.Document);
        while (!cancellationToken.IsCancellationRequested)
        {
            try
            {
                if (!isInOrder)
                    await PrepareAsync(id, ledger.Missing, cancellationToken).ConfigureAwait(false);
                isInOrder = true;
                var fresh = new List<Assignment>();
                while (ledger.Count < window && source.MoveNext())
                    fresh.Add(ledger.Expect(new Assignment(id, source.Current)));
                if (ledger.Count == 0)
                    return;
                await PublishAsync(fresh).ConfigureAwait(false);

                quietTicks = await HearsAsync(cancellationToken).ConfigureAwait(false) ? 0 : quietTicks + 1;
                while (replies.Reader.TryRead(out var reply))
                    ledger.Take(reply);
                if (quietTicks > 0 || Stopwatch.GetElapsedTime(lastCount) > 5 * Tick)
                    await CountWorkersAsync(cancellationToken).ConfigureAwait(false);

                // A broker that has lost its files has lost the queue too.
                if (quietTicks > 0 && quietTicks % 3 == 0)
                    isInOrder = await HasQueuedWorkAsync(cancellationToken).ConfigureAwait(false);
            }
            catch (Exception exception) when (Broker.MayPass(exception, cancellationToken))
            {
                Say($"The broker does not answer ({exception.Message.TrimEnd('.')}). Trying again.");
                isInOrder = false;
                await Task.Delay(Tick / 4, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
            {
                return;
            }

            while (ledger.TakeDue() is var (chunk, bytes))
                receive(chunk, work.Decode(chunk, bytes));
        }
    }

    /// <summary>Leaves nothing on the broker, if that can be reached.</summary>
    public async ValueTask DisposeAsync()
    {
        await closing.CancelAsync().ConfigureAwait(false);
        using var patience = new CancellationTokenSource(2 * Tick);
        try
        {
            if (listening is null)
                return;
            var store = await broker.PrepareAsync(patience.Token).ConfigureAwait(false);
            foreach (var name in documents)
                await store.DeleteAsync(name, patience.Token).ConfigureAwait(false);
            await broker.Connection.PublishAsync(Broker.Dismissal, run, cancellationToken: patience.Token).ConfigureAwait(false);
            await broker.Streams.DeleteConsumerAsync(Broker.ResultStream, run, patience.Token).ConfigureAwait(false);
            await broker.ClearAsync(Broker.WorkStream, workSubject, patience.Token).ConfigureAwait(false);
            await broker.ClearAsync(Broker.ResultStream, Broker.ResultSubject(run), patience.Token).ConfigureAwait(false);
        }
        catch (Exception exception) when (Broker.MayPass(exception, CancellationToken.None))
        {
            note("Warning: the broker could not be told that the run is over. What is left there expires in a week.");
        }
        finally
        {
            closing.Dispose();
        }
    }

    private async Task PrepareAsync(Guid work, IEnumerable<Assignment> missing, CancellationToken cancellationToken)
    {
        var store = await broker.PrepareAsync(cancellationToken).ConfigureAwait(false);
        await broker.ClearAsync(Broker.WorkStream, workSubject, cancellationToken).ConfigureAwait(false);
        documents.Add(Assignment.DocumentName(run, work));
        await store.PutAsync(Assignment.DocumentName(run, work), known.Document, cancellationToken).ConfigureAwait(false);
        var inbox = await broker
            .Streams.CreateOrUpdateConsumerAsync(
                Broker.ResultStream,
                new ConsumerConfig(run)
                {
                    FilterSubject = Broker.ResultSubject(run),
                    AckWait = 5 * Tick,
                    InactiveThreshold = TimeSpan.FromDays(1),
                },
                cancellationToken
            )
            .ConfigureAwait(false);
        listening ??= ListenAsync(inbox, closing.Token);
        await CountWorkersAsync(cancellationToken).ConfigureAwait(false);
        await PublishAsync(missing).ConfigureAwait(false);
    }

    /// <summary>It cannot be cancelled, since a chunk that is still on its way would outlive the clearing.</summary>
    private Task PublishAsync(IEnumerable<Assignment> assignments) =>
        Task.WhenAll(
            assignments.Select(assignment => broker.PublishAsync(workSubject, assignment.ToBytes(), CancellationToken.None))
        );

    private async Task ListenAsync(INatsJSConsumer inbox, CancellationToken cancellationToken)
    {
        while (!cancellationToken.IsCancellationRequested)
        {
            try
            {
                await foreach (
                    var message in inbox
                        .ConsumeAsync<byte[]>(
                            opts: new NatsJSConsumeOpts
                            {
                                MaxMsgs = 64,
                                Expires = 2 * Tick,
                                IdleHeartbeat = Tick / 2,
                            },
                            cancellationToken: cancellationToken
                        )
                        .ConfigureAwait(false)
                )
                {
                    if (Reply.Read(message.Data ?? []) is { } reply)
                        replies.Writer.TryWrite(reply);
                    await message.AckAsync(cancellationToken: cancellationToken).ConfigureAwait(false);
                }
            }
            catch (Exception exception) when (Broker.MayPass(exception, CancellationToken.None))
            {
                await Task.Delay(Tick / 4, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task<bool> HearsAsync(CancellationToken cancellationToken)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        patience.CancelAfter(Tick);
        await ((Task)replies.Reader.WaitToReadAsync(patience.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        return replies.Reader.TryPeek(out _);
    }

    private async Task<bool> HasQueuedWorkAsync(CancellationToken cancellationToken) =>
        (
            await broker
                .Streams.GetStreamAsync(
                    Broker.WorkStream,
                    new StreamInfoRequest { SubjectsFilter = workSubject },
                    cancellationToken
                )
                .ConfigureAwait(false)
        )
            .Info
            .State
            .Subjects
            ?.Count > 0;

    private async Task CountWorkersAsync(CancellationToken cancellationToken)
    {
        var (threads, others) = (0, new SortedSet<string>());
        var patience = new NatsSubOpts { StartUpTimeout = Tick / 2, IdleTimeout = Tick / 40 };
        await foreach (
            var answer in broker
                .Connection.RequestManyAsync<string, string>(
                    Broker.RollCall,
                    RunInfo.EngineVersion,
                    replyOpts: patience,
                    cancellationToken: cancellationToken
                )
                .ConfigureAwait(false)
        )
        {
            if (
                answer.Data?.Split(' ') is not [var engine, var count]
                || !ushort.TryParse(count, CultureInfo.InvariantCulture, out var offered)
            )
            {
                continue;
            }

            if (engine == RunInfo.EngineVersion)
                threads += offered;
            else
                others.Add(engine);
        }

        window = Math.Max(LeastWindow, WindowPerThread * threads);
        lastCount = Stopwatch.GetTimestamp();
        Say(
            threads > 0
                ? null
                : "Waiting for a worker. Start one with: cmfgtwin worker --nats URL"
                    + (
                        others.Count > 0
                            ? $". Workers of engine {string.Join(", ", others)} decline, since this is {RunInfo.EngineVersion}."
                            : ""
                    )
        );
    }

    private void Say(string? message)
    {
        if (message is not null && message != lastNote)
            note(message);
        lastNote = message;
    }
}
