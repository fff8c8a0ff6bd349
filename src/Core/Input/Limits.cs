namespace OptCluster.Input;

/// <summary>The stated limits on input. Each is checked before anything of that size is built.</summary>
internal static class Limits
{
    public const int JobFileBytes = 4 << 20;

    /// <summary>All the files that a job names, together.</summary>
    public const int NamedFileBytes = 64 << 20;

    public const int NamedFiles = 10_000;

    /// <summary>How deep lists and maps may stand inside each other, in YAML or JSON.</summary>
    public const int DocumentDepth = 64;

    /// <summary>The keys, values, lists and maps of a document. An alias counts as everything that it expands to.</summary>
    public const int DocumentValues = 500_000;

    public const int YamlAliases = 50_000;

    /// <summary>The characters in the name of a job or a variable.</summary>
    public const int NameLength = 200;

    /// <summary>The numbers in a point: one for a scalar variable, and its size for an array or a permutation.</summary>
    public const int Dimensions = 100_000;

    /// <summary>The magnitude of an integer's bound. Below it, a double holds every multiple of 0.5 exactly.</summary>
    public const long IntegerBound = 1_000_000_000_000_000;

    /// <summary>The numbers that a program or plugin gives for a point.</summary>
    public const int Outputs = 100_000;

    /// <summary>A line of a program's answer. A longer line of log is cut.</summary>
    public const int ProgramLineBytes = 4 << 20;

    public const int Starts = 10_000;

    public const int Objectives = 100;

    /// <summary>Each element of a comparison of arrays counts as one.</summary>
    public const int Constraints = 200_000;

    /// <summary>How deep brackets, calls, signs and powers may be nested. A long sum or product is not nesting.</summary>
    public const int FormulaNesting = 200;

    /// <summary>
    /// The elements of an array or a matrix in a formula, and so the rows of a data table; also the items listed in one formula.
    /// </summary>
    public const int ArrayLength = 1_000_000;

    /// <summary>The operators, calls and indices in all of a job's formulas.</summary>
    public const int FormulaOperations = 200_000;

    /// <summary>The operations in all of a job's formulas, each counted once for every element that it works on.</summary>
    public const int FormulaElements = 200_000_000;

    /// <summary>The numbers that formulas work out before the search, from data and other constants.</summary>
    public const int FormulaConstants = 10_000_000;

    /// <summary>The numbers that one evaluation holds at the same time.</summary>
    public const int FormulaWorkspace = 5_000_000;

    public const int TableCells = 4_000_000;

    /// <summary>The nodes of a TSPLIB file that gives coordinates.</summary>
    public const int TourNodes = Dimensions;

    /// <summary>The nodes of a TSPLIB file that gives a matrix.</summary>
    public const int TourMatrixNodes = 4_000;

    /// <summary>The magnitude of a number in a TSPLIB file. Below it, a gain of 1 is never lost in rounding.</summary>
    public const double TourNumber = 1e12;

    public const int Suppliers = 50;

    public const int Customers = 1_000;

    /// <summary>Suppliers × customers.</summary>
    public const int Shipments = 10_000;

    /// <summary>A stock, a demand or a vehicle's capacity.</summary>
    public const int Units = 1_000_000_000;

    public const int Islands = 4_096;

    /// <summary>The combinations of a study's sweeps.</summary>
    public const int Cells = 256;

    /// <summary>A study's trials over all its cells.</summary>
    public const int Trials = 200_000;

    /// <summary>A study's trials when there are several objectives, since each trial then keeps its front.</summary>
    public const int FrontTrials = 10_000;

    public const int Population = 1_000_000;

    /// <summary>The points of a front.</summary>
    public const int Front = 2_000;

    /// <summary>Population × (dimensions + objectives + constraints + outputs + 1) on one island.</summary>
    public const long IslandNumbers = 20_000_000;

    /// <summary>The numbers that <see cref="IslandNumbers"/> counts, summed over all of a job's islands.</summary>
    public const long JobNumbers = 200_000_000;

    /// <summary>The magnitude of a bound. Below it, the square of the difference of two bounds cannot overflow.</summary>
    public const double Bound = 1e150;
}
