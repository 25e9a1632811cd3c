using System.Runtime.InteropServices;

namespace LmAdapt.Compat;

/// <summary>What differs between systems and runtimes in the handling of files.</summary>
internal static unsafe class FileSystem
{
    private const int BufferBytes = 1 << 16;
    private const int RegularFile = 0x8000;

    /// <summary>Whether an error says that another program holds the file.</summary>
    public static bool IsInUse(Exception error)
    {
        const int SharingViolation = 32, LockViolation = 33, MappedByUser = 1224, WouldBlockOnLinux = 11, WouldBlockOnMac = 35;
        if (error.GetType() != typeof(IOException)) return false;
        bool isWindowsCode = error.HResult < 0;
        return isWindowsCode
            ? (error.HResult & 0xFFFF) is SharingViolation or LockViolation or MappedByUser
            : error.HResult is WouldBlockOnLinux or WouldBlockOnMac;
    }

    /// <summary>Whether a path is, or may be, something that renaming would destroy: a pipe, a device or a link that cannot be followed.</summary>
    public static bool IsSpecial(string path)
    {
        if (LinuxStatus(path) is { } status) return status.Type != RegularFile || IsUnfollowedLink(path);
        var file = new FileInfo(FollowLinks(path));
        if (!file.Exists) return false;

        // Without the type, go by the length: pipes and devices have none.
        return IsUnfollowedLink(file.FullName) || (!Machine.IsWindows && file.Length == 0);
    }

    /// <summary>The full path, with every symbolic link on the way followed.</summary>
    public static string RealPath(string path, int depth = 0)
    {
        const int DeepestLinks = 40;
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not { } folder || depth > DeepestLinks) return full;
        string entry = Path.Combine(RealPath(folder, depth), Path.GetFileName(full));
        string followed = FollowLinks(entry);
        return followed == entry ? entry : RealPath(followed, depth + 1);
    }

#if NET
    /// <summary>The file that a chain of symbolic links ends in, which need not exist.</summary>
    public static string FollowLinks(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    /// <summary>Creates a file for one writer, with the mode and owner of another if that exists.</summary>
    public static FileStream CreateLike(string path, string original)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Share = FileShare.None, BufferSize = BufferBytes };
        if (OperatingSystem.IsWindows() || !File.Exists(original)) return new(path, options);
        UnixFileMode mode = File.GetUnixFileMode(original);
        options.UnixCreateMode = mode;
        var file = new FileStream(path, options);
        KeepOwner(file, original);
        try
        {
            // The umask may have taken some permissions away.
            File.SetUnixFileMode(file.SafeFileHandle, mode);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Some file systems have no modes.
        }

        return file;
    }

    /// <summary>Reads from a position, on any thread.</summary>
    public static int ReadAt(FileStream file, long position, Span<byte> buffer) => RandomAccess.Read(file.SafeFileHandle, buffer, position);

    // Only root may give a file away, but any member of the old group may keep that. A refusal leaves the writer's own.
    private static void KeepOwner(FileStream file, string original)
    {
        const uint Unchanged = uint.MaxValue;
        if (LinuxStatus(original) is not { } status) return;
        int descriptor = (int)file.SafeFileHandle.DangerousGetHandle();
        if (fchown(descriptor, status.User, status.Group) != 0) _ = fchown(descriptor, Unchanged, status.Group);
    }

    [DllImport("libc")]
    private static extern int fchown(int descriptor, uint user, uint group);

    private static bool IsUnfollowedLink(string path) => new FileInfo(FollowLinks(path)).LinkTarget is not null;
#else
    public static string FollowLinks(string path) => path;

    public static FileStream CreateLike(string path, string original)
    {
        _ = original;
        return new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferBytes);
    }

    public static int ReadAt(FileStream file, long position, Span<byte> buffer)
    {
        var bytes = new byte[Math.Min(buffer.Length, BufferBytes)];
        int count;
        lock (file)
        {
            file.Position = position;
            count = file.Read(bytes, 0, bytes.Length);
        }

        bytes.AsSpan(0, count).CopyTo(buffer);
        return count;
    }

    private static bool IsUnfollowedLink(string path) => File.Exists(path) && File.GetAttributes(path).HasFlag(FileAttributes.ReparsePoint);
#endif

    // After links. Null if there is no such file, or this is not Linux, or its C library is too old to say.
    private static (int Type, uint User, uint Group)? LinuxStatus(string path)
    {
        const int CurrentFolder = -100, WantTypeAndOwner = 0x19, TypeBits = 0xF000;
        const int ResultBytes = 256, UserOffset = 20, GroupOffset = 24, ModeOffset = 28;
        if (!Machine.IsLinux) return null;
        byte* result = stackalloc byte[ResultBytes];
        try
        {
            if (statx(CurrentFolder, Utf8Text.Encoding.GetBytes(path + "\0"), 0, WantTypeAndOwner, result) != 0) return null;
            return (*(ushort*)(result + ModeOffset) & TypeBits, *(uint*)(result + UserOffset), *(uint*)(result + GroupOffset));
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc")]
    private static extern int statx(int folder, byte[] path, int flags, uint mask, byte* result);
}
