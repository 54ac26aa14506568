package org.sparkcredibility.model.wrapper.tariff.term;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The levels of a column that a job joins, each group under a name of its own. */
public final class Groups implements Serializable {
  public static final Groups NONE = new Groups(Map.of());

  private final Map<String, List<String>> byName;
  private final Levels members;
  private final String[] groupOfMember;

  /** Takes the members of each group. No level may be in two. */
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public Groups(Map<String, List<String>> byName) {
    this.byName = new TreeMap<>(byName);
    this.members =
        new Levels(this.byName.values().stream().flatMap(List::stream).toArray(String[]::new));
    this.groupOfMember =
        this.byName.entrySet().stream()
            .flatMap(group -> group.getValue().stream().map(member -> group.getKey()))
            .toArray(String[]::new);
  }

  /** The members of each group, by its name. */
  @JsonValue
  public Map<String, List<String>> byName() {
    return Collections.unmodifiableMap(byName);
  }

  /** The group that a value is in, in any of its spellings; or else the value itself. */
  public String of(String value) {
    int member = groupOfMember.length == 0 ? -1 : members.find(value);
    return member < 0 ? value : groupOfMember[member];
  }

  /**
   * The number of a value's group or own level; -1 if it has none. Other spellings are slow to
   * find, so they are tried last.
   */
  int find(String value, Levels levels) {
    int own = groupOfMember.length == 0 || members.exact(value) < 0 ? levels.exact(value) : -1;
    return own >= 0 ? own : levels.find(of(value));
  }

  Levels members() {
    return members;
  }
}
