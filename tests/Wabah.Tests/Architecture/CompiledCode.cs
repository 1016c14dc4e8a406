using Mono.Cecil;

namespace Wabah.Tests.Architecture;

/// <summary>Reads what a compiled assembly really uses, which its <c>using</c> lines need not show.</summary>
internal static class CompiledCode
{
    private static readonly SymbolResolver Resolver = new();

    /// <summary>Every type of one of the project's assemblies, nested and compiler-made ones included.</summary>
    public static IEnumerable<TypeDefinition> TypesOf(string assembly) =>
        Resolver.Resolve(new AssemblyNameReference(assembly, null)).MainModule.GetTypes();

    /// <summary>The source file of a method, relative to the checkout; null if the compiler made it.</summary>
    public static string? FileOf(MethodDefinition method)
    {
        var path = method.DebugInformation.SequencePoints.FirstOrDefault()?.Document.Url;
        return path is null ? null : Path.GetRelativePath(RepositoryRoot, path).Replace('\\', '/');
    }

    public static TypeDefinition Outermost(TypeDefinition type) =>
        type.DeclaringType is null ? type : Outermost(type.DeclaringType);

    /// <summary>The project's methods that a method calls, or makes a delegate of.</summary>
    public static IEnumerable<MethodDefinition> Callees(MethodDefinition method) =>
        Operands(method)
            .OfType<MethodReference>()
            .Where(callee => IsOurs(callee.DeclaringType))
            .Select(callee => callee.Resolve())
            .OfType<MethodDefinition>();

    /// <summary>The project's types in a type's own declaration: its base, its interfaces and its fields.</summary>
    public static IEnumerable<TypeDefinition> TypesUsedBy(TypeDefinition type) =>
        Ours([
            type.BaseType,
            .. type.Interfaces.Select(entry => entry.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
        ]);

    /// <summary>The project's types in a method's signature, its variables and its instructions.</summary>
    public static IEnumerable<TypeDefinition> TypesUsedBy(MethodDefinition method) =>
        Ours([
            .. TypesIn(method),
            .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
            .. Operands(method).SelectMany(TypesIn),
        ]);

    private static IEnumerable<object> Operands(MethodDefinition method) =>
        method.Body?.Instructions.Select(instruction => instruction.Operand) ?? [];

    private static IEnumerable<TypeReference> TypesIn(object operand) =>
        operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.Parameters.Select(parameter => parameter.ParameterType),
                .. (method as GenericInstanceMethod)?.GenericArguments ?? [],
            ],
            _ => [],
        };

    private static IEnumerable<TypeDefinition> Ours(IEnumerable<TypeReference?> types) =>
        types.SelectMany(Parts).Where(IsOurs).Select(type => Outermost(type.Resolve()));

    /// <summary>The plain types that make up one such as <c>List&lt;Expr[]&gt;</c>.</summary>
    private static IEnumerable<TypeReference> Parts(TypeReference? type) =>
        type switch
        {
            null or GenericParameter or FunctionPointerType => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification compound => Parts(compound.ElementType),
            _ => [type],
        };

    private static bool IsOurs(TypeReference type) =>
        type is not ArrayType && type.FullName.StartsWith("Wabah.", StringComparison.Ordinal);

    /// <summary>Reads each assembly beside the tests once, with its debug symbols.</summary>
    private sealed class SymbolResolver : IAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> loaded = [];

        public AssemblyDefinition Resolve(AssemblyNameReference name)
        {
            if (!loaded.TryGetValue(name.Name, out var assembly))
            {
                var options = new ReaderParameters
                {
                    AssemblyResolver = this,
                    ReadSymbols = true,
                    InMemory = true,
                };
                assembly = AssemblyDefinition.ReadAssembly(
                    Path.Combine(AppContext.BaseDirectory, name.Name + ".dll"),
                    options
                );
                loaded[name.Name] = assembly;
            }

            return assembly;
        }

        public AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters) => Resolve(name);

        public void Dispose()
        {
            foreach (var assembly in loaded.Values)
            {
                assembly.Dispose();
            }
        }
    }
}
