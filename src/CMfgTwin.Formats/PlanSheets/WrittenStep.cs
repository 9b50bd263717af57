using System.Buffers.Text;

namespace CMfgTwin.Formats;

/// <summary>
/// An operation as it was written into a spreadsheet. When the sheet comes back, this tells the cells that were edited from
/// those that were left, and restores what a spreadsheet loses: exact times, and the order of steps that start together.
/// </summary>
/// <param name="Position">In the plan.</param>
/// <param name="Operation">With its times on that clock.</param>
/// <param name="Clock">That of the scenario which it was planned for.</param>
internal sealed record WrittenStep(int Position, Operation Operation, PlanClock Clock)
{
    public const string Heading = "as_written";

    /// <summary>The version of the code. The letter also keeps a spreadsheet from taking it for a number or a formula.</summary>
    private const string Prefix = "v1_";

    public static IEnumerable<WrittenStep> AllOf(IEnumerable<Operation> operations, Scenario scenario)
    {
        var clock = PlanClock.Of(scenario);
        return operations.Select((operation, position) => new WrittenStep(position, operation, clock));
    }

    /// <summary>It has no character that a spreadsheet would change, in any language.</summary>
    public string Code()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void WriteCount(int? count) => writer.Write7BitEncodedInt(count + 1 ?? 0);
        void WriteHelpers(IReadOnlyList<HeldUnit> helpers)
        {
            WriteCount(helpers.Count);
            foreach (var held in helpers)
            {
                writer.Write(held.Service);
                WriteCount(held.Unit);
            }
        }

        WriteCount(Position);
        writer.Write(Operation.Order);
        writer.Write(Operation.Step);
        writer.Write(Operation.Service);
        writer.Write(Operation.Start);
        writer.Write(Operation.End ?? Operation.Start);
        Array.ForEach([Operation.Pass, Operation.Unit, Operation.Option, Operation.Batch, Operation.Turn], WriteCount);
        WriteHelpers(Operation.With);
        WriteHelpers(Operation.SetupWith);
        WriteCount((int)Clock.SecondsPerUnit);
        if (Clock.Start is { } start)
        {
            writer.Write7BitEncodedInt64(start.ToUnixTimeSeconds());
            writer.Write((short)start.TotalOffsetMinutes);
        }

        return Prefix + Base64Url.EncodeToString(bytes.ToArray());
    }

    /// <exception cref="FormatException">It is no such code.</exception>
    public static WrittenStep Parse(string code)
    {
        try
        {
            if (code.StartsWith(Prefix, StringComparison.Ordinal))
                return Decode(Base64Url.DecodeFromChars(code.AsSpan(Prefix.Length)));
        }
        catch (Exception exception) when (exception is FormatException or IOException or ArgumentException)
        {
            // It is refused below.
        }

        throw new FormatException("this code is the program's own, and was changed or is of a newer CMfgTwin. Clear it.");
    }

    private static WrittenStep Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        int? Count() => reader.Read7BitEncodedInt() is > 0 and var stored ? stored - 1 : null;
        double Time() => reader.ReadDouble() is >= 0 and < 1e15 and var time ? time : throw new FormatException();
        List<HeldUnit> Helpers()
        {
            var helpers = new List<HeldUnit>();
            for (var left = Count(); left > 0; left--)
                helpers.Add(new HeldUnit(reader.ReadString()) { Unit = Count() });
            return helpers;
        }

        var position = Count() ?? 0;
        var operation = new Operation(reader.ReadString(), reader.ReadString(), reader.ReadString(), Time())
        {
            End = Time(),
            Pass = Count(),
            Unit = Count(),
            Option = Count(),
            Batch = Count(),
            Turn = Count(),
            With = Helpers(),
            SetupWith = Helpers(),
        };
        var clock = new PlanClock(null, Count() is > 0 and var seconds ? seconds : throw new FormatException());
        if (reader.BaseStream.Position == bytes.Length)
            return new WrittenStep(position, operation, clock);
        var start = DateTimeOffset.FromUnixTimeSeconds(reader.Read7BitEncodedInt64());
        var offset = TimeSpan.FromMinutes(reader.ReadInt16());
        return new WrittenStep(position, operation, clock with { Start = start.ToOffset(offset) });
    }
}
