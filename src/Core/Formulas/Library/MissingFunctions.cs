namespace OptCluster.Formulas.Library;

/// <summary>Well-known functions that formulas lack. Many are spelled much like one of ours that has another value.</summary>
internal static class MissingFunctions
{
    private static readonly Dictionary<string, string> Equivalents = new(StringComparer.OrdinalIgnoreCase)
    {
        ["length"] = "len(x)",
        ["numel"] = "x.size",
        ["size"] = "x.shape",
        ["shape"] = "x.shape",
        ["count"] = "len(x)",
        ["countif"] = "sum(x > 0)",
        ["count_nonzero"] = "sum(x != 0)",
        ["sumif"] = "sum(where(test, x, 0))",
        ["fsum"] = "sum(x)",
        ["nansum"] = "sum(where(x == x, x, 0))",
        ["ptp"] = "max(x) - min(x)",
        ["rms"] = "sqrt(mean(x^2))",
        ["inner"] = "a @ b",
        ["vdot"] = "sum(a * b)",
        ["interp1"] = "interp(x, xp, fp)",
        ["trapz"] = "sum(diff(x) * (y[1:] + y[:-1])) / 2",
        ["trapezoid"] = "sum(diff(x) * (y[1:] + y[:-1])) / 2",
        ["cumprod"] = "exp(cumsum(log(x))), if every element is above 0",
        ["sorted"] = "sort(x)",
        ["flip"] = "x[::-1]",
        ["zeros"] = "np.zeros(n)",
        ["ones"] = "np.ones(n)",
        ["identity"] = "eye(n)",
        ["reshape"] = "x.reshape(rows, columns)",
        ["logspace"] = "10^linspace(a, b, n)",
        ["factorial"] = "gamma(n + 1)",
        ["fact"] = "gamma(n + 1)",
        ["beta"] = "exp(lgamma(a) + lgamma(b) - lgamma(a + b)), if a and b are above 0",
        ["ceiling"] = "ceil(x)",
        ["int"] = "trunc(x)",
        ["fix"] = "trunc(x)",
        ["rounddown"] = "trunc(x * 10^n) / 10^n",
        ["roundup"] = "sign(x) * ceil(abs(x) * 10^n) / 10^n",
        ["mround"] = "ROUND(x / step, 0) * step",
        ["fmod"] = "a - b*trunc(a/b)",
        ["rem"] = "a - b*trunc(a/b)",
        ["remainder"] = "a - b*floor(a/b) for NumPy's, or a - b*round(a/b) for math's",
        ["float"] = "the number alone, or inf for float(\"inf\")",
        ["float64"] = "the number alone",
        ["double"] = "the number alone",
        ["fmax"] = "maximum(a, b), if neither is NaN",
        ["fmin"] = "minimum(a, b), if neither is NaN",
        ["isnan"] = "x != x",
        ["heaviside"] = "x > 0",
        ["relu"] = "maximum(x, 0)",
        ["sigmoid"] = "1 / (1 + exp(-x))",
        ["expit"] = "1 / (1 + exp(-x))",
        ["logit"] = "log(p / (1 - p))",
        ["softmax"] = "exp(x - max(x)) / sum(exp(x - max(x)))",
        ["logsumexp"] = "max(x) + log(sum(exp(x - max(x))))",
        ["exp2"] = "2^x",
        ["exp10"] = "10^x",
        ["pow2"] = "2^x",
        ["rsqrt"] = "1 / sqrt(x)",
        ["normcdf"] = "erfc(-x / sqrt(2)) / 2",
        ["sinc"] = "where(x == 0, 1, sin(pi*x) / (pi*x))",
        ["sind"] = "sin(radians(x))",
        ["cosd"] = "cos(radians(x))",
        ["tand"] = "tan(radians(x))",
        ["asind"] = "degrees(asin(x))",
        ["acosd"] = "degrees(acos(x))",
        ["atand"] = "degrees(atan(x))",
        ["atan2d"] = "degrees(atan2(y, x))",
        ["cot"] = "1 / tan(x)",
        ["sec"] = "1 / cos(x)",
        ["csc"] = "1 / sin(x)",
        ["coth"] = "1 / tanh(x)",
        ["sech"] = "1 / cosh(x)",
        ["csch"] = "1 / sinh(x)",
        ["acot"] = "atan(1 / x) for MATLAB's, or pi/2 - atan(x) for Excel's",
        ["acoth"] = "atanh(1 / x)",
        ["xor"] = "(a != 0) != (b != 0)",
        ["det"] = "a[0, 0]*a[1, 1] - a[0, 1]*a[1, 0], if the matrix is 2 by 2",
    };

    private static readonly HashSet<string> WithoutEquivalent = new(StringComparer.OrdinalIgnoreCase)
    {
        "inv", "pinv", "solve", "lstsq", "eig", "eigh", "eigvals", "svd", "cholesky", "cond", "rank", "slogdet",
        "expm", "logm", "sqrtm", "sinm", "cosm", "tanm", "mpower", "mdeterm", "minverse", "kron", "cross", "einsum",
        "argsort", "msort", "unique", "cummax", "cummin", "roll", "tile", "repeat", "concatenate", "isin", "triu", "tril",
        "mode", "cov", "corrcoef", "percentile", "quantile", "mad", "nanmean", "nanmax", "nanmin", "nanstd",
        "erfi", "erfcx", "erfinv", "erfcinv", "expi", "expn", "exp1", "digamma", "gammainc", "sinint", "modf", "gcd", "lcm",
        "gradient", "convolve", "fft", "polyfit", "polyval", "interp2", "interpn", "interp1d", "rand", "randn", "angle",
    };

    /// <summary>Null for a name that is not among them.</summary>
    public static string? Advise(string name) =>
        Equivalents.TryGetValue(name, out var equivalent) ? $"Instead, write {equivalent}."
        : WithoutEquivalent.Contains(name) ? "Formulas have nothing like it. Work it out in a program, or give it as data."
        : null;
}
