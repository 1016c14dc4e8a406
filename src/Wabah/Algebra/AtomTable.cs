namespace Wabah.Algebra;

/// <summary>
/// Numbers the variables of polynomials. Each variable stands for an <i>atom</i>: a name such as <c>beta</c>, or an
/// expression that the algebra does not look into, such as <c>exp(-t)</c>.
/// </summary>
internal sealed class AtomTable
{
    private readonly List<Expr> atoms = [];
    private readonly Dictionary<Expr, int> variableByAtom = [];

    /// <summary>An atom's variable. A new atom gets the next number.</summary>
    public int VariableOf(Expr atom)
    {
        if (variableByAtom.TryAdd(atom, atoms.Count))
        {
            atoms.Add(atom);
        }

        return variableByAtom[atom];
    }

    public Expr AtomOf(int variable) => atoms[variable];
}
