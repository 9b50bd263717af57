namespace CMfgTwin.Core;

/// <summary>Passes progress on at once and in order, where <see cref="Progress{T}"/> would queue it on the thread pool.</summary>
internal sealed class Relay<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
