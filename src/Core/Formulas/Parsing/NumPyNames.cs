using OptCluster.Formulas.Terms;

namespace OptCluster.Formulas.Parsing;

/// <summary>The names that stand before and after a dot in a formula pasted from Python.</summary>
internal static class NumPyNames
{
    public static bool IsModule(string path) =>
        path is "np" or "numpy" or "math" or "scipy" or "special" or "linalg"
            or "np.linalg" or "numpy.linalg" or "scipy.linalg" or "scipy.special";

    /// <summary>NumPy's <c>sort</c> method is absent, since it changes its array and gives nothing.</summary>
    public static bool IsMethod(string name) =>
        name is "sum" or "prod" or "mean" or "min" or "max" or "std" or "var" or "argmin" or "argmax" or "any" or "all"
            or "cumsum" or "dot" or "clip" or "round" or "trace" or "transpose" or "reshape" or "flatten" or "ravel";

    public static Term? FindConstant(string name) => name switch
    {
        "pi" => new Constant(Math.PI),
        "tau" => new Constant(Math.Tau),
        "e" => new Constant(Math.E),
        "inf" or "Inf" => new Constant(double.PositiveInfinity),
        "nan" or "NaN" => new Constant(double.NaN),
        "newaxis" => new Nothing(),
        _ => null,
    };
}
