using Wabah.Algebra;
using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.Model;

internal enum NameKind
{
    Compartment,
    Quantity,

    /// <summary>Perhaps defined by a statement that could not be read.</summary>
    Unknown,
}

/// <summary>A name, spelt as where it was first declared.</summary>
internal sealed record Declaration(string Name, NameKind Kind, Place Place);

/// <summary>The names that an expression may use. A scenario's scope adds its own names to the baseline's.</summary>
internal sealed class Scope(Scope? outer = null)
{
    private readonly Dictionary<string, Declaration> own = [];

    public IEnumerable<Declaration> Declarations => (outer?.Declarations ?? []).Concat(own.Values);

    public Declaration? Find(string name) => own.GetValueOrDefault(Greek.SpellOut(name)) ?? outer?.Find(name);

    /// <summary>Declares a name unless it is known already, and gives its declaration either way.</summary>
    public Declaration Declare(string name, NameKind kind, Place place) =>
        Find(name) ?? (own[Greek.SpellOut(name)] = new Declaration(name, kind, place));

    /// <summary>The remedy for a name that is not declared.</summary>
    public LocalizedText Suggest(string name, LocalizedText otherwise)
    {
        var names = Declarations.Select(declaration => Greek.SpellOut(declaration.Name)).ToList();
        var key = Greek.SpellOut(name);
        var nearest = Spelling.Nearest(key, names);
        if (name is [_, .., '0'] && Find(name.TrimEnd('0').TrimEnd('_')) is { Kind: NameKind.Compartment } compartment)
        {
            return LocalizedText.Of($"for the initial value, write  {compartment.Name}(0); or else {otherwise}");
        }

        if (
            !key.Equals(nearest, StringComparison.OrdinalIgnoreCase)
            && name.Length <= 40
            && Spelling.SplitIntoNames(name, part => part == "t" || Find(part) is not null) is { } parts
        )
        {
            return LocalizedText.Of($"to multiply, write  {string.Join('*', parts)}");
        }

        return nearest is not null ? Spelling.DidYouMean(Find(nearest)!.Name)
            : name == "e" ? LocalizedText.Of($"for the exponential, write  exp(…); or else {otherwise}")
            : otherwise;
    }
}
