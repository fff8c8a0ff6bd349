using OptCluster.Input;

namespace OptCluster;

/// <summary>A mistake in a job or in one of its files. The message gives the place, the cause and how to fix it.</summary>
public sealed class InputException : Exception
{
    private readonly int causeStart;

    internal InputException(string message)
        : base(message)
    {
    }

    internal InputException(Place place, string cause)
        : base($"{place}: {cause}") => causeStart = Message.Length - cause.Length;

    /// <summary>The same mistake at the same place, with a sentence before its cause.</summary>
    internal InputException After(string sentence) => new(Message.Insert(causeStart, $"{sentence} "));
}
