using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace OptCluster.Silo.Security;

/// <summary>A folder with a PEM certificate, <c>NAME.crt</c>, and its key, <c>NAME.key</c>, for each of three holders.</summary>
internal sealed class CertificateFolder(string path)
{
    public const string Authority = "ca";
    public const string Silo = "silo";
    public const string Client = "client";

    public string CertificatePath(string holder) => Path.Combine(path, $"{holder}.crt");

    public bool Holds(string holder) => File.Exists(CertificatePath(holder));

    /// <summary>The certificates in a holder's file. The authority's may have several, while one replaces another.</summary>
    public X509Certificate2Collection Load(string holder) => Parse(CertificatePath(holder), "a PEM certificate", pem =>
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPem(pem);
        if (certificates.Count == 0)
        {
            throw new CryptographicException();
        }

        return certificates;
    });

    public X509Certificate2 LoadWithKey(string holder)
    {
        using var certificate = Load(holder)[0];
        var paired = Parse(
            KeyPath(holder),
            $"the PEM key of {holder}.crt",
            pem => X509Certificate2.CreateFromPem(certificate.ExportCertificatePem(), pem));
        if (!OperatingSystem.IsWindows())
        {
            return paired;
        }

        // Windows' TLS cannot use a key that exists only in this process's memory.
        using (paired)
        {
            return X509CertificateLoader.LoadPkcs12(paired.Export(X509ContentType.Pkcs12), password: null);
        }
    }

    /// <summary>The certificate is written last, so that a folder which holds one holds its key.</summary>
    public void Save(string holder, X509Certificate2 certificate, ECDsa key)
    {
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        const UnixFileMode ReadableByAll = OwnerOnly | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        try
        {
            Directory.CreateDirectory(path);
            Write(KeyPath(holder), key.ExportPkcs8PrivateKeyPem(), OwnerOnly);
            Write(CertificatePath(holder), certificate.ExportCertificatePem(), ReadableByAll);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot hold the certificates. {error.Message}");
        }
    }

    private static void Write(string file, string pem, UnixFileMode mode)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = mode;
        }

        File.Delete(file);
        using var writer = new StreamWriter(file, options);
        writer.Write(pem + "\n");
    }

    private static T Parse<T>(string file, string expected, Func<string, T> parse)
    {
        try
        {
            return parse(File.ReadAllText(file));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{file} is missing. Copy it from the folder that 'optcluster certs' wrote.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{file} cannot be read. {error.Message}");
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InputException($"{file} is not {expected}. Copy it again from the folder that 'optcluster certs' wrote.");
        }
    }

    private string KeyPath(string holder) => Path.Combine(path, $"{holder}.key");
}
