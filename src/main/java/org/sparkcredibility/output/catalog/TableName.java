package org.sparkcredibility.output.catalog;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The name of a catalog table, in its parts. */
record TableName(List<String> parts) {
  private static final String PART = "`((?:[^`]|``)+)`|(\\w+)";
  private static final Pattern WHOLE = Pattern.compile("(?:%1$s)(?:\\.(?:%1$s))*".formatted(PART));

  /** Parses a name as SQL writes one; null for any other text. */
  static @Nullable TableName parse(String text) {
    if (!WHOLE.matcher(text).matches()) {
      return null;
    }
    return new TableName(
        Pattern.compile(PART)
            .matcher(text)
            .results()
            .map(part -> part.group(1) == null ? part.group(2) : part.group(1).replace("``", "`"))
            .toList());
  }

  String last() {
    return parts.get(parts.size() - 1);
  }

  /** The catalog and database as far as the name states them. */
  TableName namespace() {
    return new TableName(parts.subList(0, parts.size() - 1));
  }

  TableName withoutCatalog() {
    return new TableName(parts.subList(Math.max(0, parts.size() - 2), parts.size()));
  }

  TableName child(String name) {
    return new TableName(Stream.concat(parts.stream(), Stream.of(name)).toList());
  }

  String sql() {
    return parts.stream().map(TableName::quoted).collect(Collectors.joining("."));
  }

  private static String quoted(String part) {
    return "`" + part.replace("`", "``") + "`";
  }

  @Override
  public String toString() {
    return String.join(".", parts);
  }
}
