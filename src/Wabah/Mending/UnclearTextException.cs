namespace Wabah.Mending;

/// <summary>Stops the mending of one statement, which is then left as it was written.</summary>
/// <param name="choice">What its writer must decide; null where the compiler's own error says enough.</param>
internal sealed class UnclearTextException(Choice? choice = null) : Exception
{
    public Choice? Choice => choice;
}
