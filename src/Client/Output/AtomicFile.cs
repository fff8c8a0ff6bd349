namespace OptCluster.Client.Output;

/// <summary>Writes a file so that a reader, a crash or a full disk finds the old content or the new, and never a part.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    /// <exception cref="IOException">The file cannot be written. The message is for the user.</exception>
    public static void Write(string path, Action<TextWriter> write) => Write(path, write, overwrite: true);

    /// <summary>
    /// Returns false, and changes nothing, if the file exists. Of several processes that try at once, one succeeds.
    /// </summary>
    public static bool TryCreate(string path, string text)
    {
        try
        {
            Write(path, writer => writer.Write(text), overwrite: false);
            return true;
        }
        catch (IOException) when (Path.Exists(path))
        {
            return false;
        }
    }

    private static void Write(string path, Action<TextWriter> write, bool overwrite)
    {
        var draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            using (var stream = File.Create(draft))
            using (var writer = new StreamWriter(stream) { NewLine = "\n" })
            {
                write(writer);
                writer.Flush();
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The runtime's message ends with the path of the temporary file, which would only confuse the user.
            var reason = error.Message.Split(" : '")[0].TrimEnd('.');
            throw new IOException($"{path} cannot be written: {reason}.", error);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
