package org.sparkcredibility.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * The SHA-256 of the two files of a stored model, which {@code model.json} holds under {@link
 * #KEY}. Its own is that of its bytes with zeros in that place. Carriage returns do not count,
 * since a copy to Windows may add them.
 */
final class Checksums {
  static final String KEY = "sha256";
  private static final int REQUIRED_FROM_FORMAT = 3;
  private static final String ZEROS = "0".repeat(64);

  private Checksums() {}

  /** The entry of a manifest that is yet to be {@link #sealed}. */
  static Map<String, String> entry(byte[] formulae) {
    return new TreeMap<>(
        Map.of(StoredModel.MANIFEST, ZEROS, StoredModel.FORMULAE, of(text(formulae))));
  }

  /** Puts the checksum in its place in a manifest that ends with its {@link #entry}. */
  static byte[] sealed(byte[] manifest) {
    String text = text(manifest);
    return withLast(text, ZEROS, of(text)).getBytes(ISO_8859_1);
  }

  /**
   * Whether the bytes of one of the two files are those that were stored, as far as is recorded.
   */
  static boolean match(JsonNode manifest, String name, byte[] bytes) {
    if (!manifest.has(KEY)) {
      return manifest.path("format").asInt() < REQUIRED_FROM_FORMAT;
    }
    String stated = manifest.path(KEY).path(name).asText();
    String text = text(bytes);
    return stated.equals(
        of(name.equals(StoredModel.MANIFEST) ? withLast(text, stated, ZEROS) : text));
  }

  private static String withLast(String text, String old, String replacement) {
    int at = text.lastIndexOf(old);
    return at < 0 ? text : text.substring(0, at) + replacement + text.substring(at + old.length());
  }

  /** The bytes as text, a character for each. */
  private static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }

  private static String of(String text) {
    return DigestUtils.sha256Hex(text.replace("\r", "").getBytes(ISO_8859_1));
  }
}
