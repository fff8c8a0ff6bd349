using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace OptCluster.Tests.Architecture;

/// <summary>A file's use of something that another file declares. Paths are relative to <c>src</c>.</summary>
internal sealed record Dependency(string From, int Line, string Name, string To)
{
    public override string ToString() => $"{From}:{Line} uses {Name} of {To}";
}

/// <summary>
/// Finds which source files use which. It reads the source and not the assemblies, because constants and enums leave no trace
/// in compiled code, and because public types share one namespace whatever their folder.
/// </summary>
internal static class SourceDependencies
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static Dependency[] In(Dictionary<string, string> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)).ToList();
        var framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "System.*.dll")
            .Select(file => MetadataReference.CreateFromFile(file));

        // Packages are left out. A name that our own source declares binds without them.
        var compilation = CSharpCompilation.Create("product", [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], framework);
        return [.. trees.SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree)))];
    }

    private static IEnumerable<Dependency> UsesIn(SemanticModel file)
    {
        foreach (var name in file.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>().Where(name => !name.IsVar))
        {
            var binding = file.GetSymbolInfo(name);
            var symbol = binding.Symbol ?? binding.CandidateSymbols.FirstOrDefault();
            if (symbol is not INamespaceSymbol && symbol?.Locations is [{ SourceTree: { } home }, ..] && home != file.SyntaxTree)
            {
                var line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                yield return new Dependency(file.SyntaxTree.FilePath, line, symbol.Name, home.FilePath);
            }
        }
    }
}
