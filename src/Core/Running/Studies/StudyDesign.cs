using OptCluster.Input;

namespace OptCluster.Running.Studies;

/// <summary>A study as it is sent and stored: so many trials of a job for each combination of the sweeps.</summary>
[GenerateSerializer, Immutable, Alias("study-design")]
internal sealed record StudyDesign(JobSource Source, int Trials, Sweep[] Sweeps, bool Advises);

/// <summary>A key of the job, and the values that it takes in turn, each as YAML.</summary>
[GenerateSerializer, Immutable, Alias("sweep")]
internal sealed record Sweep(string Key, string[] Values)
{
    /// <summary>Reads <c>KEY=A,B,…</c>. A comma inside brackets or quotes belongs to its value.</summary>
    public static Sweep Parse(string text)
    {
        var equals = text.IndexOf('=');
        string[] values = equals < 0 ? [] : [.. Split(text[(equals + 1)..]).Select(value => value.Trim())];
        if (equals <= 0 || values.Contains(""))
        {
            throw new InputException($"--sweep {text}: a sweep must be a key and its values, none of them empty. "
                + "Write it as algorithm.islands=1,2,4.");
        }

        return new Sweep(text[..equals].Trim(), values);
    }

    private static IEnumerable<string> Split(string values)
    {
        var start = 0;
        var depth = 0;
        char? openQuote = null;
        for (var i = 0; i < values.Length; i++)
        {
            var character = values[i];
            if (openQuote is not null)
            {
                openQuote = character == openQuote ? null : openQuote;
                continue;
            }

            switch (character)
            {
                case '"' or '\'':
                    openQuote = character;
                    break;
                case '[' or '{' or '(':
                    depth++;
                    break;
                case ']' or '}' or ')':
                    depth--;
                    break;
                case ',' when depth == 0:
                    yield return values[start..i];
                    start = i + 1;
                    break;
            }
        }

        yield return values[start..];
    }
}
