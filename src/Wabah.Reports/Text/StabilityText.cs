using System.Numerics;
using Wabah.Analysis;
using Wabah.Reports.Memory;

namespace Wabah.Reports.Text;

/// <summary>Says what the eigenvalues of the Jacobian show about the stability of an equilibrium.</summary>
internal sealed class StabilityText(ReportText text)
{
    private const int MaxEigenvaluesListed = 12;
    private const int EigenvalueDigits = 6;

    /// <summary>The eigenvalues, the Hurwitz determinants if there are any, and the conclusion.</summary>
    public RichText Describe(Stability stability, bool isInFamily)
    {
        if (stability.LacksJacobian)
        {
            return text.Say(
                $"""
                The Jacobian has no value there, as when a rate divides by a total that is 0. So it has no eigenvalues,
                and Wabah does not know its stability.
                """
            );
        }

        var hasMemory = stability.HasDelays || stability.Order < 1;
        if (!stability.HasEigenvalues)
        {
            return new MemoryStabilityText(text).Conclude(stability, isInFamily);
        }

        var eigenvalues = ListEigenvalues(stability);
        List<RichText> sentences =
        [
            stability.HasDelays ? NameRoots(stability, eigenvalues) : text.Say($"The eigenvalues are {eigenvalues}."),
        ];
        if (stability.StructuralZeroCount > 0)
        {
            sentences.Add(DescribeZeros(stability.StructuralZeroCount));
        }

        var determinants = stability.HurwitzDeterminants;
        if (determinants.Count > 0)
        {
            var list = JoinNumbers(determinants.Select(FormatDeterminant));
            sentences.Add(text.Say($"The Hurwitz determinants, all positive exactly when it is stable, are {list}."));
        }

        sentences.Add(
            hasMemory
                ? new MemoryStabilityText(text).Conclude(stability, isInFamily)
                : Conclude(stability.Kind, isInFamily)
        );
        return RichText.Join(" ", sentences);
    }

    /// <summary>The eigenvalues for a sentence, with each conjugate pair written once, as a ± bi.</summary>
    public RichText ListEigenvalues(Stability stability)
    {
        var eigenvalues = stability.Eigenvalues.Where(value => value.Imaginary >= 0).ToList();
        var listed = eigenvalues.Take(MaxEigenvaluesListed).Select(FormatEigenvalue).ToList();
        if (eigenvalues.Count > MaxEigenvaluesListed)
        {
            listed.Add("…");
        }

        return JoinNumbers(listed);
    }

    private RichText NameRoots(Stability stability, RichText roots) =>
        stability.Eigenvalues.Count == 1
            ? text.Say($"The root with the largest real part is {roots}.")
            : text.Say($"The roots with the largest real parts are {roots}.");

    private RichText JoinNumbers(IEnumerable<RichText> numbers) =>
        RichText.Join(text.Locale.ListSeparator + " ", numbers);

    private RichText FormatEigenvalue(Complex value)
    {
        var real = text.Number(value.Real, EigenvalueDigits);
        if (value.Imaginary == 0)
        {
            return real;
        }

        var imaginary = text.Number(value.Imaginary, EigenvalueDigits);
        return real + ($"\u00A0±\u00A0{imaginary}" + text.Name("i"));
    }

    private RichText FormatDeterminant(double value, int index) =>
        ReportText.Equality(text.Name($"Δ{index + 1}"), text.Number(value));

    private RichText DescribeZeros(int count)
    {
        if (count == 1)
        {
            return text.Say(
                $"Of the zeros, 1 belongs to a total that is conserved or only adds up, and so does not count."
            );
        }

        return text.Say(
            $"Of the zeros, {count} belong to a total that is conserved or only adds up, and so do not count."
        );
    }

    private RichText Conclude(StabilityKind kind, bool isInFamily)
    {
        switch (kind)
        {
            case StabilityKind.Stable when isInFamily:
                // A small disturbance dies away, but may leave the model at another member of the family.
                var nearby = ReportText.Bold(text.Word("locally stable"));
                return text.Say($"Every eigenvalue that counts has a negative real part, so it is {nearby}.");
            case StabilityKind.Stable:
                var stable = ReportText.Bold(text.Word("locally asymptotically stable"));
                return text.Say($"Every eigenvalue that counts has a negative real part, so it is {stable}.");
            case StabilityKind.Unstable:
                var unstable = ReportText.Bold(text.Word("unstable"));
                return text.Say($"An eigenvalue has a positive real part, so it is {unstable}.");
            default:
                var undecided = ReportText.Bold(text.Word("linearisation cannot decide"));
                return text.Say(
                    $"""
                    None has a positive real part, but one that counts has a real part of 0, so {undecided} its
                    stability.
                    """
                );
        }
    }
}
