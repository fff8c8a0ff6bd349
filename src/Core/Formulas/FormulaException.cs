using OptCluster.Input;

namespace OptCluster.Formulas;

/// <summary>
/// A mistake in a formula, thrown by code that does not know the formula's place in the job. A caller that knows the
/// place turns it into an <see cref="InputException"/>.
/// </summary>
internal sealed class FormulaException(string cause) : Exception(cause)
{
    /// <summary>Runs an action, and reports any mistake in a formula at the given place.</summary>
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
