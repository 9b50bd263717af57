using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CMfgTwin.Telemetry;

/// <summary>A small Kestrel host that reads no configuration, logs nothing, and leaves signals to the program.</summary>
internal static class WebServer
{
    /// <summary>Takes PORT, :PORT, HOST:PORT or http://HOST:PORT. Without a host it is loopback.</summary>
    public static IPEndPoint Parse(string address, string option)
    {
        var text = address.Trim().TrimEnd('/');
        if (text.StartsWith("http://", StringComparison.OrdinalIgnoreCase))
            text = text[7..];
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(0, colon)] switch
        {
            "" or "localhost" => IPAddress.Loopback,
            "*" or "+" => IPAddress.Any,
            var name => IPAddress.TryParse(name, out var parsed) ? parsed : null,
        };
        return
            host is not null
            && ushort.TryParse(text[(colon + 1)..].Split('/')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            ? new IPEndPoint(host, port)
            : throw new InputException(
                option,
                $"\"{address}\" is no address to listen on. Write a port, or an IP address and a port, such as 127.0.0.1:9464."
            );
    }

    public static WebApplicationBuilder CreateBuilder(IPEndPoint endpoint)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Listen(endpoint);
            });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        return builder;
    }

    /// <summary>Returns the address that it listens on, with the port that it was given if it asked for any.</summary>
    public static string Start(WebApplication application, string option)
    {
        try
        {
            application.Start();
            return application.Urls.First();
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            throw new InputException(
                option,
                $"cannot listen there: {exception.GetBaseException().Message}. Name another address."
            );
        }
    }

    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
