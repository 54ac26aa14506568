package org.sparkcredibility.platform;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps passwords, keys and tokens out of results and messages. */
public final class Secrets {
  private static final String MASK = "***";

  /** A shorter secret is masked only as a whole word, or it would hide innocent text. */
  private static final int SHORTEST_ANYWHERE = 6;

  private static final String WORDS =
      "password|passwd|passphrase|pwd|secret|token|credential|signature|authorization|jaas"
          + "|(?:access|account|api|private|encryption|shared)[-_.]?key|connection[-_.]?string";
  private static final Pattern SECRET_OPTION =
      Pattern.compile("(?i)" + WORDS + "|(?:^|[-_.])(?:key|sas|sig|pass|auth)(?:$|[-_.])");

  /** The places of secrets in URIs and messages. In each pattern, group 1 is the secret. */
  private static final List<Pattern> IN_TEXT =
      List.of(
          Pattern.compile("://[^/\\s:@]*:(?!\\d+[/;?])([^\\s@]+(?:@[^\\s@/]+)*)@"),
          Pattern.compile("(?i)https?://([^/\\s:@]+)@"),
          Pattern.compile("(?i)jdbc:oracle:\\w+:[^/\\s@]+/([^\\s@]+)@"),
          Pattern.compile(
              "(?i)(?:(?:"
                  + WORDS
                  + ")[\\w.-]{0,80}|[?&;](?:sig|key|sas|pass))="
                  + "(\\{[^}]*}|\"[^\"]*\"|'[^']*'|[^\\s&;'\"]+)"),
          Pattern.compile("\\bBearer ([\\w.~+/=-]{8,})"));

  private Secrets() {}

  /** A URI or message without the secrets that can be told by their place in it. */
  public static String mask(String text) {
    return mask(text, new ArrayList<>());
  }

  /** A copy of the job without the values of secret options, and with every text masked. */
  public static Map<String, Object> mask(Map<String, Object> nestedJob) {
    return maskBlock(nestedJob, Place.JOB, new ArrayList<>());
  }

  /** The message without any of the job's secrets, wherever they stand in it. */
  public static String scrub(String message, Map<String, Object> nestedJob) {
    List<String> secrets = new ArrayList<>();
    maskBlock(nestedJob, Place.JOB, secrets);
    secrets.sort(Comparator.comparingInt(String::length).reversed());
    String scrubbed = message;
    for (String secret : secrets) {
      if (secret.length() >= SHORTEST_ANYWHERE) {
        scrubbed = scrubbed.replace(secret, MASK);
      } else if (!secret.isBlank()) {
        scrubbed = scrubbed.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", MASK);
      }
    }
    return mask(scrubbed);
  }

  private static String mask(String text, List<String> found) {
    String masked = text;
    for (Pattern pattern : IN_TEXT) {
      Matcher match = pattern.matcher(masked);
      StringBuilder out = new StringBuilder();
      int from = 0;
      while (match.find()) {
        found.add(match.group(1));
        out.append(masked, from, match.start(1)).append(MASK);
        from = match.end(1);
      }
      masked = out.append(masked, from, masked.length()).toString();
    }
    return masked;
  }

  /** Where in a job a value stands. Only under options can a name mark a secret. */
  private enum Place {
    JOB,
    OPTIONS,
    SECRET;

    Place enter(String key) {
      return switch (this) {
        case JOB -> key.equals("options") ? OPTIONS : JOB;
        case OPTIONS -> SECRET_OPTION.matcher(key).find() ? SECRET : OPTIONS;
        case SECRET -> SECRET;
      };
    }
  }

  private static Map<String, Object> maskBlock(Map<?, ?> block, Place place, List<String> found) {
    Map<String, Object> masked = new LinkedHashMap<>();
    block.forEach(
        (key, value) ->
            masked.put(key.toString(), maskValue(value, place.enter(key.toString()), found)));
    return masked;
  }

  private static @Nullable Object maskValue(
      @Nullable Object value, Place place, List<String> found) {
    if (value instanceof Map<?, ?> block) {
      return maskBlock(block, place, found);
    }
    if (value instanceof List<?> list) {
      return list.stream().map(item -> maskValue(item, place, found)).toList();
    }
    if (value != null && place == Place.SECRET) {
      found.add(value.toString());
      return MASK;
    }
    return value instanceof String text ? mask(text, found) : value;
  }
}
