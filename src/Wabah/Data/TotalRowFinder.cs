namespace Wabah.Data;

/// <summary>One of the series that are to be added up, such as a district's.</summary>
/// <param name="Labels">Its text in each column of labels.</param>
/// <param name="Figures">For each column of counts, its value at each time; NaN where it has none.</param>
/// <param name="FirstCell">A cell of its first row.</param>
/// <param name="CellOf">Gives the cell of a known figure, by its column of counts and its time.</param>
internal sealed record SummedPart(
    string[] Labels,
    double[][] Figures,
    SheetCell FirstCell,
    Func<int, int, SheetCell> CellOf
);

/// <summary>
/// Finds the totals among series that are to be added up. A total is known by its label, or whatever its label, by
/// being the sum of other series: of those just above or below it, of those that differ from it in one label, or of
/// all.
/// </summary>
internal sealed class TotalRowFinder
{
    // Small counts may add up by chance. So a sum must hold for figures that take this many bits to write in all.
    private const double MinBitsForBlock = 12;
    private const double MinBitsForAll = 6;

    /// <summary>Totals that are typed have slips, so a sum need hold only at this share of the times.</summary>
    private const double MinShareExact = 0.75;

    // A series may be a total with slips if it is this near a sum in all, and this near at each time.
    private const double NearInAll = 0.03;
    private const double NearAtEachTime = 0.1;

    /// <summary>No more totals than this are each compared with the sum of all.</summary>
    private const int MaxTotalsTried = 50;

    private const double RelativeTolerance = 1e-9;

    private readonly List<SummedPart> parts;
    private readonly DataRequest request;

    /// <summary>The columns of labels in which the parts differ.</summary>
    private readonly List<int> labelColumns;

    private readonly HashSet<int> named;
    private readonly HashSet<int> proven = [];

    public TotalRowFinder(List<SummedPart> parts, DataRequest request)
    {
        this.parts = parts;
        this.request = request;
        labelColumns =
        [
            .. Enumerable
                .Range(0, parts[0].Labels.Length)
                .Where(column => parts.Exists(part => part.Labels[column] != parts[0].Labels[column])),
        ];
        Func<string, bool> isTotal = request.AddsTotals ? TotalLabels.IsPlainTotal : TotalLabels.IsSummary;
        named = [.. All.Where(index => labelColumns.Exists(column => isTotal(parts[index].Labels[column])))];
        if (named.Count == parts.Count)
        {
            named.Clear();
        }
    }

    private IEnumerable<int> All => Enumerable.Range(0, parts.Count);

    public TotalRows Find()
    {
        if (request.AddsTotals)
        {
            return new TotalRows([.. named.Order().Select(index => Describe(index, TotalEvidence.PlainLabel))]);
        }

        // A second round finds a total that stands above its subtotals.
        for (var round = 0; round < 2; round++)
        {
            FindInBlocks();
            if (labelColumns.Count > 1)
            {
                foreach (var column in labelColumns)
                {
                    FindInGroups(column);
                }
            }

            FindSumOfAll([.. All], MinBitsForAll);
        }

        var rows = All.Where(index => named.Contains(index) || proven.Contains(index))
            .Select(index => Describe(index, EvidenceFor(index)))
            .ToList();
        rows.AddRange(
            All.Where(index => IsPart(index) && IsNearTotal(index))
                .Select(index => Describe(index, TotalEvidence.NearSum))
        );

        return new TotalRows(rows);
    }

    private TotalEvidence EvidenceFor(int index)
    {
        if (!proven.Contains(index))
        {
            return labelColumns.Exists(column => TotalLabels.IsTotal(parts[index].Labels[column]))
                ? TotalEvidence.LabelAlone
                : TotalEvidence.Statistic;
        }

        return labelColumns.Exists(column => TotalLabels.IsPlainTotal(parts[index].Labels[column]))
            ? TotalEvidence.PlainLabel
            : TotalEvidence.Sum;
    }

    private TotalRow Describe(int index, TotalEvidence evidence)
    {
        var isOfAll =
            proven.Contains(index) && proven.Count <= MaxTotalsTried && IsSumOfOthers(index, [.. All], minBits: 0);
        var labels = labelColumns.Select(column => parts[index].Labels[column]).Where(label => label.Length > 0);
        return new TotalRow(index, string.Join(", ", labels), parts[index].FirstCell, evidence)
        {
            IsOfAll = isOfAll,
            Mismatch = isOfAll ? FindMismatch(index) : null,
        };
    }

    /// <summary>The first figure of a total of all the series that is not their sum.</summary>
    private TotalMismatch? FindMismatch(int index)
    {
        foreach (var (field, figures) in parts[index].Figures.Index())
        {
            var sums = new double[figures.Length];
            foreach (var other in All.Where(IsPart))
            {
                Add(parts[other].Figures[field], sums);
            }

            var time = Enumerable
                .Range(0, figures.Length)
                .FirstOrDefault(time => double.IsInteger(figures[time]) && !AreEqual(figures[time], sums[time]), -1);
            if (time >= 0)
            {
                return new TotalMismatch(parts[index].CellOf(field, time), sums[time]);
            }
        }

        return null;
    }

    private bool IsPart(int index) => !proven.Contains(index) && !named.Contains(index);

    private void FindInBlocks()
    {
        foreach (var index in All)
        {
            if (!proven.Contains(index) && SumsNeighbours(index, MinShareExact))
            {
                proven.Add(index);
            }
        }
    }

