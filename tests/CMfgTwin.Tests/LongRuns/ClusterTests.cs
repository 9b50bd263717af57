using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CMfgTwin.Cluster;

namespace CMfgTwin.Tests;

/// <summary>A real nats-server that asks for a token, and a workspace that knows it.</summary>
public abstract class ClusterFixture : IDisposable
{
    private protected readonly LoopbackServer server = LoopbackServer.Nats(
        Repository.Program("nats-server"),
        "authorization { token: sesame }"
    );
    private protected readonly Workspace workspace = new() { Variables = { ["NATS_TOKEN"] = "sesame" } };

    protected string Url => $"nats://127.0.0.1:{server.Port}";

    public void Dispose()
    {
        workspace.Dispose();
        server.Dispose();
        GC.SuppressFinalize(this);
    }

    protected Process StartWorker() => workspace.Start("worker", "--nats", Url, "--threads", "1");

    protected Process StartStudy(params string[] more) =>
        workspace.Start([.. LongStudy.Arguments, "--nats", Url, "--out", "spread", .. more]);
}

[Trait("Speed", "Slow")]
public sealed class ClusterFailureTests : ClusterFixture
{
    [Theory]
    [InlineData("worker killed")]
    [InlineData("worker frozen")]
    [InlineData("broker restarted")]
    [InlineData("coordinator killed")]
    public async Task Results_equal_those_of_one_machine(string trouble)
    {
        var (worker, study) = (StartWorker(), StartStudy());
        await workspace.WaitForBytes("spread/journal.bin", 200_000);
        switch (trouble)
        {
            case "worker killed":
                worker.Kill();
                StartWorker();
                break;
            case "worker frozen":
                await Workspace.Signal(worker, "STOP");
                StartWorker();
                await workspace.WaitForBytes(
                    "spread/journal.bin",
                    new FileInfo(workspace.PathOf("spread/journal.bin")).Length + 200_000
                );
                await Workspace.Signal(worker, "CONT");
                break;
            case "broker restarted":
                server.Kill();
                server.Restart();
                break;
            default:
                study.Kill();
                await study.WaitForExitAsync();
                study = StartStudy("--resume");
                break;
        }

        var outcome = await Workspace.Finish(study).WaitAsync(TimeSpan.FromMinutes(3));
        Assert.True(outcome.Code == 0, outcome.Error);
        await LongStudy.IsWholeIn(workspace, "spread");
    }
}

[Trait("Speed", "Slow")]
public sealed class ClusterTests : ClusterFixture
{
    [Fact]
    public async Task A_wrong_token_is_refused_and_not_shown()
    {
        workspace.Variables["NATS_TOKEN"] = "barley";
        foreach (
            var outcome in new[]
            {
                await workspace.Run("worker", "--nats", Url),
                await workspace.Run([.. LongStudy.Arguments, "--nats", Url]),
            }
        )
        {
            Assert.Equal(2, outcome.Code);
            Assert.Contains("refused the credentials", outcome.Error);
            Assert.DoesNotContain("barley", outcome.Error);
        }
    }

    [Fact]
    public async Task Studies_share_a_worker_whatever_their_size_and_kind()
    {
        var orders = Enumerable
            .Range(0, 300)
            .Select(index =>
                $"{{ id: {new string('x', 100)}{index}, steps: [{string.Join(", ", Enumerable.Range(0, 12).Select(step => $"{{ id: {new string('y', 250)}{step}, on: \"A [1, 3]\" }}"))}] }}"
            );
        var large = workspace.Write("large.yaml", $"services: [A]\norders: [{string.Join(", ", orders)}]");
        string[][] commands =
        [
            ["run", large, "--evaluations", "5", "--replications", "20", "--json"],
            ["sweep", Repository.PathOf("scenarios/elevator.yaml"), "--vary", "spread=0.1,0.2", "--evaluations", "200", "--json"],
        ];
        StartWorker();
        var spread = await Task.WhenAll(
            commands.Select(
                (command, index) =>
                    Task.Run(() => workspace.Run([.. command, "--nats", Url, "--out", workspace.PathOf($"spread-{index}")]))
            )
        );

        Assert.True(new FileInfo(large).Length > 1 << 20);
        Assert.Equal((await workspace.Run(commands[0])).Json["results"].ToString(), spread[0].Json["results"].ToString());
        Assert.Equal((await workspace.Run(commands[1])).Output, spread[1].Output);
    }

    [Fact]
    public async Task A_study_waits_for_a_worker_of_its_engine_and_leaves_no_work_when_cancelled()
    {
        await using var broker = await Broker.ConnectAsync(Url, workspace.Variables.GetValueOrDefault);
        using var stop = new CancellationTokenSource();
        var notes = new ConcurrentQueue<string>();
        var stranger = new Worker(broker, 1, notes.Enqueue) { Engine = "0.0" }.RunAsync(stop.Token);
        async Task<long> Queued() => (await broker.Streams.GetStreamAsync(Broker.WorkStream)).Info.State.Messages;

        await broker.PrepareAsync(stop.Token);
        var study = StartStudy();
        await Workspace.WaitUntil(async () => await Queued() > 0);
        await Workspace.Signal(study, "TERM");
        var outcome = await Workspace.Finish(study);
        await stop.CancelAsync();
        await stranger;

        Assert.Equal((130, 0), (outcome.Code, await Queued()));
        Assert.Matches("Waiting for a worker.*engine 0.0 decline", outcome.Error);
        Assert.StartsWith("Declining", Assert.Single(notes));
    }

    [Fact]
    public async Task A_chunk_that_always_fails_ends_the_study_with_its_cause()
    {
        StartWorker();
        await using var broker = await Broker.ConnectAsync(Url, workspace.Variables.GetValueOrDefault);
        await using var coordinator = new Coordinator(broker, "run", _ => { });
        var work = new StudyWork([new StudyCandidate(0, Shop.WithOneStep("1").Plan(), Policy.Keep)], 1, false);
        await broker.PrepareAsync(CancellationToken.None);
        await broker.PublishAsync(Broker.WorkSubject(RunInfo.EngineVersion, "run2"), [1, 2, 3], CancellationToken.None);
        await broker.PublishAsync(Broker.ResultSubject("run"), new byte[100], CancellationToken.None);

        var failure = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            coordinator.RunAsync(work, [new Chunk(7, 0, 1)], (_, _) => { }, CancellationToken.None)
        );
        Assert.Contains("no such chunk", failure.Message);
    }

    [Fact]
    public async Task A_broker_behind_TLS_is_used_only_if_its_certificate_is_trusted()
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var certificate = workspace.Write(
            "cert.pem",
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1)).ExportCertificatePem()
        );
        using var secure = LoopbackServer.Nats(
            Repository.Program("nats-server"),
            $"tls {{ cert_file: \"{certificate}\", key_file: \"{workspace.Write("key.pem", key.ExportPkcs8PrivateKeyPem())}\" }}"
        );
        string[] arguments =
        [
            "run",
            Repository.PathOf("scenarios/elevator.yaml"),
            "--evaluations",
            "100",
            "--spread",
            "0.2",
            "--nats",
            $"tls://127.0.0.1:{secure.Port}",
        ];

        var untrusted = await workspace.Run(arguments);
        workspace.Variables["NATS_CA"] = certificate;
        workspace.Start("worker", "--nats", arguments[^1]);

        Assert.Contains("certificate", untrusted.Error);
        Assert.Equal(0, (await workspace.Run(arguments)).Code);
    }
}
