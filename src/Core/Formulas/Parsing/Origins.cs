namespace OptCluster.Formulas.Parsing;

/// <summary>The languages that a formula shows signs of having been pasted from.</summary>
[Flags]
internal enum Origins
{
    None = 0,
    Python = 1,
    Matlab = 2,
    Excel = 4,
}
