using System.Text.Json;
using System.Text.Json.Nodes;

namespace HandLab.Server.Api;

/// <summary>For a request that gives only the fields that are to change.</summary>
internal static class PartialJson
{
    /// <summary>The current value, with the request's fields in place of its own. An object within it is changed field by field too, but nothing deeper.</summary>
    public static T Over<T>(T current, JsonElement request, JsonSerializerOptions options)
    {
        try
        {
            return Merge(JsonSerializer.SerializeToNode(current, options), request, depth: 2).Deserialize<T>(options)
                ?? throw new JsonException(null, "$", 0, 0);
        }
        catch (JsonException error)
        {
            throw new BadHttpRequestException(error.Message, error);
        }
    }

    private static JsonNode? Merge(JsonNode? current, JsonElement change, int depth)
    {
        if (depth == 0 || current is not JsonObject known || change.ValueKind != JsonValueKind.Object)
            return JsonNode.Parse(change.GetRawText());
        var merged = new JsonObject(
            known.Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone())),
            new() { PropertyNameCaseInsensitive = true }
        );
        foreach (var field in change.EnumerateObject())
            merged[field.Name] = Merge(merged[field.Name], field.Value, depth - 1);
        return merged;
    }
}
