using OptCluster.Input.Documents;

namespace OptCluster.Model;

/// <summary>Finds a choice by how it is written. Starts may ask for thousands of choices, thousands of times.</summary>
internal sealed class ChoiceIndex
{
    private readonly Dictionary<string, int> byText = [];
    private readonly Dictionary<double, int> byNumber = [];

    public ChoiceIndex(IReadOnlyList<Choice> choices)
    {
        foreach (var (index, choice) in choices.Index())
        {
            byText.TryAdd(choice.Text, index);
            if (choice.Number is { } number)
            {
                byNumber.TryAdd(number, index);
            }
        }
    }

    /// <summary>The position of the choice with this text, or else with the number that it spells.</summary>
    public int? Find(string text) =>
        byText.TryGetValue(text, out var index)
        || (NodeValues.TryParseNumber(text, out var number) && byNumber.TryGetValue(number, out index))
            ? index
            : null;
}
