using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.ObjectStore;

namespace CMfgTwin.Cluster;

/// <summary>A connection to NATS, and the streams that coordinators and workers share there.</summary>
internal sealed class Broker : IAsyncDisposable
{
    public const string WorkStream = "CMFGTWIN_WORK";
    public const string ResultStream = "CMFGTWIN_RESULTS";

    /// <summary>A coordinator asks here who is there, and each worker answers with its engine and its threads.</summary>
    public const string RollCall = "cmfgtwin.roll-call";

    /// <summary>A coordinator says here that its run is over.</summary>
    public const string Dismissal = "cmfgtwin.over";

    private const string Bucket = "cmfgtwin";

    /// <summary>What a coordinator that was killed leaves behind is gone after this time.</summary>
    private static readonly TimeSpan Expiry = TimeSpan.FromDays(7);

    private Broker(NatsConnection connection)
    {
        Connection = connection;
        Streams = new NatsJSContext(connection);
    }

    public NatsConnection Connection { get; }

    public NatsJSContext Streams { get; }

    /// <summary>Credentials come from the address, or from the variables that the NATS tools read.</summary>
    /// <exception cref="InputException">The address is none, or the broker refuses the credentials.</exception>
    public static async Task<Broker> ConnectAsync(string address, Func<string, string?> variable)
    {
        if (
            !Uri.TryCreate(
                address.Contains("://", StringComparison.Ordinal) ? address : "nats://" + address,
                UriKind.Absolute,
                out var url
            ) || url.Scheme is not ("nats" or "tls")
        )
        {
            throw new InputException(
                "--nats",
                "this is not the address of a broker. Write it as nats://host:4222, or tls://host:4222."
            );
        }

        var server = url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        var secrets = url.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToList();
        var connection = new NatsConnection(
            new NatsOpts
            {
                Url = server,
                Name = "cmfgtwin",
                AuthOpts = secrets switch
                {
                    [var token] => new NatsAuthOpts { Token = token },
                    [var user, var password] => new NatsAuthOpts { Username = user, Password = password },
                    _ => new NatsAuthOpts
                    {
                        Token = variable("NATS_TOKEN"),
                        Username = variable("NATS_USER"),
                        Password = variable("NATS_PASSWORD"),
                        CredsFile = variable("NATS_CREDS"),
                    },
                },
                TlsOpts = new NatsTlsOpts
                {
                    CaFile = variable("NATS_CA"),
                    CertFile = variable("NATS_CERT"),
                    KeyFile = variable("NATS_KEY"),
                    Mode = url.Scheme == "tls" || variable("NATS_CA") is not null ? TlsMode.Require : TlsMode.Auto,
                },
                ConnectTimeout = TimeSpan.FromSeconds(10),
                ReconnectWaitMin = TimeSpan.FromMilliseconds(250),
                ReconnectWaitMax = TimeSpan.FromSeconds(2),
            }
        );
        try
        {
            await connection.ConnectAsync().ConfigureAwait(false);
            return connection.ServerInfo?.JetStreamAvailable == true
                ? new Broker(connection)
                : throw new NatsException("It runs without JetStream. Start it with nats-server -js");
        }
        catch (Exception exception) when (exception is not InputException)
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            var cause = exception.GetBaseException().Message.TrimEnd('.');
            throw cause.Contains("Authoriz", StringComparison.OrdinalIgnoreCase)
                ? new InputException(
                    "--nats",
                    $"the broker at {server} refused the credentials ({cause}). Check NATS_TOKEN, NATS_USER and NATS_PASSWORD, or NATS_CREDS."
                )
                : new IOException($"the broker at {server} cannot be used. {cause}.");
        }
    }

    /// <summary>Each engine has its own queue, so no worker takes work that it would do otherwise.</summary>
    public static string WorkSubject(string engine, string run) => $"cmfgtwin.work.{NameOf(engine)}.{run}";

    public static string ResultSubject(string run) => $"cmfgtwin.result.{run}";

    public static string NameOf(string engine) => engine.Replace('.', '-');

    /// <summary>Whether trying again may help, as when the broker is restarting.</summary>
    public static bool MayPass(Exception exception, CancellationToken cancellationToken) =>
        !cancellationToken.IsCancellationRequested
        && exception is NatsException or TimeoutException or OperationCanceledException;

    /// <summary>Makes whatever is missing, and returns the store of the works' documents, which may be larger than a message.</summary>
    public async Task<INatsObjStore> PrepareAsync(CancellationToken cancellationToken)
    {
        foreach (var (name, subjects) in new[] { (WorkStream, "cmfgtwin.work.>"), (ResultStream, "cmfgtwin.result.>") })
        {
            await Streams
                .CreateStreamAsync(
                    new StreamConfig(name, [subjects]) { Retention = StreamConfigRetention.Workqueue, MaxAge = Expiry },
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        return await new NatsObjContext(Streams)
            .CreateObjectStoreAsync(new NatsObjConfig(Bucket) { MaxAge = Expiry }, cancellationToken)
            .ConfigureAwait(false);
    }

    public async Task PublishAsync(string subject, byte[] body, CancellationToken cancellationToken) =>
        (await Streams.PublishAsync(subject, body, cancellationToken: cancellationToken).ConfigureAwait(false)).EnsureSuccess();

    /// <summary>Deletes a subject's messages one by one. A purge would make the workers of a 2.9 server skip the chunks of other runs.</summary>
    public async Task ClearAsync(string name, string subject, CancellationToken cancellationToken)
    {
        var stream = await Streams.GetStreamAsync(name, cancellationToken: cancellationToken).ConfigureAwait(false);
        for (
            var from = 1UL;
            await NextAsync(stream, subject, from, cancellationToken).ConfigureAwait(false) is { } number;
            from = number + 1
        )
        {
            try
            {
                await Streams
                    .DeleteMessageAsync(name, new StreamMsgDeleteRequest { Seq = number, NoErase = true }, cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (NatsJSApiException)
            {
                // A worker has finished with it meanwhile.
            }
        }
    }

    public ValueTask DisposeAsync() => Connection.DisposeAsync();

    private static async Task<ulong?> NextAsync(
        INatsJSStream stream,
        string subject,
        ulong from,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return (
                await stream
                    .GetAsync(new StreamMsgGetRequest { Seq = from, NextBySubj = subject }, cancellationToken)
                    .ConfigureAwait(false)
            )
                .Message
                .Seq;
        }
        catch (NatsJSApiException exception) when (exception.Error.Code == 404)
        {
            return null;
        }
    }
}
