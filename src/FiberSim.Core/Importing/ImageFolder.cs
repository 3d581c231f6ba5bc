using System.Globalization;
using System.Text.RegularExpressions;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Importing;

/// <summary>A folder with one TIFF or PNG image for each rotation.</summary>
internal static partial class ImageFolder
{
    public static StoredArray Open(string folder, ImageFiles files)
    {
        string[] paths = List(folder);
        if (paths.Length == 0)
        {
            string formats = FileFormat.Names(FormatTable.Images.Where(format => format.FillsFolders));
            throw new InputException(
                $"{folder}: this folder holds no {formats} image; name one with an image for each rotation");
        }
        StoredArray[] pictures = Array.ConvertAll(paths, files.Open);
        if (pictures.FirstOrDefault(picture => picture.Shape.Length != 2) is { } stack)
        {
            throw new InputException(
                $"{stack.Name}: a folder must hold one image a file, and this has several; name the stacks themselves");
        }
        files.Notes.Add($"{folder}: {paths.Length} images, from {Path.GetFileName(paths[0])} to {Path.GetFileName(paths[^1])}");
        return StoredArray.Join(folder, pictures, [paths.Length]);
    }

    /// <summary>The images of a folder, sorted so that img2 comes before img10.</summary>
    public static string[] List(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFiles(folder)
                .Where(path => FormatTable.ImageOf(path) is { FillsFolders: true } && !Path.GetFileName(path).StartsWith('.'))
                .OrderBy(path => WithPaddedNumbers(Path.GetFileName(path)), StringComparer.OrdinalIgnoreCase)
                .ThenBy(path => path, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new InputException($"{folder}: cannot be read ({error.Message}); check its permissions", error);
        }
    }

    /// <summary>
    /// The first image of a folder whose number breaks the even steps of those before it, as after a lost file.
    /// </summary>
    public static string? FirstOutOfStep(string folder)
    {
        string[] paths = List(folder);
        double[][] numbers = Array.ConvertAll(paths, path =>
            Digits().Matches(Path.GetFileName(path))
                .Select(run => double.Parse(run.Value, CultureInfo.InvariantCulture)).ToArray());
        if (paths.Length < 3)
            return null;
        int counter = numbers[0].Zip(numbers[1]).TakeWhile(pair => pair.First == pair.Second).Count();
        double Number(int image) => numbers[image].ElementAtOrDefault(counter);

        // Names hold whole degrees, so steps of 22.5° differ by one.
        double step = Number(1) - Number(0), slack = step > 2 ? 1 : 0;
        return paths.Where(
            (_, image) => image > 1 && Math.Abs(Number(image) - Number(image - 1) - step) > slack).FirstOrDefault();
    }

    private static string WithPaddedNumbers(string name) => Digits().Replace(name, run => run.Value.PadLeft(32, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
