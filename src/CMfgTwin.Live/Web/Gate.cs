using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace CMfgTwin.Live;

/// <summary>Decides who gets in.</summary>
internal sealed class Gate
{
    public const string TokenVariable = "CMFGTWIN_TOKEN";

    private readonly byte[]? tokenHash;

    /// <exception cref="InputException">Others could reach the address, and there is no token.</exception>
    public Gate(IPEndPoint endpoint, string? token)
    {
        Endpoint = endpoint;
        tokenHash = string.IsNullOrWhiteSpace(token) ? null : SHA256.HashData(Encoding.UTF8.GetBytes(token.Trim()));
        if (tokenHash is null && !IPAddress.IsLoopback(endpoint.Address))
        {
            throw new InputException(
                "--urls",
                $"other machines can reach {endpoint}, so it needs a token. Set {TokenVariable}, or listen on 127.0.0.1."
            );
        }
    }

    public IPEndPoint Endpoint { get; }

    /// <exception cref="RefusalException">The request does not get in.</exception>
    public void Check(HttpRequest request)
    {
        // A web page can point a name of its own at this machine.
        if (
            tokenHash is null
            && request.Host.Host != "localhost"
            && !(IPAddress.TryParse(request.Host.Host, out var address) && IPAddress.IsLoopback(address))
        )
        {
            throw new RefusalException(403, "without a token, the service answers only to localhost and loopback addresses.");
        }

        if (
            request.Headers.Origin is [var origin, ..]
            && !(
                Uri.TryCreate(origin, UriKind.Absolute, out var page)
                && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new RefusalException(403, "pages of another origin cannot use this service.");
        }

        if (
            tokenHash is not null
            && request.Path != "/healthz"
            && !CryptographicOperations.FixedTimeEquals(tokenHash, SHA256.HashData(TokenOf(request)))
        )
        {
            request.HttpContext.Response.Headers.WWWAuthenticate = new(["Bearer", "Basic realm=\"cmfgtwin\""]);
            throw new RefusalException(401, "send the token as Authorization: Bearer TOKEN, or in a browser as the password.");
        }

        if (request.Method == HttpMethods.Post && request.ContentType is not null && !request.HasJsonContentType())
            throw new RefusalException(415, "send the body with Content-Type: application/json.");
    }

    private static byte[] TokenOf(HttpRequest request)
    {
        if (
            !AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header) || header.Parameter is not { } text
        )
        {
            return [];
        }

        if (header.Scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
            return Encoding.UTF8.GetBytes(text);
        var bytes = new byte[text.Length];
        return Convert.TryFromBase64String(text, bytes, out var length)
            ? bytes[(bytes.AsSpan(0, length).IndexOf((byte)':') + 1)..length]
            : [];
    }
}
