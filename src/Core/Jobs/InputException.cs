using OptCluster.Jobs.Documents;

namespace OptCluster;

/// <summary>A mistake in a job or in one of its files. The message names the place, the cause and the mend.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
    }

    internal InputException(Place place, string cause)
        : base($"{place}: {cause}")
    {
    }
}
