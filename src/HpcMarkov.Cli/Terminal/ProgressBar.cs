namespace HpcMarkov.Cli;

/// <summary>A one-line bar that appears once work has proved long, and is erased when it ends.</summary>
internal sealed class ProgressBar(TextWriter terminal, TimeProvider clock) : IProgress<ComputeProgress>, IDisposable
{
    private const int Cells = 24;
    private const int StageWidth = 30;
    private const double FirstDrawSeconds = 0.5;
    private const double RedrawSeconds = 0.1;

    private readonly Lock _gate = new();
    private readonly long _start = clock.GetTimestamp();
    private double _nextDraw = FirstDrawSeconds;
    private int _drawnLength;

    public void Report(ComputeProgress value)
    {
        lock (_gate)
        {
            double seconds = clock.GetElapsedTime(_start).TotalSeconds;
            if (seconds < _nextDraw)
            {
                return;
            }

            double fraction = Math.Clamp(value.Fraction, 0, 1);
            string bar = new string('#', (int)(Cells * fraction)).PadRight(Cells, '-');
            Draw($"[{bar}] {100 * fraction,3:F0}% {seconds,4:F0} s  {value.Stage[..Math.Min(value.Stage.Length, StageWidth)]}");
            _nextDraw = seconds + RedrawSeconds;
        }
    }

    /// <summary>Erases the bar for good.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            if (_drawnLength > 0)
            {
                Draw("");
            }

            _nextDraw = double.PositiveInfinity;
        }
    }

    private void Draw(string line)
    {
        terminal.Write($"\r{line.PadRight(_drawnLength)}\r");
        terminal.Flush();
        _drawnLength = line.Length;
    }
}
