#nullable disable
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CMfgTwin.Tests;

/// <summary>A real server program on a free loopback port, with its data in a temporary folder. The benchmarks use it too.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("cmfgtwin-server-").FullName;
    private readonly ProcessStartInfo start;
    private Process process;

    private LoopbackServer(string program, string configurationFlag, Func<string, int, string> configuration)
    {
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

    public static LoopbackServer Influx(string program) => new(program, "-config", (folder, port) => $"""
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

    public static LoopbackServer Nats(string program, string moreSettings = "") => new(program, "-c", (folder, port) => $$"""
                listen: "127.0.0.1:{{port}}"
                jetstream { store_dir: "{{folder}}" }
                {{moreSettings}}
                """);

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Restart()
    {
        process = Process.Start(start);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        while (!Listens())
        {
            if (process.WaitForExit(20))
                throw new InvalidOperationException($"{start.FileName} did not start.");
        }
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

    private bool Listens()
    {
        try
        {
            new TcpClient("127.0.0.1", Port).Dispose();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
