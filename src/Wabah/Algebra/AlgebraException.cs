namespace Wabah.Algebra;

/// <summary>
/// The exact algebra has given up: it has used its budget, met a division by zero, or found no way to go on. This is no
/// fault in the study, so the caller does without the formula, and works with numbers.
/// </summary>
internal sealed class AlgebraException : Exception
{
    /// <summary>The result of some algebra; null if it gives up.</summary>
    public static T? OrNull<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (AlgebraException)
        {
            return null;
        }
    }
}
