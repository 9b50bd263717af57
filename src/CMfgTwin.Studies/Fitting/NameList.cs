namespace CMfgTwin.Studies;

/// <summary>Numbers names in the order in which they come.</summary>
internal sealed class NameList
{
    private readonly OrderedDictionary<string, bool> names = [];

    public int Count => names.Count;

    public string this[int number] => names.GetAt(number).Key;

    public int NumberOf(string name)
    {
        names.TryAdd(name, true, out var number);
        return number;
    }

    /// <summary>
    /// Gives the number that a name has in another list, and adds it there when it is first asked for. -1 stays -1.
    /// </summary>
    public Func<int, int> Into(NameList other)
    {
        var numbers = new int?[Count];
        return number => number < 0 ? -1 : numbers[number] ??= other.NumberOf(this[number]);
    }
}
