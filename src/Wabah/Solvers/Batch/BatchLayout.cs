using Wabah.Algebra;
using Wabah.CodeGen;

namespace Wabah.Solvers.Batch;

/// <summary>
/// Where each value of a batch is kept. Every value is a row, with a lane for each run. The rows are in three storages:
/// <list type="bullet">
/// <item>State: the values at the start of a step, and then their rates, which are the step's first stage.</item>
/// <item>Result: the same at the end of the step. So to accept a step is only to swap the two.</item>
/// <item>Held: the model's held values, the error floors, the rates of the inner stages, and then whatever else
/// the kernels ask to keep.</item>
/// </list>
/// </summary>
internal sealed class BatchLayout
{
    /// <summary>A model with no more values than this can keep a stage in the processor's registers.</summary>
    private const int MostRowsInRegisters = 16;

    /// <summary>
    /// With 32 registers, the processor can keep all the stages of a model with no more values than this.
    /// </summary>
    public const int MostRowsOfTinyModel = 6;

    /// <summary>
    /// From so many runs on, the neighbours in a wide batch are alike, and few of its lanes are idle.
    /// </summary>
    public const int LeastRunsOfLongSweep = 20_000;

    private readonly StateLayout model;
    private readonly Dictionary<string, Address> addresses = [];

    /// <param name="model">The model.</param>
    /// <param name="rowCount">The number of values that the batch steps.</param>
    /// <param name="laneCount">The number of runs in the batch.</param>
    /// <param name="method">The method of the steps.</param>
    public BatchLayout(StateLayout model, int rowCount, int laneCount, RungeKuttaPair method)
    {
        Method = method;
        this.model = model;
        RowCount = rowCount;
        LaneCount = laneCount;

        // An odd number of rows keeps the stages from competing for the same places in the processor's cache.
        RowsPerStage = IsSmall ? rowCount : RoundUpForLoop(rowCount) + RowsPerVector;
        FirstFloorRow = (model.HeldCount + RowsPerVector - 1) / RowsPerVector * RowsPerVector;
        FirstInnerStageRow = FirstFloorRow + RowsPerStage;
        HeldRowCount = FirstInnerStageRow + ((method.StageCount - method.FirstKeptStage - 1) * RowsPerStage);

        // In order 5, the errors overwrite the rates of stage 1, which neither they nor the interpolant use.
        ErrorRowCount = IsSmall || method.HasRoughEstimate ? RowsPerVector : RowCount;
        FirstError = method.HasRoughEstimate ? AddHeldRows(ErrorRowCount) : RateAtStage(1, row: 0);
        FirstRoughError = AddHeldRows(method.HasRoughEstimate ? ErrorRowCount : 0);
    }

    public RungeKuttaPair Method { get; }

    public int RowCount { get; }

    public int LaneCount { get; }

    /// <summary>
    /// Whether a whole step is written out as one list of formulas. A large model loops over its rows.
    /// </summary>
    public bool IsSmall => RowCount <= MostRowsInRegisters && !model.HasManyGroups;

    /// <summary>The most rows that one vector holds. Only a single run with many groups puts several in one.</summary>
    public int RowsPerVector => LaneCount == 1 && model.HasManyGroups ? LoopLayout.VectorLength : 1;

    /// <summary>The distance from the rows of one stage to those of the next.</summary>
    public int RowsPerStage { get; }

    public int FirstFloorRow { get; }

    public int FirstInnerStageRow { get; }

    public Address FirstError { get; }

    public Address FirstRoughError { get; }

    /// <summary>
    /// A large model's step of order 5 stores the error of every value. Others keep only each run's largest.
    /// </summary>
    public int ErrorRowCount { get; }

    public int HeldRowCount { get; private set; }

    /// <summary>
    /// The number of runs that share their steps. It is smaller for a larger model, so that a batch fits the
    /// processor's cache. It does not depend on the processor itself, which could then change a result. A tiny model's
    /// step is so quick that to choose the next takes a good part of the time, so a long sweep shares that among more.
    /// </summary>
    public static int DefaultLaneCount(int rowCount, long runCount) =>
        rowCount switch
        {
            <= MostRowsOfTinyModel when runCount >= LeastRunsOfLongSweep => 64,
            <= MostRowsInRegisters => 32,
            <= 32 => 16,
            _ => 8,
        };

    /// <summary>The number of rows that a loop really covers, when it must cover at least so many.</summary>
    public int RoundUpForLoop(int rowCount)
    {
        var rowsPerPass = LaneKernel.VectorsPerPass * RowsPerVector;
        return (rowCount + rowsPerPass - 1) / rowsPerPass * rowsPerPass;
    }

    public static Address ValueAtStart(int row) => new(Storage.State, row);

    public static Address ValueAtEnd(int row) => new(Storage.Result, row);

    /// <summary>
    /// Stages that are soon done with borrow the rows of later ones, so that more of a step fits the processor's cache.
    /// </summary>
    public Address RateAtStage(int stage, int row)
    {
        if (stage == 0)
        {
            return new Address(Storage.State, RowsPerStage + row);
        }

        if (stage < Method.FirstKeptStage)
        {
            return RateAtStage(Method.Hosts[stage - 1], row);
        }

        if (stage == Method.LastStage)
        {
            return new Address(Storage.Result, RowsPerStage + row);
        }

        var heldStagesBefore = stage - Method.FirstKeptStage - (stage > Method.LastStage ? 1 : 0);
        return new Address(Storage.Held, FirstInnerStageRow + (heldStagesBefore * RowsPerStage) + row);
    }

    /// <summary>The absolute error that is allowed in a value, on top of the relative one.</summary>
    public Address Floor(int row) => new(Storage.Held, FirstFloorRow + row);

    /// <summary>Gives a name a new held row.</summary>
    public Address AddHeldRow(string name)
    {
        addresses[name] = AddHeldRows(1);
        return addresses[name];
    }

    /// <summary>Adds some held rows, and gives the first.</summary>
    public Address AddHeldRows(int count)
    {
        var first = new Address(Storage.Held, HeldRowCount);
        HeldRowCount += count;
        return first;
    }

    /// <summary>A symbol by which a formula can read an address.</summary>
    public Symbol SymbolAt(Address address)
    {
        var symbol = new Symbol($"#{address.Storage}{address.Index}");
        addresses[symbol.Name] = address;
        return symbol;
    }

    /// <summary>Whether a name has been given an address in the batch.</summary>
    public bool HasAddress(string name) => addresses.ContainsKey(name);

    /// <summary>The address of a name of the batch, or else of one of the model's held values.</summary>
    public Address AddressOf(string name) =>
        addresses.TryGetValue(name, out var address) ? address : model.AddressOf(name);
}