    /// <summary>
    /// A label that is the total in one group, as "both" is in one district, is so wherever its figures allow.
    /// </summary>
    private void FindInGroups(int column)
    {
        // The series of a group differ only in this column.
        var otherColumns = labelColumns.FindAll(other => other != column);
        string OtherLabels(int index) => string.Join('\n', otherColumns.Select(other => parts[index].Labels[other]));

        var groups = All.GroupBy(OtherLabels).Select(group => group.ToList()).ToList();
        var totalLabels = new HashSet<string>();
        foreach (var group in groups)
        {
            FindSumOfAll(group, MinBitsForBlock);
            totalLabels.UnionWith(
                group
                    .Where(index => proven.Contains(index) && IsSumOfOthers(index, group, minBits: 0))
                    .Select(index => parts[index].Labels[column])
            );
        }

        foreach (var group in groups)
        {
            proven.UnionWith([
                .. group.Where(index =>
                    totalLabels.Contains(parts[index].Labels[column]) && IsSumOfOthers(index, group, minBits: 0)
                ),
            ]);
        }
    }

    /// <summary>Only the largest can be the sum of the rest, unless its label says that it is.</summary>
    private void FindSumOfAll(List<int> group, double minBits)
    {
        var bySize = group.Where(IsPart).OrderByDescending(index => Size(parts[index].Figures.FirstOrDefault() ?? []));
        var labelled = group.Where(index => named.Contains(index) && !proven.Contains(index));
        List<int> candidates = [.. bySize.Take(1), .. labelled.Take(MaxTotalsTried)];
        proven.UnionWith(candidates.FindAll(index => IsSumOfOthers(index, group, minBits)));
    }

    private bool IsSumOfOthers(int index, List<int> group, double minBits)
    {
        var others = group.FindAll(other => other != index && IsPart(other));
        foreach (var (field, figures) in parts[index].Figures.Index())
        {
            var sums = new double[figures.Length];
            var partCount = others.Count(other => Add(parts[other].Figures[field], sums));
            var known = Enumerable
                .Range(0, figures.Length)
                .Where(time => figures[time] > 0 || (figures[time] == 0 && sums[time] > 0))
                .ToList();
            var exact = known.FindAll(time => AreEqual(figures[time], sums[time]));
            var isSum = exact.Count > 0 && exact.Count >= MinShareExact * known.Count;
            var isNoChance = partCount > 1 && Bits(exact.Select(time => figures[time])) >= minBits;
            if (isSum && (named.Contains(index) || minBits == 0 || isNoChance))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Among small counts, which are often near by chance, only larger figures are doubted.</summary>
    private bool IsNearTotal(int index) =>
        parts[index].Figures.Any(figures => Bits(figures) >= MinBitsForBlock + MinBitsForAll)
        && SumsNeighbours(index, minShareExact: 0);

    private bool SumsNeighbours(int index, double minShareExact)
    {
        var above = Enumerable.Range(0, index).Select(step => index - 1 - step);
        var below = Enumerable.Range(index + 1, parts.Count - index - 1);
        return SumsRun(index, above, minShareExact) || SumsRun(index, below, minShareExact);
    }

    /// <summary>
    /// Whether a series is near the sum of the first few of some others, and is it exactly at a share of its times.
    /// </summary>
    private bool SumsRun(int index, IEnumerable<int> neighbours, double minShareExact)
    {
        foreach (var (field, figures) in parts[index].Figures.Index())
        {
            var isNamed = named.Contains(index);
            if (!isNamed && Bits(figures) < MinBitsForBlock)
            {
                continue;
            }

            var size = Size(figures);
            var sums = new double[figures.Length];
            var partCount = 0;
            foreach (var other in neighbours.Where(IsPart))
            {
                partCount += Add(parts[other].Figures[field], sums) ? 1 : 0;
                var sumSize = sums.Where((_, time) => !double.IsNaN(figures[time])).Sum();
                if (sumSize < size * (1 - NearInAll))
                {
                    continue;
                }

                if (sumSize > size * (1 + NearInAll))
                {
                    break;
                }

                var pairs = figures
                    .Zip(sums)
                    .Where(pair => pair.First > 0 || (pair.First == 0 && pair.Second > 0))
                    .ToList();
                var isNear = pairs.TrueForAll(pair =>
                    Math.Abs(pair.First - pair.Second) <= NearAtEachTime * pair.First
                );
                var exact = pairs.FindAll(pair => AreEqual(pair.First, pair.Second));
                var isProof =
                    exact.Count >= minShareExact * pairs.Count
                    && (isNamed || minShareExact == 0 || Bits(exact.Select(pair => pair.First)) >= MinBitsForBlock);
                if (isNear && isProof && (isNamed || partCount > 1))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Adds a series to some sums, and says whether it had anything to add.</summary>
    private static bool Add(double[] figures, double[] sums)
    {
        var hasCases = false;
        for (var time = 0; time < sums.Length; time++)
        {
            if (double.IsFinite(figures[time]) && figures[time] != 0)
            {
                sums[time] += figures[time];
                hasCases = true;
            }
        }

        return hasCases;
    }

    private static double Size(double[] figures) => figures.Where(double.IsFinite).Sum();

    /// <summary>A running total repeats its figures, and a repeat is no further evidence.</summary>
    private static double Bits(IEnumerable<double> figures) =>
        figures.Where(figure => figure > 0).Distinct().Sum(figure => Math.Log2(1 + figure));

    private static bool AreEqual(double one, double other) =>
        Math.Abs(one - other) <= RelativeTolerance * Math.Abs(one);
}
