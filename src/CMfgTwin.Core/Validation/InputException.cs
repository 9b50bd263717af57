namespace CMfgTwin.Core;

/// <summary>Bad input, with everything that is wrong with it.</summary>
public sealed class InputException : Exception
{
    internal InputException(IEnumerable<InputError> errors) => Errors = [.. errors];

    internal InputException(string key, string message)
        : this([new InputError(key, message)]) { }

    public IReadOnlyList<InputError> Errors { get; }

    public override string Message => string.Join('\n', Errors);
}
