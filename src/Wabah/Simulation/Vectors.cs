namespace Wabah.Simulation;

internal static class Vectors
{
    public static double[][] Make(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }

    public static double LargestSize(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>Sets the result to origin + scale × Σ weights[j] × terms[j]. An empty origin is zero.</summary>
    public static void Combine(Span<double> result, ReadOnlySpan<double> origin, double scale, ReadOnlySpan<double> weights, double[][] terms)
    {
        for (var i = 0; i < result.Length; i++)
        {
            var sum = 0.0;
            for (var j = 0; j < weights.Length; j++)
            {
                sum += weights[j] * terms[j][i];
            }

            result[i] = (origin.IsEmpty ? 0 : origin[i]) + (scale * sum);
        }
    }
}
