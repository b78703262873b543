package dev.invstream.format.evidence;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.invstream.format.InputException;
import dev.invstream.format.Source;
import dev.invstream.format.smt.TermReader;
import dev.invstream.format.smt.Vocabulary;
import dev.invstream.term.Sort;
import dev.invstream.term.Term;
import dev.invstream.term.Terms;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One JSON object in a source, read a member at a time. A repeated key is refused. */
final class JsonText {
  private static final int MAX_DEPTH = 64;
  private static final Pattern PLACE = Pattern.compile("line (\\d+) column (\\d+)");

  private final Source source;
  private final String text;
  private final int offset;
  private final JsonReader reader;

  /** Takes the elements of a list that is too long to keep. */
  interface Elements {
    void accept(JsonElement element) throws InputException;
  }

  /** The text begins at this offset of the source. */
  JsonText(Source source, String text, int offset) {
    this.source = source;
    this.text = text;
    this.offset = offset;
    reader = new JsonReader(new StringReader(text));
    reader.setStrictness(Strictness.LENIENT);
  }

  /** The object. A list under a key of {@code streamed} is handed on, and left empty. */
  JsonObject read(Map<String, Elements> streamed) throws InputException {
    try {
      JsonObject object = object(streamed, 0);
      if (reader.peek() == JsonToken.END_DOCUMENT) {
        return object;
      }
      throw here("nothing may follow the JSON object");
    } catch (IOException | IllegalStateException e) {
      throw here("this is not a whole JSON object; the file may be truncated");
    }
  }

  private JsonObject object(Map<String, Elements> streamed, int depth)
      throws IOException, InputException {
    JsonObject object = new JsonObject();
    reader.beginObject();
    while (reader.hasNext()) {
      String key = reader.nextName();
      if (object.has(key)) {
        throw here(Source.quote(key) + " is repeated");
      }
      object.add(key, value(streamed.get(key), depth + 1));
    }
    reader.endObject();
    return object;
  }

  private JsonElement value(@Nullable Elements elements, int depth)
      throws IOException, InputException {
    JsonToken token = reader.peek();
    if (depth > MAX_DEPTH) {
      throw here("this is nested too deeply");
    } else if (token == JsonToken.BEGIN_OBJECT) {
      return object(Map.of(), depth);
    } else if (token == JsonToken.NULL) {
      reader.nextNull();
      return JsonNull.INSTANCE;
    } else if (token != JsonToken.BEGIN_ARRAY) {
      return new JsonPrimitive(
          token == JsonToken.BOOLEAN ? String.valueOf(reader.nextBoolean()) : reader.nextString());
    }
    JsonArray list = new JsonArray();
    Elements sink = elements != null ? elements : list::add;
    reader.beginArray();
    while (reader.hasNext()) {
      sink.accept(value(null, depth + 1));
    }
    reader.endArray();
    return list;
  }

  /** The offset in the text that reading has got to. */
  private int position() {
    Matcher place = PLACE.matcher(reader.toString());
    if (!place.find()) {
      return 0;
    }
    int start = 0;
    for (int line = Integer.parseInt(place.group(1)); line > 1; line--) {
      start = text.indexOf('\n', start) + 1;
    }
    return start + Integer.parseInt(place.group(2)) - 1;
  }

  InputException here(String cause) {
    return source.error(offset + position(), cause);
  }

  /** An error at the last such piece that has been read. */
  InputException at(String piece, String cause) {
    return source.error(offset + Math.max(0, text.lastIndexOf(piece, position())), cause);
  }

  String string(@Nullable JsonElement value, String key) throws InputException {
    if (value == null || !value.isJsonPrimitive()) {
      throw at(key, "expected a text for " + Source.quote(key));
    }
    return value.getAsString();
  }

  long number(JsonObject json, String key, int digits) throws InputException {
    String number = string(json.get(key), key);
    if (!number.matches("-?[0-9]{1," + digits + "}")) {
      throw at(
          key, "expected a whole number of at most " + digits + " digits for " + Source.quote(key));
    }
    return Long.parseLong(number);
  }

  int integer(JsonObject json, String key) throws InputException {
    long number = number(json, key, 10);
    if (number != (int) number) {
      throw at(key, Source.quote(key) + " is too large");
    }
    return (int) number;
  }

  /** Reads SMT-LIB that stands in a string. {@code what} names it in an error. */
  Term term(Terms terms, Vocabulary symbols, String smt, Sort sort, String what)
      throws InputException {
    try {
      return TermReader.over(terms, symbols, Source.of(source.name(), smt), ignored -> {})
          .readWhole(sort);
    } catch (InputException e) {
      throw at(smt, what + ": " + e.reason());
    }
  }
}
