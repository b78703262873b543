package dev.invstream.compare;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.util.Optional;

/** A campaign's records as single lines of JSON. */
final class Json {
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private Json() {}

  static String line(Object record) {
    return GSON.toJson(record) + "\n";
  }

  /** Empty if the text is not such a record. */
  static <T> Optional<T> parse(String text, Class<T> type) {
    try {
      return Optional.ofNullable(GSON.fromJson(text, type));
    } catch (JsonParseException e) {
      return Optional.empty();
    }
  }
}
