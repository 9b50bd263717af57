namespace CMfgTwin.Formats;

/// <summary>All errors of one document, each at its line and column, without those that only follow from another.</summary>
internal sealed class ErrorList(Node root)
{
    private readonly List<(KeyPath Path, string Message, Location At)> unreadable = [];
    private readonly List<(KeyPath Path, string Message, Location At)> missing = [];
    private readonly List<(KeyPath Path, string Message, Location At)> senseless = [];
    private readonly List<(KeyPath Key, KeyPath Other)> standIns = [];
    private readonly HashSet<string> excused = [];

    public Field Root => new(root, KeyPath.Root, this);

    public void AddUnreadable(KeyPath path, string message, Location? at)
    {
        unreadable.Add((path, message, at ?? Locate(path)));
        Excuse(path);
    }

    public void AddMissing(KeyPath path, string message) => missing.Add((path, message, Locate(path)));

    /// <summary>Notes a value that was read, or stood in for, but makes no sense.</summary>
    public void AddSenseless(KeyPath path, string message) => senseless.Add((path, message, Locate(path)));

    /// <summary>Says that whatever else is wrong at or below a key has a reason that is noted already.</summary>
    public void Excuse(KeyPath path) => excused.Add(Address(path));

    /// <summary>Says that one key can stand in for another, so that the other need not be missed where the one is excused.</summary>
    public void StandsInFor(KeyPath key, KeyPath other) => standIns.Add((key, other));

    /// <summary>Where the value is; for an absent one, where the nearest thing around it is.</summary>
    public Location Locate(KeyPath path) => Find(path).Node.At;

    public void ThrowIfAny()
    {
        if (excused.Count > 0)
            standIns.FindAll(pair => IsExcused(pair.Key)).ForEach(pair => Excuse(pair.Other));
        var found = unreadable.Concat(missing.Where(error => !IsExcused(error.Path))).ToList();
        missing.ForEach(error => Excuse(error.Path));
        found.AddRange(senseless.Where(error => !IsExcused(error.Path)));
        if (found.Count > 0)
        {
            throw new InputException(
                found
                    .OrderBy(error => error.At.IsCell ? error.At.Source : "", StringComparer.Ordinal)
                    .ThenBy(error => (error.At.Line, error.At.Column))
                    .Select(error => error.At.Error(error.Path.ToString(), error.Message))
            );
        }
    }

    private static string Address(KeyPath path) =>
        path.Parent is null ? "" : $"{Address(path.Parent)}/{(path.IsItem ? path.Position : path.Key)}";

    private bool IsExcused(KeyPath? path) => path is not null && (excused.Contains(Address(path)) || IsExcused(path.Parent));

    private (Node Node, bool IsExact) Find(KeyPath path)
    {
        if (path.Parent is null)
            return (root, true);
        var (parent, isExact) = Find(path.Parent);
        var child =
            !isExact ? null
            : path.IsItem ? (parent as ListNode)?.Items.ElementAtOrDefault(path.Position)
            : (parent as MapNode)?[path.Key ?? ""];
        return (child ?? parent, child is not null);
    }
}
