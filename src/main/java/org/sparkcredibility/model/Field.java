package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A column of a result table. Any of its cells may be null; none may be NaN or infinite.
 *
 * @param unit of a parameter, as {@link Units} spells it; empty for any other column
 */
public record Field(String name, Type type, String unit) implements Serializable {
  public Field(String name, Type type) {
    this(name, type, "");
  }

  /** What a column holds. */
  public enum Type {
    NUMBER,
    COUNT,
    TEXT,
    FLAG,
    /** The text of one of the portfolio's key columns; written in that column's own type. */
    KEY
  }

  public static Field number(String name) {
    return new Field(name, Type.NUMBER);
  }

  public static Field number(String name, String unit) {
    return new Field(name, Type.NUMBER, unit);
  }

  public static List<Field> numbers(String... names) {
    return Arrays.stream(names).map(Field::number).toList();
  }

  public static Field count(String name) {
    return new Field(name, Type.COUNT);
  }

  public static Field text(String name) {
    return new Field(name, Type.TEXT);
  }

  public static Field flag(String name) {
    return new Field(name, Type.FLAG);
  }

  public static Field key(String name) {
    return new Field(name, Type.KEY);
  }
}
