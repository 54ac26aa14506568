package org.sparkcredibility.platform;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import scala.Tuple2;

/** Reads Scala's collections in the ways that work with both 2.12 and 2.13, for Spark 3.5 and 4. */
public final class ScalaValues {
  private ScalaValues() {}

  public static <T> List<T> list(scala.collection.Iterator<T> items) {
    List<T> list = new ArrayList<>();
    while (items.hasNext()) {
      list.add(items.next());
    }
    return list;
  }

  /** A copy that can be changed, sorted by key. */
  public static Map<String, String> map(scala.collection.immutable.Map<String, String> pairs) {
    Map<String, String> map = new TreeMap<>();
    for (Tuple2<String, String> pair : list(pairs.iterator())) {
      map.put(pair._1(), String.valueOf(pair._2()));
    }
    return map;
  }

  /**
   * Calls a type's method that returns a sequence. The two versions differ in its class, so no call
   * can be compiled.
   */
  public static <T> List<?> call(Class<T> type, String method, T target) {
    try {
      return list(
          ((scala.collection.Iterable<?>) type.getMethod(method).invoke(target)).iterator());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This Spark has no %s.%s.".formatted(type.getSimpleName(), method), e);
    }
  }
}
