using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Importing;

/// <summary>A folder with one TIFF or PNG image for each rotation.</summary>
internal static class ImageFolder
{
    public static StoredArray Open(string folder, ImageFiles files, ImageUse use)
    {
        string[] paths = Members(folder, files);
        if (paths.Length == 0)
        {
            string formats = FileFormat.Names(FormatTable.Images.Where(format => format.FillsFolders));
            throw new InputException(
                $"{folder}: this folder holds no {formats} image; name one with an image for each rotation");
        }
        var member = new ImageUse(use.Purpose == ImagePurpose.Mask ? ImagePurpose.Mask : ImagePurpose.Picture)
        {
            Channel = use.Channel,
            IsOneOfSeveral = true,
        };
        StoredArray[] pictures = Array.ConvertAll(paths, path => files.Open(path, member));
        if (pictures.FirstOrDefault(picture => picture.Shape[..^2].Any(size => size > 1)) is { } stack)
        {
            throw new InputException(
                $"{stack.Name}: a folder must hold one image a file, and this has several; name the stacks themselves");
        }
        files.Notes.Add($"{folder}: {paths.Length} images, from {Path.GetFileName(paths[0])} to {Path.GetFileName(paths[^1])}");
        return StoredArray.Join(folder, pictures, [paths.Length]) with { Labels = null, Facts = null, Members = paths };
    }

    /// <summary>All images of a folder, in the order of the numbers in their names.</summary>
    public static string[] List(string folder)
    {
        try
        {
            return ImageNames.Sorted([.. Directory.EnumerateFiles(folder)
                .Where(path => FormatTable.ImageOf(path) is { FillsFolders: true } && !Path.GetFileName(path).StartsWith('.'))]);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            throw new InputException($"{folder}: cannot be read ({error.Message}); check its permissions", error);
        }
    }

    /// <summary>Without the files that settings name, and without those that break the pattern of most names.</summary>
    private static string[] Members(string folder, ImageFiles files)
    {
        string[] all = List(folder), named = [.. all.Where(path => files.Spoken.Any(other => RealPath.AreSame(path, other)))];
        if (named.Length > 0)
            files.Note($"{folder}: {Listed(named)} named by an option, and so no rotation");
        string[] paths = [.. all.Except(named)];
        if (ImageNames.Families(paths) is not [{ Length: >= 3 } most, var next, ..] families)
            return ImageNames.Sorted(paths);

        // Families of one size may be the views, one after another.
        string[] kept = [.. families.Where(family => family.Length == most.Length).SelectMany(family => family)];
        if (next.Length == most.Length)
        {
            files.Warnings.Add(new("folder-mixed", $"{folder}: it holds several series of images, such as " +
                $"{Path.GetFileName(most[0])} and {Path.GetFileName(next[0])}, which are read in the order of their names; " +
                "give each view and the flat field a folder of its own"));
        }
        if (kept.Length < paths.Length)
        {
            files.Warnings.Add(new("image-left-out", $"{folder}: {Listed([.. paths.Except(kept)])} not named like " +
                $"{Path.GetFileName(most[0])}, and so left out; rename what belongs to the rotations, and move the rest away"));
        }
        return ImageNames.Sorted(kept);
    }

    private static string Listed(string[] paths) =>
        string.Join(", ", paths.Take(3).Select(Path.GetFileName)) + (paths.Length > 3 ? $" and {paths.Length - 3} more" : "")
            + (paths.Length == 1 ? " is" : " are");
}
