namespace HpcMarkov.IO;

/// <summary>Settles what a file leaves open. A property left null is detected from the content.</summary>
public sealed record ReadOptions
{
    /// <summary>The one column to read: its name in the header, or its number from 1, not counting an index column.</summary>
    public string? Column { get; init; }

    /// <summary>What separates the cells of text: ',', ';', '|', a tab, or ' ' for any run of white space.</summary>
    public char? Delimiter
    {
        get;
        init => field = value is null or ',' or ';' or '|' or '\t' or ' '
            ? value
            : throw new ArgumentException("The delimiter must be a comma, semicolon, bar, tab or space.", nameof(value));
    }

    /// <summary>The decimal mark of text: '.' or ','.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentException("The decimal mark must be a point or a comma.", nameof(value));
    }

    /// <summary>Whether a first row of numbers holds column names. Names that are words are always recognized.</summary>
    public bool? Header { get; init; }
}
