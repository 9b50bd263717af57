using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>One of so many parts of a command's work, counted from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    private const int MostShards = 100_000;

    /// <summary>Reads I/N. Shard 0 is shard N, so that arrays which count from 0 cover them all too.</summary>
    public static Shard Parse(string text) =>
        text.Split('/')
            .Select(part => int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1)
            .ToList()
            is [>= 0 and var index, > 0 and <= MostShards and var count]
        && index <= count
            ? new Shard(index == 0 ? count : index, count)
            : throw new InputException("--shard", $"\"{text}\" is no shard. Write I/N with I from 1 to N, such as 3/8.");

    /// <summary>Each candidate's chunks are dealt round, since some candidates take far longer than others.</summary>
    public IEnumerable<Chunk> Pick(IEnumerable<Chunk> chunks)
    {
        var dealt = new Dictionary<int, long>();
        foreach (var chunk in chunks)
        {
            if (
                (dealt[chunk.Candidate] = dealt.GetValueOrDefault(chunk.Candidate, chunk.Candidate) + 1) % Count
                == Number % Count
            )
            {
                yield return chunk;
            }
        }
    }

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}
