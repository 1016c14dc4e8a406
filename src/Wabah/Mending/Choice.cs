using Wabah.Localization;

namespace Wabah.Mending;

/// <summary>Something with more than one reading, and how to write each.</summary>
internal sealed record Choice(LocalizedText Message, LocalizedText Help)
{
    public static Choice Between(string written, string first, string second) =>
        new(
            LocalizedText.Of($"{written} can be read in two ways"),
            LocalizedText.Of($"write the one that you mean:  {first}  or  {second}")
        );

    public static Choice OfObjective() =>
        new(
            LocalizedText.Of("this objective has a minus sign, and does not say whether it is to be small or large"),
            LocalizedText.Of("write  min  or  max  at the start of the line, and mend the text again")
        );

    public static Choice OfUnknownWord(string word) =>
        new(
            LocalizedText.Of($"{word} may be one name, or several that are multiplied"),
            LocalizedText.Of("put * between the names, or give each its value on a line of its own")
        );

    public static Choice OfRepeatedFactor(string word, string compartment) =>
        new(
            LocalizedText.Of($"{word} may be one name, or a product that holds {compartment} a second time"),
            LocalizedText.Of($"if it is one name, give it a value:  {word} = …; if not, put * between the names")
        );

    public static Choice OfCall(string name, string brackets) =>
        new(
            LocalizedText.Of($"{name}{brackets} may be a product, or the value of a function"),
            LocalizedText.Of($"to multiply, write  {name}*{brackets}; for a function, write out its formula")
        );

    public static Choice OfBareFunction(string name) =>
        new(
            LocalizedText.Of($"without brackets, it is not clear where the argument of {name} ends"),
            name == "if"
                ? LocalizedText.Of("write  if(I > 100, 0.2, 0.5)  for 0.2 while I is above 100, and otherwise 0.5")
                : LocalizedText.Of($"put all of it in brackets:  {name}(…)")
        );

    public static Choice OfLetteredNumber(string number) =>
        new(
            LocalizedText.Of($"{number} looks like the number of an equation"),
            LocalizedText.Of("remove it, or put # before it; if it is a factor, put * before it")
        );

    public static Choice OfRange(string written) =>
        new(
            LocalizedText.Of($"{written} looks like a range of values, but would be a subtraction"),
            LocalizedText.Of("choose one value")
        );

    public static Choice OfLoneNumber(string before, string number) =>
        new(
            LocalizedText.Of($"the {number} after {before} may be a factor, a power or a subscript"),
            LocalizedText.Of($"write  {before}*{number}  or  {before}^{number}, or join it to its name")
        );

    public static Choice OfLineBreak(string before, string after) =>
        new(
            LocalizedText.Of($"a line ends between {before} and {after}, perhaps where a fraction had its bar"),
            LocalizedText.Of("write the formula on one line, and a fraction as  (top)/(bottom)")
        );

    public static Choice OfLostBar(string before, string after) =>
        new(
            LocalizedText.Of(
                $"this text has lost its fraction bars, and one may have stood between {before} and {after}"
            ),
            LocalizedText.Of("look at the paper, and write * or / between the factors of this line")
        );

    public static Choice OfWordAfterValue(string word) =>
        new(
            LocalizedText.Of($"the word {word} follows a number, and is no name of this study"),
            LocalizedText.Of("write the value that the model needs, and put # before any remark or unit")
        );

    public static Choice OfPointAmongCommas(string number, string thousands) =>
        new(
            LocalizedText.Of($"the point in {number} is a decimal point, but other numbers here had a decimal comma"),
            LocalizedText.Of($"for thousands, write  {thousands}")
        );

    public static Choice OfLostBrackets(string written) =>
        new(
            LocalizedText.Of($"{written} divides by 1 alone, so a fraction may have lost its brackets"),
            LocalizedText.Of("put all that stands under the bar in brackets, as in  beta*S*I/(1 + alpha*I)")
        );

    public static Choice OfRepeatedMinus() =>
        new(
            LocalizedText.Of("a minus sign ends one line and starts the next, and two of them make a plus"),
            LocalizedText.Of("if the paper only repeats the sign, remove one")
        );

    public static Choice OfChain(string left) =>
        new(
            LocalizedText.Of($"{left} is followed by more than one equals sign"),
            LocalizedText.Of("keep the formula that you mean, and give each other statement a line of its own")
        );

    public static Choice OfPercentOrRemark(string number) =>
        new(
            LocalizedText.Of($"the % after {number} may mean per cent, or begin a comment"),
            LocalizedText.Of($"for per cent, write  {number}/100; a comment begins with #")
        );

    public static Choice OfMixedUnits(LocalizedText own, LocalizedText other) =>
        new(
            LocalizedText.Of($"this value is in {own}, but the text also counts time in {other}"),
            LocalizedText.Of("Wabah converts no rate: give all values in one unit of time, and put # before the unit")
        );

    public static Choice OfBracketAfterValue(string brackets) =>
        new(
            LocalizedText.Of($"{brackets} may be a factor, or a remark such as a range or a source"),
            LocalizedText.Of("put # before a remark, or * before a factor")
        );

    public static Choice OfTwoNumbers(string first, string second) =>
        new(
            LocalizedText.Of($"{first} and {second} may be two values, or a fraction that has lost its bar"),
            LocalizedText.Of($"keep one value, or write  {first}/{second}")
        );

    public static Choice OfTwoValues(string name, string first, string second) =>
        new(
            LocalizedText.Of($"{name} is given two values, {first} and {second}"),
            LocalizedText.Of("keep the one that is in the units of the other values, and remove the other")
        );

    public static Choice OfLoweredPower(string word, string power) =>
        new(
            LocalizedText.Of($"{word} is no name of this study, and its last digit may be a power"),
            LocalizedText.Of($"for a power, write  {power}; if the digit is part of a name, define that name")
        );

    public static Choice OfTableRow() =>
        new(
            LocalizedText.Of("this looks like a row of a table, but its value or its unit is not clear"),
            LocalizedText.Of("write the value that the model needs, as in  gamma = 0.1, and put # before the rest")
        );

    public static Choice OfTableHeading() =>
        new(
            LocalizedText.Of("this heading may give the values of its table a unit or a scale"),
            LocalizedText.Of("check that each value is as the model needs it, and then put # before this line")
        );

    public static Choice OfVector(string vector) =>
        new(
            LocalizedText.Of($"{vector} is a list or a range, but a name holds one number"),
            LocalizedText.Of("choose one value, or give each initial value a line of its own, as in  S(0) = 990")
        );

    public static Choice OfFunctionHandle(string name) =>
        new(
            LocalizedText.Of($"{name} is a MATLAB function, which a study cannot hold"),
            LocalizedText.Of("give each equation a line of its own, with a name for x(1), as in  dS/dt = -beta*S*I")
        );

    public static Choice OfDuration(string name, string value) =>
        new(
            LocalizedText.Of($"{name} is given as a length of time, but no equation divides by it"),
            LocalizedText.Of($"if it is a rate, write  {name} = 1/{value}")
        );

    public static Choice OfR0(string name) =>
        new(
            LocalizedText.Of($"{name} may be the initial value of R, or the basic reproduction number"),
            LocalizedText.Of("for the initial value, write  R(0)")
        );
}
