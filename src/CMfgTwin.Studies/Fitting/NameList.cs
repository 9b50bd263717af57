namespace CMfgTwin.Studies;

/// <summary>Numbers names in the order in which they come.</summary>
internal sealed class NameList
{
    private readonly OrderedDictionary<string, bool> names = [];

    public string this[int number] => names.GetAt(number).Key;

    public int NumberOf(string name)
    {
        names.TryAdd(name, true, out var number);
        return number;
    }
}
