namespace Wabah.Reports.Figures;

/// <summary>
/// Places the nodes of one column of a flow diagram, each as near to a preferred height as it can be without overlaps.
/// </summary>
/// <remarks>
/// This is the pool-adjacent-violators algorithm. The nodes are taken from top to bottom, and each starts a block of
/// its own at its preferred height. While a block overlaps the one above, the two are joined. A joined block moves as
/// one, to the weighted mean of what its nodes prefer.
/// </remarks>
internal static class ColumnStacker
{
    /// <summary>Sets the <see cref="FlowNode.Y"/> of each node.</summary>
    public static void Stack(IReadOnlyList<FlowNode> column, Func<FlowNode, double> preferredYOf)
    {
        // Heights are rounded for sorting, so that nodes which prefer nearly the same one keep their order.
        var preferredYs = column.ToDictionary(node => node, preferredYOf);
        var topToBottom = column.OrderBy(node => Math.Round(preferredYs[node]));

        List<Block> blocks = [];
        var packedY = 0.0;
        foreach (var node in topToBottom)
        {
            packedY += node.Height / 2;
            var member = new Member(node, packedY, PreferredShift: preferredYs[node] - packedY);
            packedY += node.Height / 2;
            AddBelow(blocks, new Block([member], member.PreferredShift));
        }

        foreach (var block in blocks)
        {
            foreach (var member in block.Members)
            {
                member.Node.Y = block.Shift + member.PackedY;
            }
        }
    }

    /// <summary>A block overlaps the one above it if that one is shifted further down.</summary>
    private static void AddBelow(List<Block> blocks, Block block)
    {
        while (blocks.Count > 0 && blocks[^1].Shift > block.Shift)
        {
            block = Join(blocks[^1], block);
            blocks.RemoveAt(blocks.Count - 1);
        }

        blocks.Add(block);
    }

    private static Block Join(Block upper, Block lower)
    {
        List<Member> members = [.. upper.Members, .. lower.Members];
        var weightedSum = members.Sum(member => member.Node.Weight * member.PreferredShift);
        var totalWeight = members.Sum(member => member.Node.Weight);
        return new Block(members, weightedSum / totalWeight);
    }

    /// <param name="Node">The node to place.</param>
    /// <param name="PackedY">Where it would be if the whole column were packed tight, from 0 downwards.</param>
    /// <param name="PreferredShift">How far below that it would like to be.</param>
    private readonly record struct Member(FlowNode Node, double PackedY, double PreferredShift);

    /// <summary>
    /// Nodes that touch each other, and are all shifted down from their packed places by the same amount.
    /// </summary>
    private sealed record Block(List<Member> Members, double Shift);
}
