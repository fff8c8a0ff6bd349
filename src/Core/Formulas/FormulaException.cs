using OptCluster.Input;

namespace OptCluster.Formulas;

/// <summary>A mistake in a formula, found by code that does not know where it stands. Whoever does turns it into an <see cref="InputException"/>.</summary>
internal sealed class FormulaException(string cause) : Exception(cause)
{
    /// <summary>Runs an action, and lays any such mistake at a place.</summary>
    public static T At<T>(Place place, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (FormulaException mistake)
        {
            throw new InputException(place, mistake.Message);
        }
    }
}
