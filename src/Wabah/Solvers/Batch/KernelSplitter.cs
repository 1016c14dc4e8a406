using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Cuts a long list of assignments into parts, each to be compiled by itself, because the runtime does not optimise a
/// very long method. A value that one part defines and a later part uses is passed on through a held row.
/// </summary>
internal static class KernelSplitter
{
    /// <summary>The runtime stops optimising a method that has many more nodes of formulas than this.</summary>
    private const int MostNodes = 3000;

    /// <summary>Keeping a line's value costs about as much code as this many nodes.</summary>
    private const int NodesPerLine = 2;

    public static List<List<Assignment>> Split(IEnumerable<Assignment> lines, BatchLayout layout)
    {
        List<Assignment> part = [];
        List<List<Assignment>> parts = [part];
        var partThatDefines = new Dictionary<string, List<Assignment>>();
        var nodeCount = 0;
        foreach (var line in lines)
        {
            nodeCount += line.Formula.Size + NodesPerLine;
            if (nodeCount > MostNodes)
            {
                part = [];
                parts.Add(part);
                nodeCount = line.Formula.Size;
            }

            foreach (var name in line.Formula.Names())
            {
                var source = partThatDefines.GetValueOrDefault(name, part);
                if (source != part && !layout.HasAddress(name))
                {
                    source.Add(Assignment.Store(new Symbol(name), layout.AddHeldRow(name)));
                }
            }

            part.Add(line);
            if (line is { Name: { } localName, Target: null })
            {
                partThatDefines[localName] = part;
            }
        }

        return parts;
    }
}
