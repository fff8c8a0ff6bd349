namespace OptCluster.Input;

/// <summary>A position in a file, counting from one; zero stands for a line or column that is not known.</summary>
internal readonly record struct Place(string File, int Line = 0, int Column = 0)
{
    public override string ToString() =>
        Line == 0 ? File
        : Column == 0 ? $"{File}:{Line}"
        : $"{File}:{Line}:{Column}";
}
