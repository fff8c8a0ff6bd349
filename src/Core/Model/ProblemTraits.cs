namespace OptCluster.Model;

/// <summary>
/// What a problem asks of an algorithm. An algorithm takes a problem only if it handles all of the problem's traits.
/// </summary>
[Flags]
internal enum ProblemTraits
{
    None = 0,

    /// <summary>Reals, integers or choices.</summary>
    Numbers = 1,

    /// <summary>Permutation variables of the user's own.</summary>
    Permutations = 2,
    Tour = 4,
    Transport = 8,
    OneObjective = 16,
    SeveralObjectives = 32,
}
