using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace OptCluster.Silo.Security;

/// <summary>
/// Makes a cluster's private certificate authority, and the certificates that its silos and
/// consoles show to each other.
/// </summary>
internal static class Authority
{
    private const int AuthorityYears = 20;
    private const int CertificateYears = 2;
    private const int SerialNumberBytes = 16;

    private static readonly Oid ServerUsage = new("1.3.6.1.5.5.7.3.1");
    private static readonly Oid ClientUsage = new("1.3.6.1.5.5.7.3.2");

    /// <summary>Makes whatever the folder lacks, and returns who got a certificate. An authority is never replaced.</summary>
    /// <param name="renew">Replaces the silos' and the consoles' certificates too.</param>
    public static List<string> Fill(CertificateFolder folder, bool renew, DateTimeOffset now)
    {
        List<string> made = [];
        if (!folder.Holds(CertificateFolder.Authority))
        {
            CreateAuthority(folder, now);
            made.Add(CertificateFolder.Authority);
            renew = true;
        }

        foreach (var holder in new[] { CertificateFolder.Silo, CertificateFolder.Client })
        {
            if (renew || !folder.Holds(holder))
            {
                Issue(folder, holder, now);
                made.Add(holder);
            }
        }

        return made;
    }

    private static void CreateAuthority(CertificateFolder folder, DateTimeOffset now)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request("OptCluster authority", key, X509KeyUsageFlags.KeyCertSign);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0));
        using var certificate = request.CreateSelfSigned(Backdated(now), now.AddYears(AuthorityYears));
        folder.Save(CertificateFolder.Authority, certificate, key);
    }

    private static void Issue(CertificateFolder folder, string holder, DateTimeOffset now)
    {
        using var authority = folder.LoadWithKey(CertificateFolder.Authority);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request($"OptCluster {holder}", key, X509KeyUsageFlags.DigitalSignature);
        var extensions = request.CertificateExtensions;
        extensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        extensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
            authority, includeKeyIdentifier: true, includeIssuerAndSerial: false));
        var isForSilo = holder == CertificateFolder.Silo;
        OidCollection usages = isForSilo ? [ServerUsage, ClientUsage] : [ClientUsage];
        extensions.Add(new X509EnhancedKeyUsageExtension(usages, critical: false));
        if (isForSilo)
        {
            var names = new SubjectAlternativeNameBuilder();
            names.AddDnsName(MutualTls.SiloName);
            extensions.Add(names.Build());
        }

        // A certificate cannot be valid at a time when its authority is not.
        DateTimeOffset[] starts = [Backdated(now), authority.NotBefore];
        DateTimeOffset[] ends = [now.AddYears(CertificateYears), authority.NotAfter];
        var serialNumber = RandomNumberGenerator.GetBytes(SerialNumberBytes);
        using var certificate = request.Create(authority, starts.Max(), ends.Min(), serialNumber);
        folder.Save(holder, certificate, key);
    }

    private static CertificateRequest Request(string name, ECDsa key, X509KeyUsageFlags usage)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    // Another machine's clock may be behind this one's.
    private static DateTimeOffset Backdated(DateTimeOffset now) => now.AddDays(-1);
}
