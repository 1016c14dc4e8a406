namespace Wabah.Numerics;

internal static class Contour
{
    /// <summary>
    /// Where a function on the unit square changes sign, by marching squares. Each crossing of an edge is found by
    /// bisection, so the pieces meet and lie on the true curve. Edges at which it has no value are passed over.
    /// </summary>
    public static List<((double X, double Y) From, (double X, double Y) To)> FindSegments(
        Func<double, double, double> function,
        int cells
    )
    {
        var values = Enumerable
            .Range(0, cells + 1)
            .Select(i =>
                Enumerable.Range(0, cells + 1).Select(j => function((double)i / cells, (double)j / cells)).ToArray()
            )
            .ToArray();
        double At((int I, int J) corner) => values[corner.I][corner.J];
        (double, double) Crossing((int I, int J) a, (int I, int J) b)
        {
            (double X, double Y) Along(double share) =>
                ((a.I + (share * (b.I - a.I))) / cells, (a.J + (share * (b.J - a.J))) / cells);
            return Along(
                RootFinding.Bisect(0, 1, share => function(Along(share).X, Along(share).Y) > 0 == At(b) > 0, 24)
            );
        }

        var pieces = new List<((double, double), (double, double))>();
        for (var cell = 0; cell < cells * cells; cell++)
        {
            var (i, j) = Math.DivRem(cell, cells);
            (int, int)[] ring = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1), (i, j)];
            var crossings = ring.Zip(ring.Skip(1))
                .Where(edge =>
                    At(edge.First) > 0 != At(edge.Second) > 0 && !double.IsNaN(At(edge.First) + At(edge.Second))
                )
                .Select(edge => Crossing(edge.First, edge.Second));
            pieces.AddRange(crossings.Chunk(2).Where(pair => pair.Length == 2).Select(pair => (pair[0], pair[1])));
        }

        return pieces;
    }
}
