using System.Reflection;
using OptCluster.Grains.Storage;
using OptCluster.Search;

namespace OptCluster.Tests.Releases;

/// <summary>
/// One place in a stored type. Its owner, slot and type are in the stored bytes; its name is not, and serves to notice a move.
/// </summary>
/// <param name="Owner">The type's alias.</param>
/// <param name="Slot">
/// <c>#n</c> for an id, <c>(n)</c> for a record's parameter, <c>base</c>, or a slot and <c>=n</c> for a value of its enum.
/// </param>
internal sealed record StoredField(string Owner, string Slot, string Name, string Type)
{
    public static StoredField Parse(string line) => line.Split(' ') is [var owner, var slot, var name, var type]
        ? new StoredField(owner, slot, name, type)
        : throw new FormatException(line);

    public override string ToString() => $"{Owner} {Slot} {Name} {Type}";
}

/// <summary>
/// Finds by reflection every type that can reach a database: the grains' states, a checkpoint's parts, and all that they
/// may hold.
/// </summary>
internal static class StoredTypes
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Type[] Product =
        [.. new[] { typeof(Ledger), typeof(Stored<>) }.SelectMany(type => type.Assembly.GetTypes())];

    public static StoredField[] Fields()
    {
        var grainStates = Product
            .SelectMany(type => type.GetConstructors())
            .SelectMany(constructor => constructor.GetParameters())
            .Where(parameter => parameter.IsDefined(typeof(PersistentStateAttribute)));
        HashSet<Type> found = [];
        var roots = grainStates.Select(parameter => parameter.ParameterType).Concat([typeof(Ledger), typeof(IslandState)]);
        foreach (var root in roots)
        {
            Visit(root, found);
        }

        return [.. found.OrderBy(AliasOf, StringComparer.Ordinal).SelectMany(FieldsOf)];
    }

    public static IEnumerable<Type> KindsOf(Type basis) => Product.Where(type => type.IsSubclassOf(basis) && !type.IsAbstract);

    private static void Visit(Type type, HashSet<Type> found)
    {
        IEnumerable<Type> next = type.IsArray ? [type.GetElementType()] : type.GenericTypeArguments;
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        if (type.Namespace?.StartsWith(nameof(OptCluster), StringComparison.Ordinal) == true
            && definition.IsDefined(typeof(GenerateSerializerAttribute), inherit: false) && found.Add(definition))
        {
            next = [.. next, type.BaseType, .. KindsOf(type), .. MembersOf(type).Select(member => member.Type)];
        }

        foreach (var each in next)
        {
            Visit(each, found);
        }
    }

    private static IEnumerable<StoredField> FieldsOf(Type type) =>
        MembersOf(type).SelectMany(member => ValuesOf(member.Type)
            .Select(value => new StoredField(AliasOf(type), $"{member.Slot}={value:D}", $"{member.Name}.{value}", "value"))
            .Prepend(new StoredField(AliasOf(type), member.Slot, member.Name, Describe(member.Type))))
        .Prepend(new StoredField(AliasOf(type), "base", "base", Describe(type.BaseType)));

    private static IEnumerable<(string Slot, string Name, Type Type)> MembersOf(Type type)
    {
        // A record deconstructs into its constructor's parameters, which are stored by position.
        var parameters = type.GetMethod("Deconstruct", Declared)?.GetParameters() ?? [];
        var byPosition = parameters.Select(each => ($"({each.Position})", each.Name, each.ParameterType.GetElementType()));
        return byPosition.Concat(
            from member in type.GetMembers(Declared)
            let id = member.GetCustomAttribute<IdAttribute>()
            where id is not null
            orderby id.Id
            select ($"#{id.Id}", member.Name, (member as PropertyInfo)?.PropertyType ?? ((FieldInfo)member).FieldType));
    }

    private static IEnumerable<Enum> ValuesOf(Type type) =>
        type.IsEnum ? Enum.GetValues(type).Cast<Enum>()
        : type.IsArray ? ValuesOf(type.GetElementType())
        : type.GenericTypeArguments.SelectMany(ValuesOf);

    private static string Describe(Type type) =>
        type.IsArray ? $"{Describe(type.GetElementType())}[]"
        : type.IsEnum ? $"enum<{Describe(type.GetEnumUnderlyingType())}>"
        : type.IsConstructedGenericType
            ? $"{AliasOf(type.GetGenericTypeDefinition())}<{string.Join(',', type.GenericTypeArguments.Select(Describe))}>"
        : AliasOf(type);

    private static string AliasOf(Type type) => type.GetCustomAttribute<AliasAttribute>(inherit: false)?.Alias ?? type.Name;
}
