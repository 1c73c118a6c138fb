package org.ecotone.language.data.vector;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON as maps, lists, doubles, booleans and strings, with null as the empty string. A list
 * of positions becomes one array of x and y in turn, since those are nearly all of a map.
 */
final class JsonTree {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .build();

  private JsonTree() {}

  static Object parse(String name, String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      Object root = read(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw malformed(name, "it holds more than one JSON value");
      }
      return root;
    } catch (JsonEOFException e) {
      throw Failure.invalid(
          null,
          "`" + name + "` is cut off: it ends inside its JSON.",
          "Copy or download it again.");
    } catch (IOException e) {
      // Jackson's own message would quote the file.
      JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
      throw malformed(
          name,
          "it is not valid JSON"
              + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()));
    }
  }

  static Failure malformed(String name, String reason) {
    return Failure.invalid(null, "`" + name + "` is not GeoJSON: " + reason + ".", "");
  }

  private static Object read(JsonParser parser, @Nullable JsonToken token) throws IOException {
    if (token == JsonToken.START_OBJECT) {
      Request.check();
      Map<String, Object> object = new LinkedHashMap<>();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        object.put(parser.currentName(), read(parser, parser.nextToken()));
      }
      return object;
    } else if (token == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>(2);
      for (JsonToken next = parser.nextToken();
          next != JsonToken.END_ARRAY;
          next = parser.nextToken()) {
        array.add(read(parser, next));
      }
      return packed(array);
    } else if (token == null || token == JsonToken.VALUE_NULL) {
      return "";
    } else if (token.isBoolean()) {
      return parser.getBooleanValue();
    }
    return token.isNumeric() ? parser.getDoubleValue() : parser.getText();
  }

  private static Object packed(List<Object> array) {
    if (array.isEmpty() || !(array.get(0) instanceof List<?>)) {
      return array;
    }
    double[] xy = new double[2 * array.size()];
    for (int i = 0; i < array.size(); i++) {
      if (!(array.get(i) instanceof List<?> position
          && position.size() >= 2
          && position.get(0) instanceof Double x
          && position.get(1) instanceof Double y)) {
        return array;
      }
      xy[2 * i] = x;
      xy[2 * i + 1] = y;
    }
    return xy;
  }

  /** A member of an object, in any letter case; the empty string if there is none. */
  static Object member(Object object, String key) {
    if (!(object instanceof Map<?, ?> map)) {
      return "";
    }
    Object exact = map.get(key);
    return exact != null
        ? exact
        : map.entrySet().stream()
            .filter(entry -> key.equalsIgnoreCase((String) entry.getKey()))
            .<Object>map(Map.Entry::getValue)
            .findFirst()
            .orElse("");
  }
}
