namespace CMfgTwin.Formats;

/// <summary>Gives only so many bytes between two resets. An XML reader would hold a value of any length in memory.</summary>
internal sealed class MeteredStream(Stream source, int mostBytes) : ForwardStream(source)
{
    private int given;

    public void Reset() => given = 0;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = Source.Read(buffer, offset, count);
        given += read;
        return given <= mostBytes ? read : throw new InvalidDataException($"One value has more than {mostBytes >> 20} MB.");
    }
}
