#nullable disable
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CMfgTwin.Tests;

/// <summary>A real server program on a free loopback port, with its data in a temporary folder. The benchmarks use it too.</summary>
internal sealed class LoopbackServer : IDisposable
{
    /// <summary>Systems hand out ports from 32768 up to whoever asks for any. These are below that.</summary>
    private const int FirstPort = 24_000;
    private const int LastPort = 32_767;

    private static readonly ConcurrentBag<Socket> Claims = [];

    private readonly string folder = Directory.CreateTempSubdirectory("cmfgtwin-server-").FullName;
    private readonly ProcessStartInfo start;
    private readonly string readyMessage;
    private Process process;

    private LoopbackServer(string program, string configurationFlag, string readyMessage, Func<string, int, string> configuration)
    {
        this.readyMessage = readyMessage;
        var path = Path.Combine(folder, "server.conf");
        File.WriteAllText(path, configuration(folder, Port));
        start = new ProcessStartInfo(program, [configurationFlag, path])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Restart();
    }

    public int Port { get; } = FreePort();

    public static LoopbackServer Influx(string program) => new(program, "-config", "Listening for signals", (folder, port) => $"""
                reporting-enabled = false
                bind-address = "127.0.0.1:{FreePort()}"
                [meta]
                dir = "{folder}/meta"
                [data]
                dir = "{folder}/data"
                wal-dir = "{folder}/wal"
                [monitor]
                store-enabled = false
                [http]
                bind-address = "127.0.0.1:{port}"
                log-enabled = false
                """);

    public static LoopbackServer Nats(string program, string moreSettings = "") =>
        new(program, "-c", "Server is ready", (folder, port) => $$"""
                listen: "127.0.0.1:{{port}}"
                jetstream { store_dir: "{{folder}}" }
                {{moreSettings}}
                """);

    /// <summary>A port that no other test gets, even while nothing listens on it.</summary>
    public static int FreePort() => Enumerable.Range(FirstPort, LastPort - FirstPort + 1).First(TryClaim);

    /// <summary>Returns when the server itself says that it is ready.</summary>
    public void Restart()
    {
        process = Process.Start(start);
        process.BeginOutputReadLine();
        var log = "";
        while (!log.Contains(readyMessage, StringComparison.Ordinal))
        {
            var line = process.StandardError.ReadLine();
            log += $"\n{line ?? throw new InvalidOperationException($"{start.FileName} did not start:{log}")}";
        }

        _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>The UDP port of the same number is held until this process ends. That keeps other test runs off it too.</summary>
    private static bool TryClaim(int port)
    {
        var address = new IPEndPoint(IPAddress.Loopback, port);
        var claim = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            claim.Bind(address);
            probe.Bind(address);
            Claims.Add(claim);
            return true;
        }
        catch (SocketException)
        {
            claim.Dispose();
            return false;
        }
    }
}
