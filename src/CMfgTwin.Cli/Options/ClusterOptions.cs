using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options that let a long command be resumed, or spread over machines.</summary>
internal sealed class ClusterOptions
{
    public const string Credentials =
        "NATS_TOKEN, NATS_USER, NATS_PASSWORD, NATS_CREDS, NATS_CA, NATS_CERT and NATS_KEY are read.";

    public Option<bool> Resume { get; } = Flag.Switch("--resume", "Go on with the unfinished work in the --out folder.");

    public Option<string> Nats { get; } =
        Flag.Text("--nats", "URL", $"Let the workers at this NATS broker do the work. {Credentials}");

    public Option<string> Shard { get; } =
        Flag.Text("--shard", "I/N", "Do only the I-th of N parts of the work, for merge to put together.");

    public IEnumerable<Option> All => [Resume, Nats, Shard];
}
