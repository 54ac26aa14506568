package org.sparkcredibility.input.jobfile;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code key=value} arguments of a command line, whose values need no HOCON quoting. */
final class Overrides {
  static final String ORIGIN = "the command line";

  private static final Pattern ASSIGNMENT = Pattern.compile("(?s)([\\p{L}\"][^=/:\\\\]*)=(.*)");
  private static final Pattern ITEM = Pattern.compile("\\s*(\"[^\"]*\"|[^,]+?)\\s*(?:,|$)");

  /** Keys whose values are text even if they look like a list, as a glob or a condition may. */
  private static final Pattern ALWAYS_TEXT =
      Pattern.compile(
          "(?:input|claims|renewal|output)\\.(?:path|where|delimiter|sheet|(?:options|derive)\\..*)|score\\.model");

  private Overrides() {}

  static boolean isOne(String argument) {
    return ASSIGNMENT.matcher(argument).matches();
  }

  /** Parses the assignments among the arguments. A later one wins over an earlier one. */
  static Config parse(List<String> arguments) {
    Config all = ConfigFactory.empty(ORIGIN);
    for (String argument : arguments.stream().filter(Overrides::isOne).toList()) {
      int equals = argument.indexOf('=');
      all =
          one(argument.substring(0, equals).strip(), argument.substring(equals + 1))
              .withFallback(all);
    }
    return all;
  }

  private static Config one(String key, String value) {
    boolean text = ALWAYS_TEXT.matcher(key).matches();
    boolean list = !text && value.startsWith("[") && value.endsWith("]");
    boolean block = !text && value.startsWith("{") && value.endsWith("}");
    if (value.equals("null") || block || (list && value.substring(1).matches("\\s*[\\[{].*"))) {
      return ConfigFactory.parseString(
          key + " = " + value, ConfigParseOptions.defaults().setOriginDescription(ORIGIN));
    }
    Object parsed = list ? items(value.substring(1, value.length() - 1)) : unquoted(value);
    return ConfigFactory.parseMap(Map.of(key, parsed), ORIGIN);
  }

  private static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    for (Matcher item = ITEM.matcher(text.strip()); item.find(); ) {
      items.add(unquoted(item.group(1)));
    }
    return items;
  }

  private static String unquoted(String text) {
    return text.matches("\"[^\"]*\"") ? text.substring(1, text.length() - 1) : text;
  }
}
