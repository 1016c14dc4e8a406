namespace Wabah.Data;

/// <summary>The decimal mark that a cell, or a whole column, speaks for.</summary>
internal enum DecimalVote
{
    Undecided,
    Point,
    Comma,
}

/// <summary>Works out a column's decimal mark by letting its cells vote.</summary>
internal static class DecimalMarkVoting
{
    /// <summary>A mark wins with this many votes to each one against it, so that one slip cannot decide.</summary>
    private const int WinningRatio = 3;

    /// <summary>
    /// The verdict of the cells that are numbers with only one mark, such as 0,62 or 4.415.000. If they do not decide,
    /// it is the verdict of the ambiguous cells, each compared in size with its neighbours.
    /// </summary>
    public static DecimalVote Decide(List<WrittenNumber> column)
    {
        var verdict = ClearMajority(column.Select(VoteBySpelling));
        return verdict == DecimalVote.Undecided ? ClearMajority(VotesBySize(column)) : verdict;
    }

    /// <summary>The mark that makes numbers of more cells, or a point if there is nothing to choose.</summary>
    public static DecimalVote SimpleMajority(List<WrittenNumber> column)
    {
        var votes = column.ConvertAll(VoteBySpelling);
        var pointCount = votes.Count(vote => vote == DecimalVote.Point);
        var commaCount = votes.Count(vote => vote == DecimalVote.Comma);
        return commaCount > pointCount ? DecimalVote.Comma : DecimalVote.Point;
    }

    public static DecimalVote ClearMajority(IEnumerable<DecimalVote> votes)
    {
        var cast = votes.Where(vote => vote != DecimalVote.Undecided).ToList();
        if (cast.Count == 0)
        {
            return DecimalVote.Undecided;
        }

        var pointCount = cast.Count(vote => vote == DecimalVote.Point);
        var commaCount = cast.Count - pointCount;
        if (pointCount >= WinningRatio * commaCount)
        {
            return DecimalVote.Point;
        }

        return commaCount >= WinningRatio * pointCount ? DecimalVote.Comma : DecimalVote.Undecided;
    }

    private static DecimalVote VoteBySpelling(WrittenNumber number) =>
        number switch
        {
            { WithDecimalPoint: not null, WithDecimalComma: null } => DecimalVote.Point,
            { WithDecimalPoint: null, WithDecimalComma: not null } => DecimalVote.Comma,
            _ => DecimalVote.Undecided,
        };

    /// <summary>One vote for each place where an ambiguous number stands next to one that is not.</summary>
    private static IEnumerable<DecimalVote> VotesBySize(List<WrittenNumber> column)
    {
        var comparable = column.FindAll(number =>
            number is { IsNumber: true, WithDecimalPoint: not (0 or null), WithDecimalComma: not null }
        );
        foreach (var (above, below) in comparable.Zip(comparable.Skip(1)))
        {
            if (above.IsAmbiguous != below.IsAmbiguous)
            {
                yield return VoteBySize(above, below);
            }
        }
    }

    /// <summary>
    /// A neighbour can speak only for the larger of two readings. Next to 990, 1.020 is a thousand and twenty. But next
    /// to 2, 2.125 may still be two thousand, since counts can leap.
    /// </summary>
    private static DecimalVote VoteBySize(WrittenNumber above, WrittenNumber below)
    {
        var ambiguous = above.IsAmbiguous ? above : below;
        var isLargerWithComma =
            Math.Abs(ambiguous.WithDecimalComma!.Value) > Math.Abs(ambiguous.WithDecimalPoint!.Value);
        if (isLargerWithComma)
        {
            var fitsWithComma = AreWithinTenfold(above.WithDecimalComma!.Value, below.WithDecimalComma!.Value);
            return fitsWithComma ? DecimalVote.Comma : DecimalVote.Undecided;
        }

        var fitsWithPoint = AreWithinTenfold(above.WithDecimalPoint!.Value, below.WithDecimalPoint!.Value);
        return fitsWithPoint ? DecimalVote.Point : DecimalVote.Undecided;
    }

    private static bool AreWithinTenfold(double a, double b) => Math.Abs(Math.Log10(Math.Abs(a / b))) < 1;
}
