namespace CMfgTwin.Telemetry;

/// <summary>An InfluxDB server and where in it points go. It is no record, so that its token is never printed.</summary>
internal sealed class InfluxTarget
{
    public const string DefaultBucket = "cmfgtwin";

    /// <summary>A user and password in the address serve as the token, and are taken out of it.</summary>
    public InfluxTarget(string address, string? bucket, string? organisation, string? token)
    {
        if (
            !Uri.TryCreate(
                address.Contains("://", StringComparison.Ordinal) ? address : "http://" + address,
                UriKind.Absolute,
                out var url
            ) || url.Scheme is not ("http" or "https")
        )
        {
            throw new InputException("--influx", "this is not a web address. Write it as http://localhost:8086.");
        }

        Url = new Uri(
            url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/') + "/"
        );
        Bucket = string.IsNullOrWhiteSpace(bucket) ? DefaultBucket : bucket;
        Organisation = string.IsNullOrWhiteSpace(organisation) ? "cmfgtwin" : organisation;
        Token = url.UserInfo.Length > 0 ? Uri.UnescapeDataString(url.UserInfo) : token?.Trim() ?? "";
        if (Token.Any(char.IsControl))
        {
            throw new InputException(
                "INFLUX_TOKEN",
                "the token has a line break or another control character in it. Copy it again."
            );
        }
    }

    public Uri Url { get; }

    /// <summary>For InfluxDB 1, a database or database/retention-policy.</summary>
    public string Bucket { get; }

    public string Organisation { get; }

    /// <summary>Empty for none. For InfluxDB 1, user:password.</summary>
    public string Token { get; }

    public string WithoutToken(string text) => Token.Length == 0 ? text : text.Replace(Token, "***", StringComparison.Ordinal);
}
