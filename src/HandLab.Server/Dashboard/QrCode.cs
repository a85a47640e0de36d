using QRCoder;

namespace HandLab.Server.Dashboard;

internal static class QrCode
{
    /// <summary>An address for an image, which holds the picture itself.</summary>
    public static string Of(string text) =>
        $"data:image/png;base64,{Convert.ToBase64String(PngByteQRCodeHelper.GetQRCode(text, QRCodeGenerator.ECCLevel.M, 8))}";
}
