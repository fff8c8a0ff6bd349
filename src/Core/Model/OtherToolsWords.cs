using OptCluster.Input;
using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Says how to write a variable that is declared in another tool's words, where the nearest spelling misleads.</summary>
internal static class OtherToolsWords
{
    public static void Refuse(MapNode variable, Section settings)
    {
        foreach (var (key, value) in variable.Entries)
        {
            var word = key.Text.ToLowerInvariant();
            if (AdviseOnKey(word) is { } advice)
            {
                throw new InputException(key.Place, $"{settings.NameOf(key.Text)} is not a known key. {advice}");
            }

            if (word == "type" && value is ScalarNode type && AdviseOnType(type.Text.ToLowerInvariant()) is { } mend)
            {
                throw type.Mismatch(settings.NameOf("type"), "real, integer, choice, boolean, binary or permutation", $" {mend}");
            }
        }
    }

    private static string? AdviseOnKey(string key) => key switch
    {
        "low" or "high" or "lo" or "hi" or "lower" or "upper" or "lb" or "ub" or "lower_bound" or "upper_bound"
            or "lowbound" or "upbound" or "min_value" or "max_value" or "minval" or "maxval" or "bounds" or "range" =>
            "The bounds are min and max, as in {min: 0, max: 1}.",
        "choices" or "options" or "categories" or "levels" => "List a choice under values, as in {values: [a, b]}.",
        "q" or "quantization" or "increment" => "Write step, as in {min: 0, max: 1, step: 0.1}. Steps count from min.",
        "initial" or "init" or "x0" or "start" or "guess" or "initialize" or "initial_value" or "default" or "default_value" =>
            "A first guess goes under problem.start, as in start: [{x: 1}].",
        "distribution" or "prior" or "sampling" or "log_scale" => "For a log scale write scale: log. Otherwise leave it out.",
        "shape" => "Write size, as in size: 10 or size: [14, 4].",
        _ => null,
    };

    private static string? AdviseOnType(string type) => type switch
    {
        "float" or "double" or "continuous" or "number" or "uniform" => "Write type: real, or leave the type out.",
        "loguniform" or "log_uniform" or "log-uniform" or "log" => "Leave the type out, and write scale: log.",
        "quniform" => "Leave the type out, and give a step.",
        "randint" => "Write type: integer.",
        "categorical" or "category" or "enum" or "string" or "str" => "Write type: choice, and list its values: [a, b].",
        "ordinal" => "Write type: choice, with values: [a, b] and ordered: true.",
        "discrete" => "Write type: integer for whole numbers, or type: choice for a list of values.",
        _ => null,
    };
}
